// Command tori steps random tori back, as in Kaggle's reverse Life contest: each is
// 25x25, and has run 5 generations and then 1 more. It times eden reverse on one
// thread, beside CaDiCaL on the formula that Eden exports. Times are CPU seconds.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"eden/life"
)

func main() {
	eden := flag.String("eden", "./eden", "the program")
	count := flag.Int("n", 100, "how many tori")
	back := flag.String("generations", "1", "how far to go back")
	limit := flag.String("timeout", "60", "seconds for each")
	peer := flag.Bool("peer", true, "run CaDiCaL too")
	flag.Parse()
	folder, err := os.MkdirTemp("", "tori")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	formula, random := filepath.Join(folder, "torus.cnf"), rand.New(rand.NewPCG(2020, 25))
	var ours, theirs tally
	for i := range *count {
		torus := newTorus(random)
		reverse := []string{"reverse", "-", "--rule", "B3/S23:T25,25", "--generations", *back}
		own := ours.run(torus, `"verdict":"found"`, *eden,
			append(reverse, "--workers", "1", "--timeout", *limit, "--json")...)
		fmt.Printf("torus %d, %d live: Eden %.2f", i+1, torus.Live(), own)
		if *peer {
			new(tally).run(torus, "", *eden, append(reverse, "--export", formula)...)
			fmt.Printf(", CaDiCaL %.2f", theirs.run(torus, "s SATISFIABLE", "cadical", "-q", "-n", "-t", *limit, formula))
		}
		fmt.Println()
	}
	fmt.Printf("Eden took %d of %d back in %.1f s.\n", ours.found, *count, ours.seconds)
	if *peer {
		fmt.Printf("CaDiCaL took %d back in %.1f s.\n", theirs.found, theirs.seconds)
	}
}

// newTorus starts from a density between 1% and 99%, and passes over boards that die.
func newTorus(random *rand.Rand) *life.Pattern {
	const side = 25
	for {
		p, density := life.NewPattern(side, side), .01+.98*random.Float64()
		for i := range side * side {
			if random.Float64() < density {
				p.Set(i%side, i/side, life.Alive)
			}
		}
		for range 5 + 1 {
			p = life.Conway.StepOn(life.Torus, p)
		}
		if p.Live() > 0 {
			return p
		}
	}
}

type tally struct {
	found   int
	seconds float64
}

// run counts a program's success by a mark in its output, and returns its time.
func (t *tally) run(input *life.Pattern, mark, program string, args ...string) float64 {
	cmd := exec.Command(program, args...)
	cmd.Stdin = strings.NewReader(input.String())
	out, err := cmd.Output()
	if cmd.ProcessState == nil {
		log.Fatal(err)
	}
	if bytes.Contains(out, []byte(mark)) {
		t.found++
	}
	seconds := (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
	t.seconds += seconds
	return seconds
}

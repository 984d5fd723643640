// Command ancestors times eden reverse on one thread, beside CaDiCaL on the formula that
// Eden exports. Times are CPU seconds, and a run that is stopped counts as what it took.
//
//	go run ./bench/ancestors [-tuning] [LIFE] [words] [soups] [raw]
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

var (
	eden   = flag.String("eden", "./eden", "the program")
	limit  = flag.String("timeout", "30", "seconds for each run")
	peer   = flag.Bool("peer", true, "run CaDiCaL too")
	tuning = flag.Bool("tuning", false, "take the words and soups that are for tuning")
)

func main() {
	flag.Parse()
	folder, err := os.MkdirTemp("", "ancestors")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	for _, s := range sets(*tuning) {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), s.name) {
			measure(s, filepath.Join(folder, "problem.cnf"))
		}
	}
}

func measure(s set, formula string) {
	var ours, theirs, logRatios float64
	for _, p := range s.problems {
		reverse := []string{"reverse", "-", "--generations", strconv.Itoa(p.back), "--margin", strconv.Itoa(p.margin)}
		verdict, own := run(p, `"verdict":"found"`, `"verdict":"none"`, *eden,
			append(reverse, "--workers", "1", "--timeout", *limit, "--json")...)
		fmt.Printf("%-14s Eden %-7s %6.2f", p.name, verdict, own)
		ours += own
		if *peer {
			run(p, "", "", *eden, append(reverse, "--export", formula)...)
			said, other := run(p, "s SATISFIABLE", "s UNSATISFIABLE", "cadical", "-q", "-n", "-t", *limit, formula)
			fmt.Printf("   CaDiCaL %-7s %6.2f", said, other)
			if said != verdict && said != "unknown" && verdict != "unknown" {
				log.Fatal("the verdicts differ")
			}
			theirs, logRatios = theirs+other, logRatios+math.Log(other/own)
		}
		fmt.Println()
	}
	fmt.Printf("%s: Eden %.2f s", s.name, ours)
	if *peer {
		fmt.Printf(", CaDiCaL %.2f s; ratio of the sums %.1f, geometric mean %.1f",
			theirs, theirs/ours, math.Exp(logRatios/float64(len(s.problems))))
	}
	fmt.Print("\n\n")
}

// run reads a program's verdict from marks in its output, and returns that and its time.
func run(p problem, found, none, program string, args ...string) (verdict string, seconds float64) {
	cmd := exec.Command(program, args...)
	cmd.Stdin = strings.NewReader(p.target.String())
	out, err := cmd.Output()
	if cmd.ProcessState == nil {
		log.Fatal(err)
	}
	verdict = "unknown"
	if bytes.Contains(out, []byte(found)) {
		verdict = "found"
	} else if bytes.Contains(out, []byte(none)) {
		verdict = "none"
	}
	return verdict, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds()
}

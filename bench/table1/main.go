// Command table1 repeats Table 1 of the 2013 paper on gini: what keeping a solver,
// and the order of the states, are each worth. Then it times the sieve.
//
// The states are random 10x10 patterns of Life, each with every value of the 12
// cells at its corners. gini cannot reset its heuristics and its learned clauses
// apart, so a solver is either new or kept.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"strings"
	"time"

	"eden/gray"
	"eden/internal/base/centre"
	"eden/internal/search/engine"
	"eden/internal/search/engine/judge"
	"eden/internal/search/engine/seam"
	"eden/internal/search/engine/sieve"
	"eden/internal/search/plan"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

const (
	side       = 10
	cornerBits = 12
	// The solver visits this many states of each pattern, as the paper's did.
	statesEach = 100
)

var budget = flag.Duration("for", 3*time.Second, "how long to time each method")

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// measure calls step, which returns how many states it decided, until time is up.
func measure(name string, step func(random *rand.Rand, i int) int) {
	random, start, states := rand.New(rand.NewPCG(1, 1)), time.Now(), 0
	for i := 0; time.Since(start) < *budget; i++ {
		states += step(random, i)
	}
	fmt.Printf("%-36s %10.0f\n", name, float64(states)/time.Since(start).Seconds())
}

func main() {
	flag.Parse()
	box := must(symmetry.Box(side, side))
	space := must(symmetry.NewSpace(box, symmetry.None, centre.Distance(box.Width(), box.Height())))
	fmt.Printf("%-36s %10s\n", "method", "states/s")
	inGrayOrder := func(_ *rand.Rand, i int) uint64 { return gray.Code(uint64(i % statesEach)) }
	measure("new solver for each state", solver(space, 1, statesEach, inGrayOrder))
	measure("kept solver, unrelated states", solver(space, 0, 1, inGrayOrder))
	measure("kept solver, corners in random order",
		solver(space, 0, statesEach, func(random *rand.Rand, _ int) uint64 { return random.Uint64() }))
	measure("kept solver, corners in Gray order", solver(space, 0, statesEach, inGrayOrder))
	measure("sieve", bySieve(space))
}

// solver makes a new one after so many states, or never for 0, and likewise a new pattern.
func solver(
	space *symmetry.Space, newSolver, newPattern int, corners func(*rand.Rand, int) uint64,
) func(*rand.Rand, int) int {
	var checker *preimage.Checker
	bits := make([]bool, space.Bits())
	return func(random *rand.Rand, i int) int {
		if checker == nil || newSolver > 0 && i%newSolver == 0 {
			checker = preimage.NewChecker(life.Conway, judge.Grid(space), preimage.PaperEncoding)
		}
		low := corners(random, i)
		for bit := range bits {
			if bit < cornerBits && newPattern > 1 {
				bits[bit] = low>>bit&1 != 0
			} else if i%newPattern == 0 {
				bits[bit] = random.IntN(2) == 0
			}
		}
		checker.Check(context.Background(), bits)
		return 1
	}
}

// bySieve scans a pattern's corners as one tile, and pays for setting that job up.
func bySieve(space *symmetry.Space) func(*rand.Rand, int) int {
	kernel := must(seam.ChooseKernel())
	return func(random *rand.Rand, _ int) int {
		inside := symmetry.LowBits(space.Bits()).AndNot(symmetry.LowBits(cornerBits))
		pattern := space.Part(symmetry.State{Hi: random.Uint64(), Lo: random.Uint64()}, inside)
		template := must(symmetry.ReadTemplate(strings.NewReader(strings.ReplaceAll(pattern.String(), "?", "+"))))
		record := must(sieve.Engine{}.Layout(plan.Job{Template: template, Rule: life.Conway})).Record()
		record.TileBits = cornerBits
		must(0, must(engine.NewScanner(must(plan.Restore(record)), kernel)).Extend(context.Background(), plan.NewResult(0)))
		return 1 << cornerBits
	}
}

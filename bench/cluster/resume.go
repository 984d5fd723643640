//go:build linux

package main

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"eden/gray"
	"eden/internal/search/engine/sieve"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/life"
	"eden/symmetry"
)

// measureResume makes up a checkpoint of a million ranges and two million
// Gardens. No two ranges touch, which is the worst case.
func measureResume(folder string) {
	const ranges, batch = 1_000_000, 250_000
	checkpoint := filepath.Join(folder, "resume.eden")
	job := plan.Job{Template: must(symmetry.Box(10, 10)), Group: symmetry.HalfTurn, Rule: life.Conway}
	p := must(sieve.Engine{}.Layout(job))
	s := must(store.Create(checkpoint, p, tiles.Whole))
	anyGarden := func() plan.Garden {
		return plan.Garden{State: symmetry.State{Lo: rand.Uint64N(1 << p.Bits())}, Core: symmetry.LowBits(p.Bits())}
	}
	var count store.Count
	for first := uint64(0); first < ranges; first += batch {
		var results []*plan.Result
		for i := first; i < first+batch; i++ {
			results = append(results, &plan.Result{
				Range: gray.Range{First: 2 * i, End: 2*i + 1}, Weight: big.NewInt(1 << p.TileBits), Seconds: 10,
				Gardens: []plan.Garden{anyGarden(), anyGarden()},
			})
		}
		count = count.Plus(must(s.Commit(results, 0)))
	}
	must(0, s.Close())
	start := time.Now()
	_, pid, stop := startCoordinator(checkpoint)
	defer stop()
	fmt.Printf("%d ranges and %d classes of Gardens, %d MB on disk: resumed in %.2f s (%.2f s of processor time), %d MB\n",
		ranges, count.Classes, must(os.Stat(checkpoint)).Size()>>20,
		time.Since(start).Seconds(), cpuTime(pid).Seconds(), peakMB(pid))
}

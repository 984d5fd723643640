package dispatch

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"

	"eden/internal/search/plan"
	"eden/life"
	"eden/symmetry"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// BenchmarkWeek has the ledger serve 5,000 workers of one thread for a simulated week:
// 300 million ranges. Each worker is replaced once a day. No disk could take so many
// commits in minutes, so ranges that the store would join are joined before it has them.
func BenchmarkWeek(b *testing.B) {
	const workers, rounds, roundsPerDay = 5000, 7 * 8640, 8640
	job := &Job{Template: must(symmetry.Box(11, 11)), Symmetry: symmetry.HalfTurn, Rule: life.Conway}
	o := Options{Checkpoint: filepath.Join(b.TempDir(), "week.eden"), Job: job}
	c := must(Open(b.Context(), o))
	type simulated struct {
		*holder
		by   *plan.Worker
		done *plan.Result
	}
	all, now, random, rows := make([]simulated, workers), time.Now(), rand.New(rand.NewPCG(1, 1)), 0
	var batch []*plan.Result
	hand := func(w *simulated) {
		if r := w.done; r != nil {
			r.Weight = new(big.Int).Lsh(new(big.Int).SetUint64(r.Range.Len()), uint(c.store.Plan.TileBits))
			batch, w.done, rows = append(batch, r), nil, rows+1
		}
	}
	for round := range rounds {
		now = now.Add(longestRange)
		for i := range all {
			w := &all[i]
			if w.holder == nil || (round+i)%roundsPerDay == 0 {
				hand(w)
				if w.holder != nil {
					c.ledger.leave(w.holder)
				}
				w.holder = c.ledger.join(1)
				w.by = &plan.Worker{Token: fmt.Sprintf("%026d", round*workers+i), Name: fmt.Sprint("node", i), Witnessed: true}
			}
			lease := c.ledger.grant(w.holder, now)
			seconds := float64(lease.Len()) * (.05 + .1*random.Float64())
			c.ledger.finish(lease, lease.End, seconds)
			if w.done == nil || w.done.Range.End != lease.First {
				hand(w)
				w.done = &plan.Result{Range: lease.Range, By: w.by}
			}
			w.done.Range.End = lease.End
			w.done.Seconds += seconds
			if round == rounds-1 {
				hand(w)
			}
		}
		if len(batch) > 10_000 || round == rounds-1 {
			must(c.store.Commit(batch, 0))
			batch = nil
		}
	}
	must(0, c.Close())
	for b.Loop() {
		must(0, must(Open(b.Context(), o)).Close())
	}
	b.ReportMetric(float64(rows), "rows")
	b.ReportMetric(float64(must(os.Stat(o.Checkpoint)).Size())/1e6, "MB")
}

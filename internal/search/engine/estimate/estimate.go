// Package estimate projects what a job costs, by timing tiles from all over it.
package estimate

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"eden/gray"
	"eden/internal/base/cputime"
	"eden/internal/search/engine"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/search/cost"
)

const (
	// runTiles neighbouring tiles are timed together, as a worker would meet them.
	runTiles = 4
	// Grace is how long a tile that is under way when time is up may go on. Dropping
	// it would leave out just the slow ones.
	Grace = 30 * time.Second
	// While a sample is rough, it may go on for so many times its budget, within two thirds of the grace.
	overrun = 2
	// One thread checks one certificate in so many, and its second, since its first is cold.
	checkEvery = 6
)

// An Estimate is a projection of a whole job.
type Estimate = cost.Estimate

// A Check derives the result of one tile from its certificate. It is for one goroutine.
type Check func(context.Context, *plan.Result) error

// A sampler shares out runs of tiles among threads.
type sampler struct {
	sample
	plan         *plan.Plan
	length, runs uint64
	taken        atomic.Uint64
	due, latest  time.Time
}

// Run scans tiles on so many threads for about the given time. If ctx is done
// first, its error comes with the estimate from the tiles that were finished.
func Run(
	ctx context.Context, p *plan.Plan, kernel *seam.Kernel, threads int, budget time.Duration, check Check,
) (Estimate, error) {
	s := &sampler{plan: p, length: min(runTiles, p.Tiles().Len()), due: time.Now().Add(budget)}
	if p.Product { // Its tiles are few and slow, and neighbours cost alike but share no work.
		s.length = 1
	}
	s.runs, s.stats = p.Tiles().Len()/s.length, plan.Stats{}
	s.latest = s.due.Add(min(overrun*min(budget, Grace), Grace*2/3))
	s.states, _ = p.States().Float64()
	bounded, cancel := context.WithDeadline(ctx, s.due.Add(Grace))
	defer cancel()
	group, bounded := errgroup.WithContext(bounded)
	for thread := range threads { // Only one checks, since that takes as much memory again.
		group.Go(func() error { return s.work(ctx, bounded, kernel, check, thread == 0) })
	}
	err := group.Wait()
	e, ok := s.project()
	if err != nil && (ctx.Err() == nil || !ok) {
		return Estimate{}, err
	}
	e.Stats = s.stats.Summary()
	return e, err
}

// scatter returns the i-th run. Its step is odd, so it visits every run once, and near their
// number over the golden ratio, so any number of steps spread evenly.
func (s *sampler) scatter(i uint64) uint64 {
	return i * (uint64(float64(s.runs)/math.Phi) | 1) % s.runs
}

func (s *sampler) enough() bool {
	if time.Now().Before(s.due) {
		return false
	}
	e, ok := s.project()
	return ok && (!e.Rough || time.Now().After(s.latest))
}

// work times tiles on one thread. A tile that bounded cuts short still counts.
func (s *sampler) work(ctx, bounded context.Context, kernel *seam.Kernel, check Check, checks bool) error {
	scanner, err := engine.NewScanner(s.plan, kernel)
	if err != nil {
		return err
	}
	scanned := 0
	for run := s.taken.Add(1); run <= s.runs; run = s.taken.Add(1) {
		for i := range s.length {
			if s.enough() {
				return nil
			}
			number := s.scatter(run)*s.length + i
			t := tile{result: plan.NewResult(number)}
			t.seconds = cputime.Measure(func() { err = scanner.Extend(bounded, t.result) })
			t.cut = err != nil
			if t.cut && (ctx.Err() != nil || bounded.Err() == nil) {
				return err
			} else if t.cut {
				t.result.Weight = s.plan.Weight(gray.Range{First: number, End: number + 1})
			}
			if t.result.Weight.Sign() > 0 {
				t.cold = scanned == 0
				if checks && len(t.result.Certificates) > 0 && (scanned == 1 || scanned%checkEvery == 0) {
					t.checkSeconds = timeCheck(bounded, check, t.result)
				}
				scanned++
			}
			s.add(t)
			if t.cut {
				return nil
			}
		}
	}
	return nil
}

// timeCheck returns the seconds that a result's certificate takes to check, or 0 if that fails.
func timeCheck(ctx context.Context, check Check, r *plan.Result) float64 {
	var err error
	seconds := cputime.Measure(func() { err = check(ctx, r) })
	if err != nil {
		return 0
	}
	return seconds
}

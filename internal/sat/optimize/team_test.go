package optimize

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"

	"eden/internal/base/incumbent"
	"eden/internal/sat"
)

// Small problems end within the head start, so this drives the members by hand,
// through cubes of random depths and attempts on the bound.
func TestCubesAndBoundsAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	for trial := range 200 {
		p := randomProblem(rng)
		p.Formula.Add(p.Objective.costs()...) // The best cost is then never 0.
		least := leastCost(p)
		s := &search{Problem: p, best: incumbent.New[sat.Model](0, len(p.Objective.Terms), nil)}
		s.Formula = p.Formula.Clone()
		s.cost = count(s.Formula, p.Objective.costs(), s.best.State().Cost)
		ctx, stop := context.WithCancel(t.Context())
		team := &team{search: s, cubes: newCubes(p.Split, 3), stop: stop}
		var group sync.WaitGroup
		for thread := range 3 {
			m, rng := team.join(thread), rand.New(rand.NewPCG(uint64(trial), uint64(thread)))
			group.Go(func() {
				for ctx.Err() == nil {
					if m.cube == nil {
						m.cube = m.cubes.take(thread)
					}
					m.depth = rng.IntN(8)
					if m.cube != nil {
						m.tryCube()
					} else if trial%2 == 0 {
						m.tryBound()
					} else {
						runtime.Gosched()
					}
				}
			})
		}
		group.Wait()
		if r := s.best.State(); r.Found != (least >= 0) || r.Found && (r.Cost != least || r.Bound != least) {
			t.Fatalf("trial %d: cost %d and bound %d, want %d", trial, r.Cost, r.Bound, least)
		}
	}
}

// Guesses at random are mostly wrong, and must neither hide a model nor make one.
func TestGuessesChangeNoVerdict(t *testing.T) {
	rng, found, refuted := rand.New(rand.NewPCG(14, 14)), 0, 0
	for trial := range 200 {
		p := randomProblem(rng)
		p.Guess = func(context.Context, int) Guess {
			layers := make([][]sat.Lit, rng.IntN(4))
			for i := range 3 * len(layers) {
				layers[i/3] = append(layers[i/3], sat.Lit(1+rng.IntN(p.Formula.Vars())).If(rng.IntN(2) == 0))
			}
			return Guess{Layers: layers}
		}
		s := &search{Problem: p, best: incumbent.New[sat.Model](0, len(p.Objective.Terms), nil)}
		ctx, stop := context.WithCancel(t.Context())
		m := (&team{search: s, stop: stop}).join(0)
		for range 3 {
			m.tryGuess(ctx)
		}
		if s.best.State().Found {
			found++
		} else {
			refuted++
			if ctx.Err() == nil {
				m.try()
			}
		}
		if r := s.best.State(); r.Found != (leastCost(p) >= 0) || r.Found && !r.Solution.Satisfies(p.Formula) {
			t.Fatalf("trial %d: got %+v", trial, r)
		}
		stop()
	}
	if min(found, refuted) < 20 {
		t.Errorf("guesses led to %d models, and failed %d times", found, refuted)
	}
}

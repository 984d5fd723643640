package preimage

import (
	"context"
	"math/rand/v2"
	"testing"

	"eden/life"
)

// No solver decides this picture in a moment, so the answers come from the annealing.
func TestNearestAnnealsWhileTheSolverWorks(t *testing.T) {
	target := fromBits(0, 30, 30)
	rng := rand.New(rand.NewPCG(7, 7))
	for _, c := range definedCells(target) {
		target.Set(c.x, c.y, life.Cell(rng.IntN(2)))
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	goal, last := target.Live()*9/10, target.Live()
	options := NearestOptions{Options: Options{Workers: 2}, OnBetter: func(now Nearest) {
		child := stepPlainly(life.Conway, life.Torus, stepPlainly(life.Conway, life.Torus, now.History[0]))
		if now.Distance > last || mismatches(child, target) != now.Distance {
			t.Errorf("after %d changed cells came %d, of an ancestor with %d", last, now.Distance, mismatches(child, target))
		}
		last = now.Distance
		if last <= goal {
			cancel()
		}
	}}
	got := must(Reversal{Rule: life.Conway, Target: target, Generations: 2, Edge: life.Torus}.Nearest(ctx, options))
	if got.Distance > goal || got.Optimal {
		t.Errorf("got distance %d, optimal %t; want at most %d, unproved", got.Distance, got.Optimal, goal)
	}
}

// A lone cell has no parent within its own box.
func TestNearestIsAsGoodAsWiden(t *testing.T) {
	r := Reversal{Rule: life.Conway, Target: must(life.FromRows("O")), Generations: 1}
	if got := must(r.Nearest(t.Context(), NearestOptions{})); got.Distance != 1 || got.Margin != 0 || !got.Optimal {
		t.Errorf("within margin 0: %+v", got)
	}
	if got := must(r.Nearest(t.Context(), NearestOptions{MaxMargin: 3})); got.Distance != 0 || got.Margin != 1 {
		t.Errorf("up to margin 3: %+v", got)
	}
	r.Margin = 2
	if got := must(r.Nearest(t.Context(), NearestOptions{MaxMargin: 3})); got.Distance != 0 || got.Margin != 2 {
		t.Errorf("from margin 2: %+v", got)
	}
}

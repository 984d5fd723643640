package witness

import (
	"errors"
	"testing"

	"eden/internal/search/engine"
	"eden/internal/search/engine/seam"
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

func TestEveryEnginesWitnessesHoldAndForgeriesDoNot(t *testing.T) {
	for _, c := range []struct {
		width, height int
		group         symmetry.Group
		engine        string
	}{
		{5, 4, symmetry.None, "sat"}, {5, 6, symmetry.None, "cover"},
		{7, 6, symmetry.Horizontal, "cover"}, {5, 7, symmetry.HalfTurn, "sieve"},
		{9, 9, symmetry.QuarterTurn, "sieve"}, {10, 10, symmetry.Full, "sieve"}, {11, 11, symmetry.Full, "sieve"},
	} {
		job := plan.Job{Template: must(symmetry.Box(c.width, c.height)), Group: c.group, Rule: life.Conway}
		p := must(engine.Layout(t.Context(), job, c.engine))
		const lease = 77
		first := p.Tiles().End * 2 / 3 // The high bits of its Gray code are all ones.
		scanner, prover, r := must(engine.NewScanner(p, seam.Kernels()[0])), NewProver(p), plan.NewResult(first)
		for r.Range.End < first+8 {
			must(0, scanner.Extend(t.Context(), r, Draw(p, lease, first, r.Range.End)...))
		}
		if len(r.Witnesses) < perTile {
			t.Fatalf("%v: %d witnesses", p, len(r.Witnesses))
		}
		empty := plan.Witness{State: r.Witnesses[0].State, Predecessor: life.NewPattern(c.width+2, c.height+2)}
		if err := errors.Join(prover.Complete(t.Context(), p, r.Witnesses), Check(p, lease, r)); err != nil {
			t.Errorf("%v: %v", p, err)
		}
		if !errors.Is(Check(p, lease+1, r), plan.ErrFault) {
			t.Errorf("%v: the witnesses of another lease passed", p)
		}
		r.Witnesses = append(r.Witnesses, empty)
		if !errors.Is(Check(p, lease, r), plan.ErrFault) ||
			!errors.Is(prover.Complete(t.Context(), p, []plan.Witness{empty}), plan.ErrFault) {
			t.Errorf("%v: a false witness passed", p)
		}
	}
}

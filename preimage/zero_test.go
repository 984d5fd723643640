package preimage

import (
	"context"
	"errors"
	"io"
	"testing"

	"eden/life"
)

func second[T any](_ T, err error) error { return err }

func TestZeroValuesAreRefused(t *testing.T) {
	ctx, p, r := t.Context(), Past{Generations: 1}, Reversal{Generations: 1}
	var listed error
	for _, err := range p.List(ctx, Options{}) {
		listed = err
	}
	for i, err := range []error{
		second(Check(ctx, life.Rule{}, nil, Options{})),
		second(Core(ctx, life.Rule{}, nil, Options{})),
		second(Shrink(ctx, life.Rule{}, nil, Options{})),
		second(Improve(ctx, life.Rule{}, nil, Orphan{}, ImproveOptions{})),
		second(p.Count(ctx, PastOptions{})),
		second(p.Depth(ctx, PastOptions{})),
		second(p.Forced(ctx, PastOptions{})),
		second(p.Prove(ctx, ProofOptions{})),
		p.WriteCNF(io.Discard),
		listed,
		second(r.Solve(ctx, ReverseOptions{})),
		second(r.Widen(ctx, ReverseOptions{})),
		second(r.Nearest(ctx, NearestOptions{})),
		r.WriteMPS(io.Discard, nil),
	} {
		if !errors.Is(err, errNoTarget) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
}

func TestEmptyQuestionsHaveAPredecessor(t *testing.T) {
	var checker Checker
	if checker.Predecessor() != nil || checker.Core() != nil || checker.Check(t.Context(), nil) != HasPredecessor {
		t.Error("the zero Checker refutes its empty grid")
	}
	if got := NewChecker(life.Conway, Grid{{0, 1}}, FastEncoding).Check(t.Context(), nil); got != Unknown {
		t.Errorf("no state is %v", got)
	}
	for edge := range life.Edge(3) {
		p := Past{Target: new(life.Pattern), Edge: edge, Generations: 2}
		if got := must(p.Depth(t.Context(), PastOptions{})); got.Verdict(2) != HasPredecessor {
			t.Errorf("edge %v: an empty box %v", edge, got)
		}
	}
}

func TestNewerCallsReturnTheContextsError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := parentsOf(life.Rule{}, must(life.FromRows("O")))
	depth, err := p.Depth(ctx, PastOptions{})
	if depth.Verdict(1) != Unknown || !errors.Is(err, context.Canceled) {
		t.Errorf("Depth: %+v, %v", depth, err)
	}
	if orphan, err := p.Shrink(ctx, ShrinkOptions{}); orphan.Pattern != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("Past.Shrink: %+v, %v", orphan, err)
	}
	if orphan, err := Shrink(ctx, p.Rule, p.Target, Options{}); orphan.Pattern != nil || err != nil {
		t.Errorf("Shrink: %+v, %v", orphan, err)
	}
}

package beam

import (
	"context"
	"math/rand/v2"
	"slices"

	"eden/hunt/spec"

	"eden/internal/sweep"
	"eden/life"
)

// shrinkEntries bounds the sets that shrink holds at once.
const shrinkEntries = 24 << 20

// Shrink frees the cells of a Garden until each is needed, by exact sweeps. It returns
// nil if that would take too much memory.
func Shrink(ctx context.Context, rule life.Rule, garden *life.Pattern) (*life.Pattern, error) {
	automaton, err := sweep.New(rule, garden.Height())
	if err != nil {
		return nil, err
	}
	t := &Hunter{
		job:     spec.Job{Height: garden.Height(), Objective: spec.Defined},
		rand:    rand.New(rand.NewPCG(0, 0)),
		sweeper: automaton.NewSweeper(),
	}
	l, err := t.shrink(ctx, sweep.Columns(garden), false)
	if l == nil {
		return nil, err
	}
	return sweep.Pattern(l, garden.Height()), nil
}

// shrink frees each cell of a Garden that it can, or for few live cells kills
// it. A cell's test crosses only its own column, between the sets that the
// columns to its left and to its right leave. It returns nil if those are too large.
func (t *Hunter) shrink(ctx context.Context, l line, mirror bool) (line, error) {
	rights, held := make([]sweep.Set, len(l)), 0
	rights[len(l)-1] = t.sweeper.All()
	for x := len(l) - 1; x > 0; x-- {
		if err := ctx.Err(); err != nil || held > shrinkEntries {
			return nil, err
		}
		rights[x-1] = t.sweeper.Advance(nil, rights[x], l[x])
		held += len(rights[x-1])
	}
	l = slices.Clone(l)
	left := t.sweeper.All()
	for x := range l {
		small, large := left, rights[x]
		if len(large) < len(small) {
			small, large = large, small
		}
		for _, y := range t.rand.Perm(t.job.Height) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			cells := uint16(1) << y
			if mirror {
				cells |= flip(cells, t.job.Height)
			}
			c := sweep.Column{Live: l[x].Live &^ cells, Free: l[x].Free}
			if t.job.Objective == spec.Defined {
				c.Free |= cells
			}
			if c == l[x] {
				continue
			}
			t.spare[2] = t.sweeper.Advance(t.spare[2][:0], small, c)
			if len(t.spare[2]) == 0 || len(t.sweeper.Common(t.spare[3][:0], large, t.spare[2], true)) == 0 {
				l[x] = c
			}
		}
		left = t.sweeper.Advance(t.spare[x%2][:0], left, l[x])
		t.spare[x%2] = left
	}
	return l, nil
}

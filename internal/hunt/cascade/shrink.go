package cascade

import (
	"context"
	"slices"

	"eden/internal/sat"
	"eden/internal/sat/cdcl"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

// Shrink frees the cells of a pattern one by one, for as long as it has no ancestor so many
// generations back. It keeps the box. Beyond two generations that could take hours, so it stops
// after a share of the work that the hunt has done, or when ctx ends. The orphan is then not
// Minimal, and its Pattern is nil if not even the whole was refuted.
//
// It is several times as fast as preimage's on a pattern that is nearly symmetric.
func Shrink(ctx context.Context, rule life.Rule, generations int, p *life.Pattern, huntWork int64) (
	preimage.Orphan, error,
) {
	orphan, _, err := shrink(ctx, newRelation(rule), generations, p, huntWork)
	return orphan, err
}

// A shrinker asks about figures in a box whose orbits are single cells.
type shrinker struct {
	*stage
	cells        *box
	needed       []bool
	work, budget int64
}

// shrink also returns its work.
func shrink(ctx context.Context, rule *cdcl.Relation, generations int, p *life.Pattern, huntWork int64) (
	preimage.Orphan, int64, error,
) {
	square := newBox(sideOf(p))
	s := &shrinker{cells: square.split(), budget: leastShrinking + huntWork/shrinkingShare}
	s.stage = newStage(rule, s.cells, symmetry.None, generations)
	s.needed = make([]bool, len(s.cells.orbits))
	f := s.cells.figure(p)
	switch s.decide(ctx, f) {
	case sat.Satisfiable:
		return preimage.Orphan{}, s.work, preimage.ErrNotGarden
	case sat.Unknown:
		return preimage.Orphan{}, s.work, nil
	}
	f = s.core(f)
	if whole := closure(p); whole != nil {
		f = s.settleOrbits(ctx, square, s.cells.figure(whole), f)
	}
	f, minimal := s.settleCells(ctx, f)
	orphan := s.cells.pattern(f).Crop((square.side-p.Width())/2, (square.side-p.Height())/2, p.Width(), p.Height())
	return preimage.Orphan{Pattern: orphan, Minimal: minimal}, s.work, nil
}

func (s *shrinker) decide(ctx context.Context, f figure) sat.Verdict {
	if s.work >= s.budget || ctx.Err() != nil {
		return sat.Unknown
	}
	verdict, work := s.ask(ctx, f, s.budget-s.work)
	s.work += work
	return verdict
}

// needs reports whether a figure with no ancestor needs a cell. Changing the cell then asks
// the same as freeing it, and is easier.
func (s *shrinker) needs(ctx context.Context, f figure, cell int) sat.Verdict {
	changed := slices.Clone(f)
	changed[cell] = opposite(f[cell])
	return s.decide(ctx, changed)
}

// keep settles some cells for good, which shortens every later lemma. Cores no longer list them.
func (s *shrinker) keep(f figure, first, end int) {
	for i := first; i < end; i++ {
		s.needed[i] = true
		s.solver.Add([]int32{s.switchOf(i, f[i])})
	}
}

// settleOrbits works on a symmetric figure that holds f, and returns what is left of f. If the figure
// needs a cell, then it needs all of the cell's images, and so does f.
func (s *shrinker) settleOrbits(ctx context.Context, square *box, whole, f figure) figure {
	// The inner orbits are nearly all needed.
	first := 0
	for _, orbit := range square.orbits {
		if whole[first] != life.Free {
			if s.needs(ctx, whole, first) != sat.Satisfiable {
				break
			}
			s.keep(whole, first, first+len(orbit))
		}
		first += len(orbit)
	}
	// An outer one can often go whole.
	end := len(whole)
	for _, orbit := range slices.Backward(square.orbits) {
		first := end - len(orbit)
		smaller := without(f, first, end)
		switch {
		case s.needed[first]:
		case slices.Equal(smaller, f) || s.decide(ctx, smaller) == sat.Unsatisfiable:
			f, whole = smaller, without(whole, first, end)
		case s.needs(ctx, whole, first) == sat.Satisfiable:
			s.keep(whole, first, end)
		}
		end = first
	}
	return f
}

// without returns a figure with some of its orbits freed.
func without(f figure, first, end int) figure {
	return slices.Concat(f[:first], slices.Repeat(figure{life.Free}, end-first), f[end:])
}

// settleCells frees each other cell that it can, the outermost first. It reports whether it tried them all.
func (s *shrinker) settleCells(ctx context.Context, f figure) (figure, bool) {
	for i := len(f) - 1; i >= 0; i-- {
		if f[i] == life.Free || s.needed[i] {
			continue
		}
		switch s.needs(ctx, f, i) {
		case sat.Satisfiable:
			s.keep(f, i, i+1)
		case sat.Unsatisfiable:
			f = without(f, i, i+1)
		case sat.Unknown:
			return f, false
		}
	}
	return f, true
}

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

// settleOrbits tries one cell of each orbit of a symmetric figure that holds f, the outermost first. If freeing
// that cell gives an ancestor, then so does freeing any of its images, and that holds in f too. Otherwise
// the whole orbit can often go. It returns what is left of f.
func (s *shrinker) settleOrbits(ctx context.Context, square *box, whole, f figure) figure {
	end := len(whole)
	for _, orbit := range slices.Backward(square.orbits) {
		first := end - len(orbit)
		defined := func(state life.Cell) bool { return state != life.Free }
		if slices.ContainsFunc(f[first:end], defined) {
			// The figure has no ancestor, so changing a cell asks the same as freeing it, and is easier.
			changed := slices.Clone(whole)
			changed[first] = opposite(whole[first])
			if s.decide(ctx, changed) == sat.Satisfiable {
				for i := first; i < end; i++ {
					s.needed[i] = true
				}
			} else if smaller := without(f, first, end); s.decide(ctx, smaller) == sat.Unsatisfiable {
				f = smaller
			}
		}
		if !slices.ContainsFunc(f[first:end], defined) {
			whole = without(whole, first, end)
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
		smaller := without(f, i, i+1)
		switch s.decide(ctx, smaller) {
		case sat.Unsatisfiable:
			f = s.core(smaller)
		case sat.Unknown:
			return f, false
		}
	}
	return f, true
}

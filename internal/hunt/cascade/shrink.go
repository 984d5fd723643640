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
		s.settleOrbits(ctx, square, s.cells.figure(whole))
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

// settleOrbits tries one cell of each orbit of a symmetric figure. If freeing it gives an ancestor, then
// so does freeing any of its images, and that holds in every part of the figure too.
func (s *shrinker) settleOrbits(ctx context.Context, square *box, whole figure) {
	first := 0
	for _, orbit := range square.orbits {
		// The figure itself has no ancestor, so changing a cell asks the same as freeing it, and is easier.
		changed := slices.Clone(whole)
		changed[first] = opposite(whole[first])
		if whole[first] != life.Free && s.decide(ctx, changed) == sat.Satisfiable {
			for i := range orbit {
				s.needed[first+i] = true
			}
		}
		first += len(orbit)
	}
}

// settleCells frees each other cell that it can, the outermost first. It reports whether it tried them all.
func (s *shrinker) settleCells(ctx context.Context, f figure) (figure, bool) {
	for i := len(f) - 1; i >= 0; i-- {
		if f[i] == life.Free || s.needed[i] {
			continue
		}
		smaller := slices.Clone(f)
		smaller[i] = life.Free
		switch s.decide(ctx, smaller) {
		case sat.Unsatisfiable:
			f = s.core(smaller)
		case sat.Unknown:
			return f, false
		}
	}
	return f, true
}

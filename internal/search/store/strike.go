package store

import (
	"context"
	"slices"

	"eden/internal/search/plan"
	"eden/internal/search/tiles"
	"eden/internal/search/verify/witness"
	"eden/life"
	"eden/symmetry"
)

// To strike tiles is to take them out of the finished ranges, with all that rests on
// them alone, so that the next run does them again.

// Strike strikes those tiles of a set that are finished, and returns them.
func (s *Store) Strike(ctx context.Context, set *tiles.Set) (struck *tiles.Set, err error) {
	err = s.write(ctx, func(w *writer) error {
		struck, err = w.strike(func(r Range, _ *Worker) *tiles.Set { return tiles.Of(r.Range).Intersect(set) })
		return err
	})
	return struck, err
}

// strikeCaught strikes all that the caught workers have done.
func (w *writer) strikeCaught() (*tiles.Set, error) {
	if err := w.dropChecksBy(func(by *Worker) bool { return by.Caught != "" }); err != nil {
		return nil, err
	}
	return w.strike(func(r Range, by *Worker) *tiles.Set {
		if by != nil && by.Caught != "" {
			return tiles.Of(r.Range)
		}
		return tiles.Of()
	})
}

// A picker returns those tiles of a range that are to be struck.
type picker func(r Range, by *Worker) *tiles.Set

func (w *writer) strike(pick picker) (*tiles.Set, error) {
	struck, kept, err := w.cutRanges(pick)
	if err != nil || struck.Len() == 0 {
		return struck, err
	}
	return struck, w.dropFindings(struck, kept)
}

// cutRanges takes tiles out of the ranges. It returns them, and those that are left.
func (w *writer) cutRanges(pick picker) (struck, kept *tiles.Set, err error) {
	struck, kept = new(tiles.Set), new(tiles.Set)
	var cut []Range
	_, err = w.store.ranges(w.tx, rangeReader{use: func(r Range, by *Worker) error {
		kept.Add(r.Range)
		picked := pick(r, by)
		if picked.Len() > 0 {
			cut = append(cut, r)
		}
		for _, run := range picked.Runs() {
			struck.Add(run)
			kept.Remove(run)
		}
		return nil
	}})
	for _, r := range cut {
		if err == nil {
			err = w.cutRange(r, struck)
		}
	}
	return struck, kept, err
}

func (w *writer) cutRange(r Range, struck *tiles.Set) error {
	if _, err := w.dropRange.Exec(r.First); err != nil {
		return err
	}
	for _, run := range tiles.Of(r.Range).Minus(struck).Runs() {
		part, err := w.store.portion(w.tx.ctx, r, run)
		if err != nil {
			return err
		}
		if err := w.addRange(part); err != nil {
			return err
		}
	}
	lost := struck.CountWithin(r.Range)
	const note = "UPDATE workers SET struck_tiles = struck_tiles + ?, struck_seconds = struck_seconds + ? WHERE id = ?"
	_, err := w.tx.Exec(note, lost, r.Seconds*float64(lost)/float64(r.Len()), r.Worker)
	return err
}

// dropFindings takes out the checks and certificates of struck tiles, and the Gardens that
// do not stand without them.
func (w *writer) dropFindings(struck, kept *tiles.Set) error {
	if err := w.dropChecks(struck); err != nil {
		return err
	}
	for _, run := range struck.Runs() {
		if _, err := w.tx.Exec("DELETE FROM certificates WHERE tile >= ? AND tile < ?", run.First, run.End); err != nil {
			return err
		}
	}
	retrial := w.store.newRetrial(struck, kept)
	var doubtful []Garden
	var g Garden
	err := w.tx.each("SELECT "+gardenColumns+" FROM gardens", g.fields(), func() error {
		if retrial.doubts(g) {
			doubtful = append(doubtful, g)
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, g := range doubtful {
		upheld, err := retrial.decide(w.tx.ctx, g)
		if err == nil {
			err = w.dropGarden(g)
		}
		if err == nil && upheld != nil {
			_, err = w.addGarden(*upheld)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A retrial decides which Gardens stand when some tiles are struck and others kept.
//
// The list does not say which tile a class came from, and it may have images on both
// sides. To drop it could lose a Garden that a kept tile found, and to keep it could
// leave one that a struck tile made up. So a solver decides.
type retrial struct {
	store        *Store
	struck, kept *tiles.Set
	prover       *witness.Prover // nil until it is needed
	proved       *life.Pattern   // the last orphan that held, since neighbours often share one
}

func (s *Store) newRetrial(struck, kept *tiles.Set) *retrial {
	return &retrial{store: s, struck: struck, kept: kept}
}

// doubts reports whether a struck tile may have listed a class, rightly or not.
func (r *retrial) doubts(g Garden) bool {
	p := r.store.Plan
	return r.struck.Len() > 0 && slices.ContainsFunc(p.Breakers(), func(b *symmetry.Breaker) bool {
		return r.struck.Has(p.TileOf(b.Apply(g.State)))
	})
}

// decide returns the row that a doubted class should have, or nil if it should have none.
func (r *retrial) decide(ctx context.Context, g Garden) (*Garden, error) {
	p := r.store.Plan
	if !foundIn(p, r.kept, g.State) {
		return nil, ctx.Err()
	}
	if r.prover == nil {
		r.prover = witness.NewProver(p)
	}
	if r.proved != nil && g.Orphan(p).Equal(r.proved) {
		return &g, ctx.Err()
	}
	// A Garden may be real, though the core that it was given is too small.
	for _, row := range []Garden{g, r.store.describe(plan.Garden{State: g.State, Core: symmetry.LowBits(p.Bits())})} {
		predecessor, err := r.prover.Predecessor(ctx, row.Orphan(p), nil)
		if err != nil {
			return nil, err
		}
		if predecessor == nil {
			r.proved = row.Orphan(p)
			return &row, nil
		}
	}
	return nil, nil
}

// foundIn reports whether a sound scan of some tiles would list a class of Gardens,
// given by its largest image.
func foundIn(p *plan.Plan, set *tiles.Set, largest symmetry.State) bool {
	return slices.ContainsFunc(p.Finders(largest), set.Has)
}

package preimage

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"eden/internal/base/centre"
	"eden/life"
)

// ErrNotGarden is the error of shrinking a pattern that has a predecessor, or the
// target of a Past that is not empty.
var ErrNotGarden = errors.New("the pattern has a predecessor, so it holds no orphan")

// An Orphan is a pattern that has no predecessor, whatever its free cells are. One that
// comes from a Past has no ancestor as far back as that asks.
type Orphan struct {
	// Pattern has the box of the Garden from which it was made.
	Pattern *life.Pattern
	// Minimal says that freeing any one defined cell gives it a predecessor.
	Minimal bool
}

// Core returns the cells of a Garden that one proof uses, with the rest free.
// That is an orphan, quickly found but seldom minimal. It is nil if ctx is done.
func Core(ctx context.Context, rule life.Rule, garden *life.Pattern, options Options) (*life.Pattern, error) {
	s, err := parentsOf(rule, garden).startShrinking(ctx, options)
	if s == nil {
		return nil, err
	}
	return s.Target, nil
}

// Shrink frees cells of a Garden, the outermost first, until each one left is
// proved needed, and confirms the orphan on a fresh solver. It keeps the box.
//
// If ctx is done first, the orphan is the smallest one proved so far and is not
// Minimal; its Pattern is nil if not even the Garden was proved.
func Shrink(ctx context.Context, rule life.Rule, garden *life.Pattern, options Options) (Orphan, error) {
	orphan, err := parentsOf(rule, garden).Shrink(ctx, ShrinkOptions{Options: options})
	if errors.Is(err, ctx.Err()) {
		err = nil
	}
	return orphan, err
}

// ShrinkOptions say how to shrink the target of a Past.
type ShrinkOptions struct {
	Options
	// Progress, if not nil, hears of the orphan so far, and of the cells that are known to be needed
	// or free out of all that were defined. It is first called once the past is proved empty.
	Progress func(orphan *life.Pattern, settled Steps)
}

// Shrink is the function [Shrink] for a bounded board, or for several generations: it frees cells
// of the target while the past stays empty. If ctx is done first it also returns ctx's error.
func (p Past) Shrink(ctx context.Context, options ShrinkOptions) (Orphan, error) {
	s, err := p.startShrinking(ctx, options.Options)
	if s == nil {
		return Orphan{}, cmp.Or(err, ctx.Err())
	}
	s.progress = options.Progress
	s.tell()
	orphan, err := s.finish(ctx)
	if !orphan.Minimal {
		err = cmp.Or(err, ctx.Err())
	}
	return orphan, err
}

// startShrinking proves that the past is empty. It returns nil if it cannot.
func (p Past) startShrinking(ctx context.Context, options Options) (*shrinker, error) {
	if err := p.checkBox(); err != nil {
		return nil, err
	}
	if p.Target.Defined() > mostCellsGuardedAtOnce {
		result, err := p.check(ctx, options)
		if result.Verdict == HasPredecessor {
			return nil, ErrNotGarden
		}
		if result.Verdict == Unknown {
			return nil, err
		}
		p.Target = result.orphan
	}
	order, distance := definedCells(p.Target), centre.Distance(p.Target.Width(), p.Target.Height())
	slices.SortStableFunc(order, func(a, b point) int { return distance(b.x, b.y) - distance(a.x, a.y) })
	return newShrinker(ctx, p, order, options)
}

// finish frees every cell that it can, and confirms the orphan.
func (s *shrinker) finish(ctx context.Context) (Orphan, error) {
	if err := s.run(ctx); err != nil {
		return Orphan{}, err
	}
	if !s.minimal() {
		return Orphan{Pattern: s.Target}, nil
	}
	result, err := s.Check(ctx, s.options)
	if result.Verdict == HasPredecessor {
		return Orphan{}, errors.New("the solver contradicts itself: run afresh, it finds a predecessor of the orphan")
	}
	return Orphan{s.Target, result.Verdict == Garden}, err
}

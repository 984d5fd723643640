package preimage

import (
	"context"
	"errors"
	"slices"

	"eden/internal/sat/optimize"
	"eden/life"
)

// ErrNotGarden is the error of shrinking a pattern that has a predecessor.
var ErrNotGarden = errors.New("the pattern has a predecessor, so it holds no orphan")

// An Orphan is a pattern that has no predecessor, whatever its free cells are.
type Orphan struct {
	Pattern *life.Pattern
	// Minimal says that freeing any one defined cell gives it a predecessor.
	Minimal bool
}

// Core returns the cells of a Garden that one proof uses, with the rest free.
// That is an orphan, quickly found but seldom minimal. It is nil if ctx is done.
func Core(ctx context.Context, rule life.Rule, garden *life.Pattern, options Options) (*life.Pattern, error) {
	s, err := startShrinking(ctx, rule, garden, options)
	if s == nil {
		return nil, err
	}
	return s.pattern, nil
}

// Shrink frees cells of a Garden, the outermost first, until each one left is
// proved needed, and confirms the orphan on a fresh solver. It keeps the box.
//
// If ctx is done first, the orphan is the smallest one proved so far and is not
// Minimal; its Pattern is nil if not even the Garden was proved.
func Shrink(ctx context.Context, rule life.Rule, garden *life.Pattern, options Options) (Orphan, error) {
	s, err := startShrinking(ctx, rule, garden, options)
	if s == nil {
		return Orphan{}, err
	}
	return s.finish(ctx, options)
}

// startShrinking proves a Garden. It returns nil if it cannot.
func startShrinking(ctx context.Context, rule life.Rule, garden *life.Pattern, options Options) (*shrinker, error) {
	if err := checkBox(garden); err != nil {
		return nil, err
	}
	if garden.Defined() > mostCellsGuardedAtOnce {
		result, part, err := check(ctx, rule, garden, options)
		if result.Verdict == HasPredecessor {
			return nil, ErrNotGarden
		}
		if garden = part; part == nil || result.Verdict == Unknown {
			return nil, err
		}
	}
	width, height := garden.Width(), garden.Height()
	order := definedCells(garden)
	slices.SortStableFunc(order, func(a, b point) int { return b.fromCentre(width, height) - a.fromCentre(width, height) })
	return newShrinker(ctx, rule, garden, order, options.Solver)
}

// finish frees every cell that it can, and confirms the orphan.
func (s *shrinker) finish(ctx context.Context, options Options) (Orphan, error) {
	if err := s.run(ctx, options.threadsFor(optimize.Problem{Formula: s.parents.formula})); err != nil {
		return Orphan{}, err
	}
	if !s.minimal() {
		return Orphan{Pattern: s.pattern}, nil
	}
	result, err := Check(ctx, s.rule, s.pattern, options)
	if result.Verdict == HasPredecessor {
		return Orphan{}, errors.New("the solver contradicts itself: run afresh, it finds a predecessor of the orphan")
	}
	return Orphan{s.pattern, result.Verdict == Garden}, err
}

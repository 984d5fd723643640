package strips

import (
	"context"
	"errors"
	"slices"
)

// The tuning constants, measured on still lifes in Life from 14x14 to 30x30.
const (
	// scale is the units in a gain of 1. Rounding moves each of a few hundred
	// prices by half a unit at most.
	scale = 256
	// hopeless is more than any waste, and leaves room for sums in an int32.
	hopeless = 1 << 29

	// Twice the rounds lower the bound by 0.02. A sharpness of 20 leaves it 1.6
	// higher at 28x28, and one above 100 gains nothing.
	tuningRounds   = 8
	passesPerRound = 3
	firstSharpness = 4.0
	lastSharpness  = 100.0
	// maxPrice, times the sharpness, must keep exp in range. It is per unit of
	// the largest gain, as the sharpness is.
	maxPrice = 3.0
	// overshoot moves prices past their balance, which they then reach sooner.
	overshoot = 1.4

	// firstStrip is the columns in the narrowest strips, which give a first
	// answer at once. With fewer, strips that are not neighbours would be linked.
	firstStrip = 2
	// workPerNode is the states swept, for each node of the diagrams, before the
	// strips are widened. That splits the time about evenly between the two.
	workPerNode = 2
	// stageLength is the variables set between two merges of the states.
	stageLength = 4
	// statesPerShard keeps the table that merges a shard in the cache.
	statesPerShard = 4096
)

// A budget limits the search's memory. Tests shrink it.
type budget struct {
	nodes      int // in all diagrams, at 24 bytes each
	sweepBytes int
	firstWidth int
}

var fullBudget = budget{nodes: 1 << 25, sweepBytes: 1 << 30, firstWidth: 64}

// A Search is a series of sweeps, each about twice the work of the last.
type Search struct {
	problem *Problem
	workers int
	budget  budget

	*relaxation
	counts []int // of strips, yet to be tried
	width  int
	work   int // states swept since the strips were widened
}

// NewSearch returns a search that has done nothing yet.
func NewSearch(p *Problem, workers int) *Search {
	return &Search{problem: p, workers: max(workers, 1), budget: fullBudget, counts: stripCounts(len(p.columns()))}
}

// Sweep looks for solutions whose value is least or more, and tells found of
// each that beats the last. It returns a bound on the values from least up, which
// is below least if there are none. After enough sweeps the bound is exact.
func (s *Search) Sweep(ctx context.Context, least int, found func(values []bool)) (bound int, err error) {
	if s.relaxation == nil || len(s.counts) > 0 && s.work > workPerNode*s.nodes {
		if err := s.widenStrips(ctx); err != nil {
			return 0, err
		}
	} else {
		s.width *= 2
	}
	beam, exhaustive := s.widest(s.budget.sweepBytes)
	s.width = max(s.width, s.budget.firstWidth)
	next := &sweep{relaxation: s.relaxation, width: min(s.width, beam), found: found}
	if s.width > beam && len(s.counts) == 0 {
		next.width, next.exhaustive = exhaustive, true
	}
	bound, err = next.run(ctx, least, s.workers)
	s.width, s.work = next.width, s.work+next.work
	return bound, err
}

// widenStrips moves on to the next relaxation, unless it is too large.
func (s *Search) widenStrips(ctx context.Context) error {
	wider, err := relax(ctx, s.problem, s.counts[0], s.budget.nodes, s.workers)
	switch {
	case err == nil:
		s.relaxation, s.counts, s.work = wider, s.counts[1:], 0
		s.tune(ctx, s.workers)
	case s.relaxation != nil && errors.Is(err, errTooLarge):
		s.counts, err = nil, nil
	}
	return err
}

// stripCounts lists the numbers of strips to try, for ever wider strips.
func stripCounts(columns int) (counts []int) {
	for width := firstStrip; width <= max(columns, firstStrip); width++ {
		counts = append(counts, max(1, (columns+width-1)/width))
	}
	return slices.Compact(counts)
}

// widest returns the greatest widths at which a beam and an exhaustive sweep
// fit in so many bytes. Both keep each stage's origins and about a dozen copies
// of the states in hand; an exhaustive one also keeps states waiting at each stage.
func (r *relaxation) widest(bytes int) (beam, exhaustive int) {
	stages, state := r.variables/stageLength+1, 4*(firstNode+len(r.diagrams))
	each := 4*stages + 12*state
	return max(1, bytes/each), max(1, bytes/(each+stages*state))
}

package preimage

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"eden/internal/base/centre"
	"eden/life"
)

// A Goal is what makes one orphan better than another. The other count breaks ties.
type Goal uint8

// The goals.
const (
	FewestDefined Goal = iota
	FewestLive
)

func (g Goal) compare(a, b *life.Pattern) int {
	defined, live := a.Defined()-b.Defined(), a.Live()-b.Live()
	if g == FewestLive {
		return cmp.Or(live, defined)
	}
	return cmp.Or(defined, live)
}

// ImproveOptions say how Improve searches.
type ImproveOptions struct {
	Options
	// Goal says which orphan is better.
	Goal Goal
	// OnBetter, if not nil, hears of each better orphan, one at a time.
	OnBetter func(Orphan)
	// Progress, if not nil, hears after each round how many there have been, one call at a time.
	Progress func(best Orphan, rounds int)
}

// Improve searches until ctx is done for a better minimal orphan than start,
// which Shrink made from garden, and returns the best.
//
// Each round fills in the free cells around the latest orphan, as garden has them
// or at random, may flip one defined cell, and shrinks that in a random order. So
// the result keeps the box, but need not be part of garden.
func Improve(
	ctx context.Context, rule life.Rule, garden *life.Pattern, start Orphan, options ImproveOptions,
) (Orphan, error) {
	return parentsOf(rule, garden).Improve(ctx, start, options)
}

// Improve is the function [Improve] for an orphan that p.Shrink made. Only ctx ends it, so that is no error.
func (p Past) Improve(ctx context.Context, start Orphan, options ImproveOptions) (Orphan, error) {
	if err := p.checkBox(); err != nil {
		return Orphan{}, err
	}
	if o := start.Pattern; o == nil || o.Defined() == 0 || o.Width() != p.Target.Width() ||
		o.Height() != p.Target.Height() {
		return Orphan{}, errors.New("there is no orphan in the pattern's box to improve")
	}
	search := &improver{Past: p, options: options, latest: start.Pattern, best: start}
	group, ctx := errgroup.WithContext(ctx)
	for thread := range max(options.Workers, 1) {
		group.Go(func() error {
			rng := rand.New(rand.NewPCG(uint64(thread), 0))
			for ctx.Err() == nil {
				if err := search.round(ctx, rng); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := group.Wait()
	return search.best, err
}

// flipsTried is how many flips a round tries before it shrinks with none. Most
// give a predecessor, which takes about a hundredth of the time of shrinking.
const flipsTried = 40

type improver struct {
	Past
	options ImproveOptions

	mu     sync.Mutex
	latest *life.Pattern // as good as the best, so the search drifts among equals
	best   Orphan
	rounds int
}

func (s *improver) round(ctx context.Context, rng *rand.Rand) error {
	s.mu.Lock()
	orphan := s.latest
	s.mu.Unlock()
	cells := definedCells(orphan)
	for flips := rng.IntN(flipsTried); ; flips-- {
		trial := s.fill(rng, orphan, cells)
		if flips > 0 {
			c := cells[rng.IntN(len(cells))]
			trial.Set(c.x, c.y, life.Alive-trial.At(c.x, c.y))
		}
		shrinker, err := newShrinker(ctx, s.of(trial), s.order(rng, trial), Options{Solver: s.options.Solver})
		if errors.Is(err, ErrNotGarden) && flips > 0 {
			continue
		}
		if shrinker == nil {
			return err
		}
		found, err := shrinker.finish(ctx)
		if found.Minimal {
			s.offer(found)
		}
		return err
	}
}

// fill defines the free cells that are near an orphan's cells.
func (s *improver) fill(rng *rand.Rand, orphan *life.Pattern, cells []point) *life.Pattern {
	const reach = 2 // Cells further apart share no cell of a parent.
	filled, asGiven := orphan.Clone(), rng.IntN(2) == 0
	for _, c := range cells {
		for y := max(c.y-reach, 0); y <= min(c.y+reach, orphan.Height()-1); y++ {
			for x := max(c.x-reach, 0); x <= min(c.x+reach, orphan.Width()-1); x++ {
				if filled.At(x, y) == life.Free && asGiven {
					filled.Set(x, y, s.Target.At(x, y))
				}
				if filled.At(x, y) == life.Free {
					filled.Set(x, y, life.Cell(rng.IntN(2)))
				}
			}
		}
	}
	return filled
}

// order is outermost first, blurred by a random amount, and with the live cells
// first if they are what counts.
func (s *improver) order(rng *rand.Rand, p *life.Pattern) []point {
	cells, blur := definedCells(p), rng.ExpFloat64()
	key, distance := map[point]float64{}, centre.Distance(p.Width(), p.Height())
	for _, c := range cells {
		key[c] = float64(distance(c.x, c.y))/float64(distance(0, 0)+1) + blur*rng.Float64()
		if s.options.Goal == FewestLive && p.At(c.x, c.y) == life.Alive {
			key[c] += 1 + blur
		}
	}
	slices.SortFunc(cells, func(a, b point) int { return cmp.Compare(key[b], key[a]) })
	return cells
}

func (s *improver) offer(found Orphan) {
	s.mu.Lock()
	defer s.mu.Unlock()
	order := s.options.Goal.compare(found.Pattern, s.best.Pattern)
	if order <= 0 {
		s.latest = found.Pattern
	}
	if order < 0 {
		s.best = found
		if s.options.OnBetter != nil {
			s.options.OnBetter(found)
		}
	}
	s.rounds++
	if s.options.Progress != nil {
		s.options.Progress(s.best, s.rounds)
	}
}

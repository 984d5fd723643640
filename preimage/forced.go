package preimage

import (
	"context"
	"sync"

	"golang.org/x/sync/errgroup"

	"eden/internal/base/progress"
	"eden/internal/sat"
	"eden/internal/sat/spacetime"
	"eden/life"
)

// Forced is what all the patterns of a Past have in common: its backbone.
type Forced struct {
	// Verdict is Garden if there are no such patterns, and Unknown if time ran out
	// before one was found. Pattern is then nil.
	Verdict Verdict
	// Pattern has the cells on which all agree. The others are free.
	Pattern *life.Pattern
	// Undecided counts the free cells that may yet be forced, since time ran out.
	Undecided int
	// SelfForcing says whether there are such patterns, and all of them have the target's own
	// defined cells. It is nil if time ran out before that was known.
	SelfForcing *bool
}

// Forced finds one pattern, and asks of each cell whether another differs there. Every
// free cell of a whole answer has differed between two patterns that were stepped forward.
func (p Past) Forced(ctx context.Context, options PastOptions) (Forced, error) {
	model, err := p.model(options.Options)
	if err != nil {
		return Forced{}, err
	}
	engine := options.engine(model)
	verdict, err := engine.Decide(ctx)
	if verdict == sat.Unsatisfiable {
		return Forced{Verdict: Garden, SelfForcing: new(false)}, nil
	}
	if verdict == sat.Unknown {
		return Forced{}, err
	}
	first, err := p.read(model, engine.Model())
	if err != nil {
		return Forced{}, err
	}
	b := &backbone{
		Past: p, model: model, first: first, steps: progress.NewCounter(options.Progress), open: map[point]bool{},
	}
	b.shared = first.Clone()
	b.waiting = definedCells(first)
	for _, c := range b.waiting {
		b.open[c] = true
		b.shared.Set(c.x, c.y, life.Free)
	}
	b.steps.Begin("deciding cells", uint64(len(b.open)))
	b.compare(first)
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return b.work(ctx, engine) })
	for range options.threadsFor(model.Problem) - 1 {
		group.Go(func() error { return b.work(ctx, options.engine(model)) })
	}
	if err := group.Wait(); err != nil {
		return Forced{}, err
	}
	return Forced{HasPredecessor, b.shared, len(b.open), b.selfForcing()}, nil
}

// selfForcing is nil if the answer rests on an open cell.
func (b *backbone) selfForcing() *bool {
	answer := new(true)
	for _, c := range definedCells(b.Target) {
		same := point{c.x + b.rings(), c.y + b.rings()}
		switch want := b.Target.At(c.x, c.y); {
		case b.open[same] && b.first.At(same.x, same.y) == want:
			answer = nil
		case b.shared.At(same.x, same.y) != want:
			return new(false)
		}
	}
	return answer
}

// A backbone is the search for forced cells, on any number of threads.
type backbone struct {
	Past
	model *spacetime.Model
	first *life.Pattern
	steps *progress.Counter

	mu      sync.Mutex
	open    map[point]bool // not yet known to be forced or to differ
	waiting []point        // not yet taken by a thread
	shared  *life.Pattern
}

func (b *backbone) work(ctx context.Context, engine sat.Engine) error {
	for c, ok := b.take(); ok; c, ok = b.take() {
		same := b.model.At(0, c.x, c.y).If(b.first.At(c.x, c.y) == life.Alive)
		switch verdict, err := engine.Decide(ctx, -same); verdict {
		case sat.Unknown:
			return err
		case sat.Unsatisfiable:
			engine.Add(same)
			b.force(c)
		case sat.Satisfiable:
			other, err := b.read(b.model, engine.Model())
			if err != nil {
				return err
			}
			b.compare(other)
		}
	}
	return nil
}

func (b *backbone) take() (c point, ok bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for len(b.waiting) > 0 && !ok {
		c, b.waiting = b.waiting[0], b.waiting[1:]
		ok = b.open[c]
	}
	return c, ok
}

func (b *backbone) force(c point) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.shared.Set(c.x, c.y, b.first.At(c.x, c.y))
	delete(b.open, c)
	b.steps.Add(1)
}

// compare closes the cells in which an ancestor differs from the first.
func (b *backbone) compare(other *life.Pattern) {
	b.mu.Lock()
	defer b.mu.Unlock()
	before := len(b.open)
	for c := range b.open {
		if other.At(c.x, c.y) != b.first.At(c.x, c.y) {
			delete(b.open, c)
		}
	}
	b.steps.Add(uint64(before - len(b.open)))
}

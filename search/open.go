package search

import (
	"cmp"
	"context"
	"fmt"
	"iter"

	"eden/coordinator"
	"eden/internal/base/blame"
	"eden/internal/search/orphans"
	"eden/internal/search/store"
)

// A Garden is one class of Gardens: its Pattern, how many Images that has, and an
// Orphan, the part of it that is known to have no predecessor.
type Garden = orphans.Result

// An Order ranks Gardens by their orphans.
type Order = store.Order

// The orders.
const (
	FewestDefined = store.FewestDefined
	FewestLive    = store.FewestLive
	LowestDensity = store.LowestDensity
)

// A Query picks Gardens by their orphans. The zero Query takes them all.
type Query struct {
	// Order is FewestDefined by default.
	Order Order
	// A bound that is nil is no bound.
	MaxDefined, MaxLive, Limit *int
	MaxDensity                 *float64
	// Minimize shrinks the cores until every cell is needed, and saves them in the
	// checkpoint. Limit then picks the cores, and the other bounds apply to their orphans.
	Minimize bool
	// Distinct minimises, and takes each orphan once, however it is turned or shifted.
	Distinct bool
	// Threads and Progress are those of the minimising.
	Threads  int
	Progress func(Progress)
}

// A Checkpoint is an open checkpoint, which a search may be adding to.
type Checkpoint struct {
	Summary // as of Open
	store   *store.Store
}

// Open opens a checkpoint.
func Open(path string) (*Checkpoint, error) {
	status, err := coordinator.ReadStatus(path)
	if err != nil {
		return nil, err
	}
	s, err := store.Open(path)
	if err != nil {
		return nil, err
	}
	return &Checkpoint{status.Summary, s}, nil
}

// Close releases the file.
func (c *Checkpoint) Close() error { return c.store.Close() }

// List yields one Garden of each class that a query picks, in its order. A list
// of millions takes little memory. An error, such as ctx's, is the last item.
func (c *Checkpoint) List(ctx context.Context, q Query) iter.Seq2[Garden, error] {
	return func(yield func(Garden, error) bool) {
		if err := c.list(ctx, q, func(g Garden) bool { return yield(g, nil) }); err != nil {
			yield(Garden{}, err)
		}
	}
}

func (c *Checkpoint) list(ctx context.Context, q Query, yield func(Garden) bool) error {
	selection, err := c.pick(ctx, q)
	if err != nil {
		return err
	}
	for stored, err := range selection.All() {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		g, fresh := orphans.Describe(c.store, stored), true
		if q.Distinct {
			if fresh, err = selection.FirstSight(orphans.Key(g.Orphan)); err != nil {
				return err
			}
		}
		if fresh && !yield(g) {
			break
		}
	}
	return nil
}

func (c *Checkpoint) pick(ctx context.Context, q Query) (*store.Selection, error) {
	order, err := store.ParseOrder(string(cmp.Or(q.Order, FewestDefined)))
	if err != nil {
		return nil, blame.Job(fmt.Errorf("unknown order %q: %w", q.Order, err))
	}
	query := store.Query{Order: order, MaxDefined: bound(q.MaxDefined), MaxLive: bound(q.MaxLive), MaxDensity: bound(q.MaxDensity), Limit: bound(q.Limit)}
	if !q.Minimize && !q.Distinct {
		return c.store.Select(query)
	}
	cores, err := c.store.Select(query.Unfiltered())
	if err != nil {
		return nil, err
	}
	if err := orphans.Minimise(ctx, c.store, cores, threads(q.Threads), q.Progress); err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return cores.Select(query)
}

// bound is -1 for none, as the store and the verifier take it.
func bound[T int | float64](b *T) T {
	if b == nil {
		return -1
	}
	return *b
}

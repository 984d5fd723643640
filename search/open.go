package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"eden/internal/base/blame"
	"eden/internal/search/dispatch"
	"eden/internal/search/orphans"
	"eden/internal/search/store"
	"eden/life"
)

// A Garden is one class of Gardens: a pattern, and its turns and reflections.
type Garden struct {
	// Pattern is one of the class, Images counts them all, and Live counts its live cells.
	Pattern *life.Pattern `json:"pattern"`
	Images  int           `json:"images"`
	Live    int           `json:"live"`
	// Orphan is a part of Pattern that has no predecessor by itself.
	Orphan *life.Pattern `json:"orphan"`
	// Minimal says that the orphan needs all its cells, and that a fresh solver has confirmed it.
	Minimal bool `json:"minimal"`
	// OrphanDefined and OrphanLive count the orphan's cells, and OrphanDensity is their ratio.
	OrphanDefined int     `json:"orphan_defined"`
	OrphanLive    int     `json:"orphan_live"`
	OrphanDensity float64 `json:"orphan_density"`
	// Rule is the rule in which it is a Garden, and Job describes the search that found it.
	Rule life.Rule `json:"-"`
	Job  string    `json:"-"`
}

// Caption sums up the orphan in a line.
func (g Garden) Caption() string { return orphans.Result(g).Caption() }

// File returns the orphan, or the whole Garden, ready to be saved.
func (g Garden) File(whole bool) *life.File { return orphans.Result(g).File(whole) }

// An Order ranks Gardens by their orphans.
type Order string

// The orders.
const (
	FewestDefined Order = "defined"
	FewestLive    Order = "live"
	LowestDensity Order = "density"
)

// A Query picks Gardens by their orphans. The zero Query takes them all.
type Query struct {
	// Order is FewestDefined by default.
	Order Order
	// A bound that is nil is no bound.
	MaxDefined, MaxLive, Limit *int
	MaxDensity                 *float64
	// Minimize shrinks the cores until every cell is needed, and saves them in the
	// checkpoint. Limit then picks so many distinct cores, and the other bounds apply to their orphans.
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
	s, err := store.Open(path)
	if err != nil {
		return nil, err
	}
	snapshot, err := dispatch.Read(s)
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return &Checkpoint{newStatus(snapshot).Summary, s}, nil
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
		if fresh && !yield(Garden(g)) {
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
	query := store.Query{
		Order:      order,
		MaxDefined: bound(q.MaxDefined),
		MaxLive:    bound(q.MaxLive),
		MaxDensity: bound(q.MaxDensity),
		Limit:      bound(q.Limit),
	}
	if !q.Minimize && !q.Distinct {
		return c.store.Select(query)
	}
	cores, err := orphans.Pick(ctx, c.store, order, query.Limit)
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

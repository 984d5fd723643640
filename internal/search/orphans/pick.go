package orphans

import (
	"cmp"
	"context"

	"eden/internal/search/plan"
	"eden/internal/search/store"
)

// Seen is the orphans that a list has shown. Many Gardens may share a core, and differ
// only in its free cells.
type Seen map[string]bool

// Add reports whether a Garden's orphan is new. Once that is minimised it stands for its
// core too, which would only shrink to it again.
func (s Seen) Add(p *plan.Plan, g store.Garden) bool {
	key := Key(g.Orphan(p))
	fresh := !s[key]
	s[key] = true
	if g.Minimal != nil {
		g.Minimal = nil
		s[Key(g.Orphan(p))] = true
	}
	return fresh
}

// Pick selects the first Gardens in an order, to be minimised. Under a limit it takes
// each orphan once. A negative limit is none.
func Pick(ctx context.Context, s *store.Store, order store.Order, limit int) (*store.Selection, error) {
	query := store.Query{Order: order, Limit: limit}.Unfiltered()
	if limit <= 0 {
		return s.Select(query)
	}
	// Sorting all the Gardens can take minutes, so it looks at ever more of them.
	for {
		query.Limit *= 32
		first, err := s.Select(query)
		if err != nil {
			return nil, err
		}
		picked, looked, err := distinct(ctx, s.Plan, first, limit)
		if err != nil {
			return nil, err
		}
		if len(picked) == limit || looked < query.Limit {
			return first.Only(picked)
		}
	}
}

func distinct(ctx context.Context, p *plan.Plan, from *store.Selection, limit int) ([]store.Garden, int, error) {
	var picked []store.Garden
	seen, looked := Seen{}, 0
	for g, err := range from.All() {
		if err = cmp.Or(err, ctx.Err()); err != nil || len(picked) == limit {
			return picked, looked, err
		}
		looked++
		if seen.Add(p, g) {
			picked = append(picked, g)
		}
	}
	return picked, looked, nil
}

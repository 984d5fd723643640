package cascade

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"eden/hunt/spec"
	"eden/life"
)

// A find is a pattern with no ancestor. Only its Failures change.
type find struct {
	// Figure has all eight symmetries. Orphan is the same, or less some cells that it does not need.
	// Each is in the least box that holds it.
	Figure *life.Pattern `json:"figure"`
	Orphan *life.Pattern `json:"orphan"`
	// Failures counts the climbs that have tried in vain to improve it.
	Failures int `json:"failures"`

	cost    int // the orphan's
	minimal bool
}

func (h *Hunt) newFind(figure, orphan *life.Pattern) *find {
	f := &find{Figure: figure.Trim(life.Free), Orphan: orphan.Trim(life.Free)}
	f.cost = spec.Job{Objective: h.job.Objective}.Cost(f.Orphan)
	return f
}

// An archive is the finds that are worth improving, the cheapest first: about one of each family.
type archive []*find

// add gives a find the place of its twin, and of the one that it came from, which may be nil.
// A find never takes the place of a cheaper one.
func (a *archive) add(f, origin *find) {
	isTwin := func(g *find) bool { return g.Figure.Equal(f.Figure) }
	if i := slices.IndexFunc(*a, isTwin); i >= 0 {
		if twin := (*a)[i]; twin.cost < f.cost || twin.cost == f.cost && !f.minimal {
			return
		}
	}
	finds := slices.DeleteFunc(*a, func(g *find) bool { return isTwin(g) || g == origin && f.cost <= g.cost })
	finds = append(finds, f)
	slices.SortStableFunc(finds, func(p, q *find) int { return cmp.Compare(p.cost, q.cost) })
	*a = finds[:min(len(finds), archiveSize)]
}

// choose picks a find to improve: one that is cheap, and has seldom been tried.
func (a archive) choose(r *rand.Rand) *find {
	price := func(f *find) float64 { return float64(f.cost) * (1 + failurePrice*float64(f.Failures)) }
	chosen := a[r.IntN(len(a))]
	for range rivals {
		if rival := a[r.IntN(len(a))]; price(rival) < price(chosen) {
			chosen = rival
		}
	}
	return chosen
}

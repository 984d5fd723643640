package strips

import (
	"context"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// maxLinkScope lets the values of a link's variables fit a byte.
const maxLinkScope = 8

// A relaxation is a problem cut into strips.
type relaxation struct {
	diagrams  []*diagram
	links     []*link
	variables int
	heaviest  float64 // the largest gain
	nodes     int
	bound     int // in units of 1/scale; set by settle
}

// A link is a window of variables that two strips share.
type link struct {
	scope  []int
	strips [2]int
	// price, for each value of the window, is earned by the first strip and
	// paid by the second.
	price []float64
	mail  [2]chan []float64 // to each strip, while the prices are tuned
}

// relax cuts the problem into so many strips, and builds their diagrams. It
// returns errTooLarge if they would hold more than maxNodes.
func relax(ctx context.Context, p *Problem, count, maxNodes, workers int) (*relaxation, error) {
	columns := p.columns()
	groups := make([][]Constraint, count)
	for _, c := range p.Constraints {
		if c.column == Aside {
			groups = append(groups, []Constraint{c})
		} else {
			rank, _ := slices.BinarySearch(columns, c.column)
			strip := (2*rank + 1) * count / (2 * len(columns))
			groups[strip] = append(groups[strip], c)
		}
	}
	r := &relaxation{
		diagrams:  make([]*diagram, len(groups)),
		links:     findLinks(groups[:count], len(p.Gains)),
		variables: len(p.Gains),
		heaviest:  1,
	}
	for _, gain := range p.Gains {
		r.heaviest = max(r.heaviest, float64(gain))
	}
	var room atomic.Int64
	room.Store(int64(maxNodes))
	builders, ctx := errgroup.WithContext(ctx)
	builders.SetLimit(workers)
	for strip, constraints := range groups {
		builders.Go(func() (err error) {
			r.diagrams[strip], err = buildDiagram(ctx, strip, constraints, r.links, &room)
			return err
		})
	}
	if err := builders.Wait(); err != nil {
		return nil, err
	}
	r.nodes = maxNodes - int(room.Load())
	unclaimed := slices.Clone(p.Gains)
	for _, l := range r.layers() {
		l.gain, unclaimed[l.variable] = unclaimed[l.variable], 0
	}
	return r, nil
}

// layers lists those of every diagram.
func (r *relaxation) layers() (all []*layer) {
	for _, d := range r.diagrams {
		all = append(all, d.layers...)
	}
	return all
}

// findLinks returns the largest windows that a constraint of one strip shares
// with a constraint of another.
func findLinks(groups [][]Constraint, variables int) []*link {
	type use struct {
		strip int
		scope []int
	}
	uses := make([][]use, variables)
	var windows []*link
	for strip, constraints := range groups {
		for _, c := range constraints {
			for _, v := range c.scope {
				for _, other := range uses[v] {
					if other.strip == strip {
						continue
					}
					if shared := intersect(c.scope, other.scope); shared[0] == v {
						shared = shared[max(0, len(shared)-maxLinkScope):]
						windows = append(windows, &link{scope: shared, strips: [2]int{other.strip, strip}})
					}
				}
				uses[v] = append(uses[v], use{strip, c.scope})
			}
		}
	}
	slices.SortStableFunc(windows, func(a, b *link) int { return len(b.scope) - len(a.scope) })
	var links []*link
	holding := make([][]*link, variables)
	for _, w := range windows {
		if slices.ContainsFunc(holding[w.scope[0]], func(k *link) bool {
			return k.strips == w.strips && len(intersect(k.scope, w.scope)) == len(w.scope)
		}) {
			continue
		}
		w.price = make([]float64, 1<<len(w.scope))
		w.mail = [2]chan []float64{make(chan []float64, 1), make(chan []float64, 1)}
		links = append(links, w)
		for _, v := range w.scope {
			holding[v] = append(holding[v], w)
		}
	}
	return links
}

func intersect(a, b []int) (both []int) {
	for _, v := range a {
		if slices.Contains(b, v) {
			both = append(both, v)
		}
	}
	return both
}

package strips

import (
	"context"
	"errors"
	"math/bits"
	"slices"
	"sync/atomic"
)

var errTooLarge = errors.New("the problem needs too much memory")

// A diagram holds every solution of one strip as a path from its root, through
// one layer for each of the strip's variables.
type diagram struct {
	layers []*layer
	root   int32
}

// In every layer, node 0 is the dead end. Past the last, node 1 is the goal.
const (
	deadEnd = 0
	goal    = 1
)

type layer struct {
	variable int
	gain     int      // the variable's gain, in the one strip that counts it
	nodes    [][2]arc // by the variable's value
	ends     []linkEnd
	mass     []float64 // of the paths into or out of each node; see tune
}

type arc struct {
	to    int32
	waste int32
}

// A linkEnd is one strip's side of a link, in the layer of its last variable.
type linkEnd struct {
	*link
	side   int
	window []uint8 // for each node, the link's values with the last one 0
}

// sign is 1 for the side that earns a link's price and -1 for the other.
func (e linkEnd) sign() float64 { return float64(1 - 2*e.side) }

// While a diagram is built, a node is a history: the values of the last 64
// variables, the newest in the lowest bit, with those no longer needed cleared.

// A selector picks some bits out of a history, as runs of adjacent ones.
type selector []struct {
	shift uint8
	mask  uint64
}

func newSelector(mask uint64) (s selector) {
	for taken := 0; mask != 0; {
		start := bits.TrailingZeros64(mask)
		length := bits.TrailingZeros64(^(mask >> start))
		run := uint64(1)<<length - 1
		s = append(s, selector{{uint8(start - taken), run << taken}}...)
		mask &^= run << start
		taken += length
	}
	return s
}

func (s selector) pick(history uint64) (picked uint64) {
	for _, run := range s {
		picked |= history >> (run.shift & 63) & run.mask
	}
	return picked
}

// A recipe says how to build one layer. Its masks apply to a history that ends
// with the layer's own variable.
type recipe struct {
	checks  []check
	keep    uint64   // what later layers need
	windows []uint64 // of each link that ends here
}

type check struct {
	selector
	viable []bool
}

func (r *recipe) allows(history uint64) bool {
	for _, c := range r.checks {
		if !c.viable[c.pick(history)] {
			return false
		}
	}
	return true
}

// buildDiagram builds a strip's diagram, and takes its nodes out of room.
func buildDiagram(
	ctx context.Context, strip int, constraints []Constraint, links []*link, room *atomic.Int64,
) (*diagram, error) {
	d, recipes, err := planDiagram(strip, constraints, links)
	if err != nil {
		return nil, err
	}
	histories := []uint64{deadEnd: 0, 1: 0}
	index := map[uint64]int32{}
	for i, l := range d.layers {
		if room.Add(-int64(len(histories))) < 0 {
			return nil, errTooLarge
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		histories = l.expand(histories, &recipes[i], index)
	}
	d.reduce()
	return d, nil
}

// planDiagram returns a strip's layers, as yet without nodes, and their recipes.
func planDiagram(strip int, constraints []Constraint, links []*link) (*diagram, []recipe, error) {
	var variables []int
	for _, c := range constraints {
		variables = append(variables, c.scope...)
	}
	slices.Sort(variables)
	variables = slices.Compact(variables)
	d, recipes := &diagram{}, make([]recipe, len(variables))
	depth := map[int]int{}
	for i, v := range variables {
		d.layers, depth[v] = append(d.layers, &layer{variable: v}), i
	}
	maskAt := func(i int, scope []int) (mask uint64) {
		for _, v := range scope {
			if depth[v] <= i {
				mask |= 1 << (i - depth[v])
			}
		}
		return mask
	}
	for _, c := range constraints {
		first, last := depth[c.scope[0]], depth[c.scope[len(c.scope)-1]]
		if last-first >= 64 {
			return nil, nil, errTooLarge
		}
		for i := first; i < last; i++ {
			recipes[i].keep |= maskAt(i, c.scope)
		}
		for k, v := range c.scope {
			if i, viable := depth[v], c.viable[k+1]; slices.Contains(viable, false) {
				recipes[i].checks = append(recipes[i].checks, check{newSelector(maskAt(i, c.scope)), viable})
			}
		}
	}
	for _, k := range links {
		if side := slices.Index(k.strips[:], strip); side >= 0 {
			i := depth[k.scope[len(k.scope)-1]]
			d.layers[i].ends = append(d.layers[i].ends, linkEnd{link: k, side: side})
			recipes[i].windows = append(recipes[i].windows, maskAt(i, k.scope))
		}
	}
	return d, recipes, nil
}

// expand gives the layer a node for each history, and returns the histories of
// the next layer. index is scratch space.
func (l *layer) expand(histories []uint64, r *recipe, index map[uint64]int32) []uint64 {
	clear(index)
	next := make([]uint64, 1, 2*len(histories))
	l.nodes = make([][2]arc, len(histories))
	for n := 1; n < len(histories); n++ {
		for value := range 2 {
			history := histories[n]<<1 | uint64(value)
			if !r.allows(history) {
				continue
			}
			history &= r.keep
			to, known := index[history]
			if !known {
				to = int32(len(next))
				index[history], next = to, append(next, history)
			}
			l.nodes[n][value].to = to
		}
	}
	for e, mask := range r.windows {
		s, window := newSelector(mask), make([]uint8, len(histories))
		for n, history := range histories {
			window[n] = uint8(s.pick(history << 1))
		}
		l.ends[e].window = window
	}
	return next
}

// reduce removes the nodes that lead nowhere, and merges those that have the
// same future.
func (d *diagram) reduce() {
	renamed := []int32{deadEnd, goal}
	index := map[[2]int32]int32{}
	for _, l := range slices.Backward(d.layers) {
		clear(index)
		names, kept := make([]int32, len(l.nodes)), int32(1)
		for n, node := range l.nodes {
			future := [2]int32{renamed[node[0].to], renamed[node[1].to]}
			if future == [2]int32{deadEnd, deadEnd} {
				continue
			}
			twin, known := index[future]
			if known && !slices.ContainsFunc(l.ends, func(e linkEnd) bool { return e.window[twin] != e.window[n] }) {
				names[n] = twin
				continue
			}
			l.nodes[kept] = [2]arc{{to: future[0]}, {to: future[1]}}
			for _, e := range l.ends {
				e.window[kept] = e.window[n]
			}
			names[n], index[future] = kept, kept
			kept++
		}
		l.nodes, renamed = slices.Clone(l.nodes[:kept]), names
	}
	d.root = renamed[1]
}

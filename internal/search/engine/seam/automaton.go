package seam

import (
	"slices"

	"eden/life"
)

// An Automaton is the de Bruijn automaton of halves of one height, with its edges
// listed, so that 512 halves can cross a column together. Unlike a Slicer it needs no
// work for a new seam. It is for one goroutine.
//
// A layer has Lanes for each pair of adjacent columns (a, b), at a<<height | b, from
// either side. In a column, and in a value of a target column, cell j from the seam is bit j.
type Automaton struct {
	rule   life.Rule
	kernel *Kernel
	height int
	all    []Lanes
	// Only target cells 0 and 1 see the seam, and of the three columns they see only the
	// first two cells. So an edge is filed once for all seams: by its direction, by the
	// other target cells, and by those six.
	filed [2][][64][]edge
	// lists has, by direction, by six cells of the seam and by value, the edges that give that value.
	lists [2][64][][][]edge
	// bicliques has the same by the value of cell 0, for mix.
	bicliques [2][64][2][]biclique
	masks     *[1 << joinedHeight]Lanes // on its own, so that it is aligned
	layers    [2][]Lanes                // for Served, made on first use
}

// joinedHeight is the height up to which a value's edges are copied into one list.
// Above it the copies would not fit in memory, and the lists are long anyway.
const joinedHeight = 5

// Automaton returns the box's automaton for halves of a height from 0 to MaxHeight.
func (b *Box) Automaton(height int) *Automaton {
	if b.automata[height] == nil {
		b.automata[height] = newAutomaton(b.Top.rule, height, b.kernel)
	}
	return b.automata[height]
}

func newAutomaton(rule life.Rule, height int, kernel *Kernel) *Automaton {
	a := &Automaton{rule: rule, kernel: kernel, height: height, masks: new([1 << joinedHeight]Lanes)}
	a.all = a.NewLayer()
	for node := range 1 << (2 * height) {
		a.all[node] = AllLanes
	}
	return a
}

// Height is that of its halves.
func (a *Automaton) Height() int { return a.height }

// NewLayer returns an empty layer. Its length is a multiple of 64.
func (a *Automaton) NewLayer() []Lanes { return make([]Lanes, max(1<<(2*a.height), 64)) }

// All returns the layer with which a sweep starts. Do not change it.
func (a *Automaton) All() []Lanes { return a.all }

// A Variant is a value of a target column, and the lanes that have it.
type Variant struct {
	Value int
	Lanes Lanes
}

// Variants overwrites a list with the values that a target column has in some lane. Cell j
// lives in the lanes alive(bits[j]), or if bits[j] is -1, is that of the fixed column.
func Variants(list []Variant, fixed Column, bits []int, alive func(bit int) Lanes) []Variant {
	list = append(list[:0], Variant{Lanes: AllLanes})
	for j, bit := range bits {
		mayLive, mustLive := AllLanes, Lanes{}
		if bit >= 0 {
			mayLive = alive(bit)
			mustLive = mayLive
		} else if fixed.at(j) != life.Free {
			for i := range list {
				list[i].Value |= int(fixed.at(j)) << j
			}
			continue
		}
		n := len(list)
		list = append(list, list...)
		for i := range n {
			dead, live := &list[i], &list[n+i]
			live.Value |= 1 << j
			for w := range mayLive {
				dead.Lanes[w] &^= mustLive[w]
				live.Lanes[w] &= mayLive[w]
			}
		}
	}
	return slices.DeleteFunc(list, func(v Variant) bool { return v.Lanes == Lanes{} })
}

// Served returns the lanes whose half a seam serves, given the variants of each target column.
func (a *Automaton) Served(s Seam, columns [][]Variant) Lanes {
	if a.layers[0] == nil {
		a.layers = [2][]Lanes{a.NewLayer(), a.NewLayer()}
	}
	layer := a.all
	for x, variants := range columns {
		a.Cross(a.layers[x%2], layer, s, x, false, variants, 0)
		layer = a.layers[x%2]
	}
	return a.Meet(layer, layer)
}

// Allowed returns the lanes of those variants that a seam can give target column x at all.
func (a *Automaton) Allowed(s Seam, x int, variants []Variant) (lanes Lanes) {
	lists := a.edges(s, x, false)
	for i := range variants {
		if len(lists[variants[i].Value]) > 0 {
			for w, word := range &variants[i].Lanes {
				lanes[w] |= word
			}
		}
	}
	return lanes
}

// Cross sets out to the layer on the other side of target column x. That has the values of
// some variants, which must differ, each with some more live cells.
func (a *Automaton) Cross(out, in []Lanes, s Seam, x int, fromRight bool, variants []Variant, live int) {
	out, in = out[:len(a.all)], in[:len(a.all)]
	clear(out)
	if a.kernel.mix != nil && a.height <= joinedHeight && len(variants)*mixShare > 1<<a.height {
		a.mix(out, in, s, x, fromRight, variants, live)
		return
	}
	lists := a.edges(s, x, fromRight)
	for i := range variants {
		for _, edges := range lists[variants[i].Value|live] {
			a.kernel.spread(out, in, edges, &variants[i].Lanes)
		}
	}
}

// Meet returns the lanes in which two layers share a pair.
func (a *Automaton) Meet(left, right []Lanes) (lanes Lanes) {
	a.kernel.meet(&lanes, left, right[:len(left)])
	return lanes
}

// keyOf returns all that the edges of column x depend on.
func keyOf(s Seam, x int, fromRight bool) (direction, near, far int) {
	if fromRight {
		direction = 1
	}
	return direction, int(s.Near >> x & 7), int(s.Far >> x & 7)
}

func (a *Automaton) edges(s Seam, x int, fromRight bool) [][][]edge {
	direction, near, far := keyOf(s, x, fromRight)
	lists := &a.lists[direction][far<<3|near]
	if *lists == nil {
		if a.filed[direction] == nil {
			a.filed[direction] = a.file(fromRight)
		}
		*lists = a.gather(a.filed[direction], near, far)
	}
	return *lists
}

// cells returns the first n cells that three columns give.
func (a *Automaton) cells(left, middle, right, n int) (value int) {
	for j := range n {
		if a.rule.Cell(left>>j&7<<6 | middle>>j&7<<3 | right>>j&7) {
			value |= 1 << j
		}
	}
	return value
}

// file lists all the edges. Successive ones lead to different nodes, so that the
// kernel does not wait for its own stores.
func (a *Automaton) file(fromRight bool) [][64][]edge {
	h := a.height
	filed := make([][64][]edge, 1<<max(h-2, 0))
	for i := range 1 << (3 * h) {
		left, middle, right := i>>(2*h), i>>h&(1<<h-1), i&(1<<h-1)
		e := edge{uint16(left<<h | middle), uint16(middle<<h | right)}
		if fromRight {
			left, right = right, left
			e = edge{uint16(middle<<h | right), uint16(left<<h | middle)}
		}
		list := &filed[a.cells(left, middle, right, h-2)][left&3<<4|middle&3<<2|right&3]
		*list = append(*list, e)
	}
	return filed
}

// gather sorts the filed edges by the value that they give, under three cells of each row of a seam.
func (a *Automaton) gather(filed [][64][]edge, near, far int) [][][]edge {
	lists := make([][][]edge, 1<<a.height)
	for six := range 64 {
		column := func(i int) int { return six>>(4-2*i)&3<<2 | near>>i&1<<1 | far>>i&1 }
		first := a.cells(column(0), column(1), column(2), min(a.height, 2))
		for others := range filed {
			if edges := filed[others][six]; len(edges) > 0 {
				lists[others<<2|first] = append(lists[others<<2|first], edges)
			}
		}
	}
	for value, parts := range lists {
		if len(parts) > 1 && a.height <= joinedHeight {
			lists[value] = [][]edge{slices.Concat(parts...)}
		}
	}
	return lists
}

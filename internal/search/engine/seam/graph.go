package seam

import (
	"math/bits"

	"eden/life"
)

// A graph is the half's automaton, unrolled along one seam and trimmed: a trellis.
// Its paths are the predecessors that have the seam, when some target cells are
// left open. Layer x has a node for each pair of predecessor columns x and x+1 on
// some path. An edge from layer x to layer x+1 is filed under the values that it
// gives the open cells of target column x.
type graph struct {
	*Sweep
	layers []Set       // the nodes of each
	nodes  []int       // how many
	number [2][]uint16 // of each pair in two layers
	edges  [][][]edge  // by target column and value
	back   Set         // scratch
	tables *graphTables
}

// An edge joins nodes, by their numbers in their layers.
type edge = struct{ from, to uint16 }

// graphTables step one predecessor column between two others. They take whole
// columns of h+2 cells, which have the seam's near cell in bit h and far above.
type graphTables struct {
	spaced [1 << (MaxHeight + 2)]uint32 // a column with its bits three apart
	next   [1 << 15]uint8               // the three cells that five rows give
	// third[j][seam][ab] holds the columns c, with the given two seam cells, that
	// make target cell j alive if its three rows of a and b are ab.
	third [MaxHeight][4][64][2]uint64
}

func newGraphTables(rule life.Rule, h int) *graphTables {
	t := new(graphTables)
	for column := range t.spaced {
		for i := range h + 2 {
			t.spaced[column] |= uint32(column>>i&1) << (3 * i)
		}
	}
	for rows := range t.next {
		for i := range 3 {
			if rule.Cell(rows >> (3 * i) & 0o777) {
				t.next[rows] |= 1 << i
			}
		}
	}
	for j := range h {
		for ab := range uint(64) {
			for c := range uint(4) << h {
				if rule.Cell(int(ab<<3 | c>>(h-1-j)&7)) {
					t.third[j][c>>h][ab][c&(1<<h-1)/64] |= 1 << (c & (1<<h - 1) % 64)
				}
			}
		}
	}
	return t
}

func newGraph(sweep *Sweep, width int) *graph {
	g := &graph{Sweep: sweep, nodes: make([]int, width+1), edges: make([][][]edge, width), back: sweep.NewSet()}
	g.tables = newGraphTables(sweep.rule, sweep.height)
	for range width + 1 {
		g.layers = append(g.layers, sweep.NewSet())
	}
	for i := range g.number {
		g.number[i] = make([]uint16, 64*sweep.words)
	}
	return g
}

// trim finds the nodes, by a sweep from each side with the open cells free. It
// reports whether there are any.
func (g *graph) trim(seam Seam, targets []Column) bool {
	copy(g.layers[0], g.all)
	for x, target := range targets {
		g.Step(g.layers[x+1], g.layers[x], seam, x, target)
	}
	if g.layers[len(targets)].Empty() {
		return false
	}
	for x := len(targets) - 1; x >= 0; x-- {
		copy(g.back, g.layers[x+1])
		g.Transpose(g.back)
		g.CrossFrom(true, g.back, g.back, seam, x, targets[x])
		g.layers[x].Intersect(g.back)
	}
	return true
}

func (g *graph) numberLayer(x int) {
	number, n := g.number[x&1], 0
	for pair := range g.layers[x].All() {
		number[pair] = uint16(n)
		n++
	}
	g.nodes[x] = n
}

// link lists the edges of target column x, once layer x is numbered. value maps
// what an edge gives the whole column, cell j in bit h-1-j, to its list. Edges
// point toward layer x+1 unless they are reversed.
func (g *graph) link(seam Seam, x int, target Column, value []uint8, reversed bool) {
	g.numberLayer(x + 1)
	h, t, lists, number := uint(g.height)&7, g.tables, g.edges[x], g.number[(x+1)&1]
	for i := range lists {
		lists[i] = lists[i][:0]
	}
	pinned := func(x int) uint { return uint(seam.Near>>x&1 | seam.Far>>x&1<<1) }
	type check struct {
		table  *[64][2]uint64
		shift  uint
		invert uint64
	}
	checks := make([]check, 0, MaxHeight)
	for j := range g.height {
		if cell := target.at(j); cell != life.Free {
			checks = append(checks, check{&t.third[j][pinned(x+2)], h - 1 - uint(j), uint64(cell) - 1})
		}
	}
	thirds, from := t.spaced[pinned(x+2)<<h:], uint16(0)
	for i, w := range g.layers[x] {
		for ; w != 0; w, from = w&(w-1), from+1 {
			pair := uint(64*i + bits.TrailingZeros64(w))
			row := pair & (1<<h - 1) << h // where the pairs (b, c) start
			a, b := pair>>h|pinned(x)<<h, row>>h|pinned(x+1)<<h
			var allowed [2]uint64
			if h == 7 {
				allowed = [2]uint64(g.layers[x+1][row/64:])
			} else {
				allowed[0] = g.layers[x+1][row/64] >> (row % 64) & (1<<(1<<h) - 1)
			}
			for _, c := range checks {
				alive := &c.table[a>>(c.shift&7)&7<<3|b>>(c.shift&7)&7]
				allowed[0] &= alive[0] ^ c.invert
				allowed[1] &= alive[1] ^ c.invert
			}
			ab := t.spaced[a] | t.spaced[b]<<1
			for k, cs := range allowed {
				for ; cs != 0; cs &= cs - 1 {
					c := uint(64*k + bits.TrailingZeros64(cs))
					rows := ab | thirds[c]<<2
					cells := t.next[rows&0x7FFF] | t.next[rows>>9&0x7FFF]<<3 | t.next[rows>>18]<<6
					e := edge{from, number[row+c]}
					if reversed {
						e = edge{e.to, e.from}
					}
					list := &lists[value[cells]]
					*list = append(*list, e)
				}
			}
		}
	}
}

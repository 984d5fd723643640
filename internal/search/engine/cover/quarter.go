package cover

import (
	"slices"

	"eden/internal/search/engine/seam"
)

// A quarter sweeps the columns from one end of a half to its middle, for a block of
// 512 indices at a time. It keeps the layers behind each column, so the next block
// costs only the columns that differ.
type quarter struct {
	half                  *half
	right                 bool
	columns               []column // the outermost first
	indexBits, memberBits []int    // the state bits behind each, lowest first

	seam    seam.Seam
	block   int              // that the layers are for, or -1
	layers  [][][]seam.Lanes // for each depth and member
	shared  []seam.Lanes
	ignored seam.Set
}

// A column's varying cells are set by the lane, the block and the member.
type column struct {
	x                 int
	variants          []seam.Variant // with the block's and the member's cells dead
	any               []seam.Variant // every value, in every lane
	byBlock, byMember []cellBit
	seen              int // the bits of a block's number that show here or farther out
}

// A cellBit says that a bit of a number shows in a row.
type cellBit struct{ bit, row int }

// liveCells returns those that a number gives a column.
func liveCells(places []cellBit, number int) (value int) {
	for _, p := range places {
		value |= number >> p.bit & 1 << p.row
	}
	return value
}

// indexOrder orders a quarter's bits, given from the outermost, less its members'. The
// outermost are the lanes, and of the others the innermost change fastest.
func indexOrder(bits, members []int) []int {
	bits = slices.DeleteFunc(bits, func(bit int) bool { return slices.Contains(members, bit) })
	slices.Reverse(bits[min(len(bits), seam.LaneBits):])
	return bits
}

func newQuarter(h *half, middle int, right bool, indexBits, memberBits []int) *quarter {
	q := &quarter{half: h, right: right, indexBits: indexBits, memberBits: memberBits, shared: h.automaton.NewLayer()}
	q.layers = [][][]seam.Lanes{slices.Repeat([][]seam.Lanes{h.automaton.All()}, 1<<len(memberBits))}
	q.ignored = make(seam.Set, len(q.shared)/64)
	seen := 0
	for _, x := range h.columns(middle, right) {
		c := column{x: x}
		for row, bit := range h.bits[x] {
			if i := slices.Index(memberBits, bit); i >= 0 {
				c.byMember = append(c.byMember, cellBit{i, row})
			} else if i := slices.Index(indexBits, bit) - seam.LaneBits; i >= 0 {
				c.byBlock, seen = append(c.byBlock, cellBit{i, row}), seen|1<<i
			}
		}
		c.seen = seen
		var layers [][]seam.Lanes
		for range 1 << len(memberBits) {
			layers = append(layers, h.automaton.NewLayer())
		}
		q.columns, q.layers = append(q.columns, c), append(q.layers, layers)
	}
	return q
}

func (q *quarter) blocks() int { return 1 << max(len(q.indexBits)-seam.LaneBits, 0) }

func (q *quarter) enter() {
	for i := range q.columns {
		c := &q.columns[i]
		c.variants = q.half.variants(c.variants, c.x, q.half.automaton.Height(), func(bit int) (lanes seam.Lanes) {
			if i := slices.Index(q.indexBits, bit); i >= 0 && i < seam.LaneBits {
				lanes = lanePlanes[i]
			}
			return lanes
		})
		// Each of the column's bits is given a plane of its own, so every value shows in some lane.
		c.any = q.half.variants(c.any, c.x, q.half.automaton.Height(), func(bit int) seam.Lanes {
			return lanePlanes[slices.Index(q.half.bits[c.x], bit)]
		})
		for k := range c.any {
			c.any[k].Lanes = seam.AllLanes
		}
	}
}

func (q *quarter) pin(s seam.Seam) { q.seam, q.block = q.half.sweep.Own(s), -1 }

// sweep returns a layer for each member: the lanes of a block that reach each pair of
// middle columns. They last until the next call.
func (q *quarter) sweep(block int) [][]seam.Lanes {
	for depth := range q.columns {
		c := &q.columns[depth]
		if q.block >= 0 && (block^q.block)&c.seen == 0 {
			continue
		}
		for member, layer := range q.layers[depth+1] {
			live := liveCells(c.byBlock, block) | liveCells(c.byMember, member)
			q.half.automaton.Cross(layer, q.layers[depth][member], q.seam, c.x, q.right, c.variants, live)
		}
	}
	q.block = block
	return q.layers[len(q.columns)]
}

// bundle sets out[i*stride] to the lanes of a block all of whose members reach pair i.
func (q *quarter) bundle(out []seam.Lanes, stride, block int) {
	members := q.sweep(block)
	shared, last := members[0], len(members)-1
	for _, layer := range members[min(1, last):last] {
		q.half.kernel.intersect(q.shared, 1, shared, layer, q.ignored)
		shared = q.shared
	}
	q.half.kernel.intersect(out, stride, shared, members[last], q.ignored)
}

// reachable sets a set to the pairs of middle columns that the quarter can reach with any index at all.
func (q *quarter) reachable(set seam.Set) {
	clear(set)
	layer := q.layers[0][0]
	for depth := range q.columns {
		c, next := &q.columns[depth], q.layers[depth+1][0]
		q.half.automaton.Cross(next, layer, q.seam, c.x, q.right, c.any, 0)
		layer = next
	}
	q.half.kernel.intersect(q.shared, 1, layer, layer, set)
	q.block = -1
}

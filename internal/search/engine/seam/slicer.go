package seam

import (
	"math/bits"
	"slices"

	"eden/symmetry"
)

// LaneBits is the number of state bits that vary within a block.
const LaneBits = 9

// Lanes holds one bit for each state of a block.
type Lanes = [1 << LaneBits / 64]uint64

// AllLanes has every lane. Do not change it.
var AllLanes = lanesWhere(nil, 0)

// memoBytes bounds what a Slicer remembers of one layer. More would leave the cache.
const memoBytes = 1 << 20

// A Slicer finds all the states of a subcube whose half one seam serves.
//
// It builds the half's graph with the subcube's cells open, and sends a block
// of states through it at once: each node holds the Lanes that can reach it.
// The two ends run toward the middle, and a layer is remembered by the bits of
// the block's number that its end has seen, so outer layers are rarely redone.
type Slicer struct {
	half    *Half
	graph   *graph
	kernel  *Kernel
	open    symmetry.State
	columns []slicedColumn
	targets []Column // scratch
	full    []Lanes  // an outermost layer
}

// A slicedColumn is how one target column depends on the subcube.
type slicedColumn struct {
	value     []uint8 // the list of edges for each value of the column
	blockBits []int   // the high bits of a list's number, as bits of the block's number
	masks     []Lanes // for each value of its low bits, the lanes that have it
	seen      uint64  // the bits of the block's number in this column and those outside it
	keys      []uint64
	memo      []Lanes // for each key, the layer inside the column
}

// GraphSize says what a Slicer of the lowest n bits would cost. It returns the
// values that its columns can take, and about how many edges they have, in all.
func (h *Half) GraphSize(n int) (values, edges int) {
	for _, cells := range h.open {
		column := 1
		for _, cell := range cells {
			if cell.bit < n {
				column *= 2
			}
		}
		values += column
	}
	return values, values * 64 * h.words
}

// NewSlicer returns a slicer for subcubes in which the lowest n state bits vary.
// State i of a subcube is lane i%512 of block i/512.
func (b *Box) NewSlicer(half *Half, n int) *Slicer {
	s := &Slicer{half: half, graph: newGraph(half.Sweep, b.Width), kernel: b.kernel, targets: make([]Column, b.Width)}
	s.open = symmetry.LowBits(n)
	s.full = slices.Repeat([]Lanes{AllLanes}, 64*half.words)
	for x, cells := range half.open {
		var low, high []openCell
		for _, cell := range cells {
			if cell.bit < min(n, LaneBits) {
				low = append(low, cell)
			} else if cell.bit < n {
				high = append(high, openCell{cell.row, cell.bit - LaneBits})
			}
		}
		s.columns = append(s.columns, newSlicedColumn(low, high, half.height))
		s.graph.edges[x] = make([][]edge, 1<<(len(low)+len(high)))
	}
	for x := 1; x < b.Width/2; x++ {
		s.columns[x].seen |= s.columns[x-1].seen
	}
	for x := b.Width - 2; x >= b.Width/2; x-- {
		s.columns[x].seen |= s.columns[x+1].seen
	}
	return s
}

func newSlicedColumn(low, high []openCell, height int) slicedColumn {
	c := slicedColumn{value: make([]uint8, 256)}
	for cells := range c.value {
		for i, cell := range slices.Concat(low, high) {
			c.value[cells] |= uint8(cells>>(height-1-cell.row)&1) << i
		}
	}
	for value := range 1 << len(low) {
		c.masks = append(c.masks, lanesWhere(low, value))
	}
	for _, cell := range high {
		c.blockBits = append(c.blockBits, cell.bit)
		c.seen |= 1 << cell.bit
	}
	return c
}

// lanesWhere returns the lanes in which cell i has bit i of the value.
func lanesWhere(cells []openCell, value int) (lanes Lanes) {
	for w := range lanes {
		lanes[w] = ^uint64(0)
		for i, cell := range cells {
			dead := uint64(w>>max(cell.bit-6, 0)&1) - 1
			if cell.bit < 6 {
				dead = evenBits[cell.bit]
			}
			lanes[w] &= dead ^ -uint64(value>>i&1)
		}
	}
	return lanes
}

// Pin chooses the seam, and the subcube that holds the given state. If it
// returns false the seam serves no state there, and Served must not be called.
func (s *Slicer) Pin(seam Seam, state symmetry.State) bool {
	seam = s.half.Own(seam)
	for x := range s.targets {
		s.targets[x] = s.half.Column(x, state, s.open)
	}
	if !s.graph.trim(seam, s.targets) {
		return false
	}
	s.graph.numberLayer(0)
	for x := range s.columns {
		c := &s.columns[x]
		s.graph.link(seam, x, s.targets[x], c.value, x >= len(s.columns)/2)
		nodes := s.nodesInside(x)
		slots := min(1<<bits.OnesCount64(c.seen), 1<<(bits.Len(uint(memoBytes/64/nodes))-1))
		c.memo = slices.Grow(c.memo[:0], slots*nodes)[:slots*nodes]
		c.keys = slices.Grow(c.keys[:0], slots)[:slots]
		clear(c.keys)
	}
	return true
}

func (s *Slicer) nodesInside(x int) int {
	if x < len(s.columns)/2 {
		return s.graph.nodes[x+1]
	}
	return s.graph.nodes[x]
}

// Served sets out to the states of a block whose half the seam serves.
func (s *Slicer) Served(out *Lanes, block uint64) {
	middle := len(s.columns) / 2
	right := s.through(middle, 1, block)
	s.kernel.meet(out, right, s.through(middle-1, -1, block)[:len(right)])
}

// through returns the layer inside column x, coming from the end that lies outward of it.
func (s *Slicer) through(x, outward int, block uint64) []Lanes {
	if x < 0 || x == len(s.columns) {
		return s.full
	}
	c := &s.columns[x]
	var key uint64
	for rest, i := c.seen, 0; rest != 0; rest, i = rest&(rest-1), i+1 {
		key |= block >> bits.TrailingZeros64(rest) & 1 << i
	}
	slot, nodes := int(key)&(len(c.keys)-1), s.nodesInside(x)
	layer := c.memo[slot*nodes:][:nodes]
	if c.keys[slot] == key+1 {
		return layer
	}
	outer, high := s.through(x+outward, outward, block), 0
	for i, bit := range c.blockBits {
		high |= int(block>>bit&1) << i
	}
	clear(layer)
	for low := range c.masks {
		s.kernel.spread(layer, outer, s.graph.edges[x][high*len(c.masks)+low], &c.masks[low])
	}
	c.keys[slot] = key + 1
	return layer
}

// Package beam guesses a parent that is likely to have ancestors of its own.
//
// Nearly all the parents of a pattern are dense and ragged, and Gardens of Eden or not far
// from one. Those with a long past look like what a soup turns into. So a beam search
// sets the parent's cells one by one, row by row, and keeps the partial parents that
// would be least surprising in a soup. Those that agree in their last two rows have
// the same future, and only the best of them is kept (Viterbi's algorithm).
//
// It may miss every parent, so it proves nothing.
package beam

import (
	"math/bits"
	"math/rand/v2"

	"eden/life"
	"eden/symmetry"
)

// The tuning, measured on the problems of bench/ancestors -tuning.
const (
	soupSide = 256
	// OldestSoup is the age past which soups differ too little to matter.
	OldestSoup = 4
	// A context that is seen less often than this is judged mostly by its nearest cells.
	smoothing = 8
	// Live cells cost this much more than in a soup, so that all else being equal a parent is sparse.
	liveCost = nat / 5
	// The costs of live cells are shaken by about this much, for variety.
	noise = 0.3 * nat
	// width is about how many partial parents are kept. With a third as many, the solver
	// needs several times the conflicts to take a soup back.
	width = 1500
)

const (
	// Two rows and three cells must fit in a word, with two dead cells after each row.
	maxSide = (64-3)/2 - 2
	// maxCells keeps a search to a fraction of a second, and its links to 50 MB.
	maxCells = 1 << 12
)

// Suits reports whether Parent takes a target of this size.
func Suits(target *life.Pattern) bool {
	return min(target.Width(), target.Height()) <= maxSide && target.Width()*target.Height() <= maxCells
}

// A Search is what to look for.
type Search struct {
	Prior *Prior
	// Outside is what the cells around the box must turn into: Dead or Free.
	Outside life.Cell
	// Random, if not nil, varies the costs and the direction of the sweep.
	Random *rand.Rand
}

// Parent returns a parent within the target's box, or nil if it finds none.
func (s Search) Parent(target *life.Pattern) *life.Pattern {
	var turns []symmetry.Transform
	for _, t := range symmetry.Full.Transforms() {
		if turned := t.Pattern(target); turned.Width() <= min(turned.Height()+2, maxSide) {
			turns = append(turns, t)
		}
	}
	turn := turns[0]
	if s.Random != nil {
		turn = turns[s.Random.IntN(len(turns))]
	}
	turned := s.sweep(turn.Pattern(target))
	if turned == nil {
		return nil
	}
	parent := life.NewPattern(target.Width(), target.Height())
	for y := range parent.Height() {
		for x := range parent.Width() {
			parent.Set(x, y, turned.At(turn.Cell(x, y, parent.Width(), parent.Height())))
		}
	}
	return parent
}

// A partial is a parent up to some cell.
type partial struct {
	cells uint64 // the latest, with the last in bit 0
	cost  cost
	link  uint32 // twice the index of the partial that it extends, plus its last cell
}

// A sweep goes through the box as one long row, in which two dead cells follow each of
// the box's rows. So the block around cell i is the same offsets from i everywhere.
type sweep struct {
	Search
	target     *life.Pattern
	stride     int
	beam, next []partial
	slots      []int32 // a hash table of indices in next, plus one
}

func (s Search) sweep(target *life.Pattern) *life.Pattern {
	w := &sweep{Search: s, target: target, stride: target.Width() + 2, beam: []partial{{}},
		slots: make([]int32, 4<<bits.Len(width))}
	ahead := make([]*lookahead, (target.Height()+4)*w.stride+2) // by the middle of the block, from offset(8) on
	for i := range ahead {
		ahead[i] = s.Prior.lookahead(w.outside(i - w.offset(8)))
	}
	links := make([][]uint32, (target.Height()+2)*w.stride)
	for i := range links {
		var tables [9]*[512]cost
		for k := range tables {
			middle := i - w.offset(k)
			tables[k] = &ahead[middle+w.offset(8)][k][w.wanted(middle)]
		}
		w.extend(&tables, w.inside(i))
		if len(w.next) == 0 {
			return nil
		}
		links[i] = w.prune()
	}
	parent := life.NewPattern(target.Width(), target.Height())
	for i, at := len(links)-1, uint32(0); i >= 0; i, at = i-1, links[i][at]>>1 {
		if links[i][at]&1 != 0 {
			parent.Set(i%w.stride, i/w.stride, life.Alive)
		}
	}
	return parent
}

// offset is how far cell k of a block, row by row, lies after the middle.
func (w *sweep) offset(k int) int { return (k/3-1)*w.stride + k%3 - 1 }

func (w *sweep) inside(i int) bool {
	return i >= 0 && i%w.stride < w.target.Width() && i/w.stride < w.target.Height()
}

func (w *sweep) wanted(i int) life.Cell {
	if !w.inside(i) {
		return w.Outside
	}
	return w.target.At(i%w.stride, i/w.stride)
}

// outside has a bit for each cell of a block that is outside the box, the last in bit 0.
func (w *sweep) outside(middle int) (cells int) {
	for k := range 9 {
		cells <<= 1
		if !w.inside(middle + w.offset(k)) {
			cells++
		}
	}
	return cells
}

// extend fills next with the beam, one cell on. That is cell k of the block of table k.
func (w *sweep) extend(t *[9]*[512]cost, inside bool) {
	values, shake := uint64(1), cost(0)
	if inside {
		values = 2
		if w.Random != nil {
			shake = cost(noise * w.Random.NormFloat64())
		}
	}
	clear(w.slots)
	next, slots, cell := w.next[:0], w.slots, &w.Prior.cell
	above, twoAbove, hashed := (w.stride-2)&63, (2*w.stride-2)&63, bits.LeadingZeros64(uint64(len(slots)-1))&63
	for from, p := range w.beam {
		for value := range values {
			cells := p.cells<<1 | value
			a, b, c := cells&7, cells>>above&31, cells>>twoAbove&31
			added := t[0][a&1] + t[1][a&3] + t[2][a] +
				t[3][b&7<<1|a&1] + t[4][b>>1&7<<2|a&3] + t[5][b>>2<<3|a] +
				t[6][c&7<<4|b&7<<1|a&1] + t[7][c>>1&7<<5|b>>1&7<<2|a&3] + t[8][c>>2<<6|b>>2<<3|a]
			if added > never/2 {
				continue
			} else if inside {
				added += cell[a|b<<3|c<<8] + shake*cost(value)
			}
			longer := partial{cells & (16<<twoAbove - 1), p.cost + added, uint32(from)<<1 | uint32(value)}
			if slot := &slots[longer.cells*0x9e3779b97f4a7c15>>hashed]; *slot == 0 || next[*slot-1].cells != longer.cells {
				next = append(next, longer)
				*slot = int32(len(next))
			} else if twin := &next[*slot-1]; longer.cost < twin.cost {
				*twin = longer
			}
		}
	}
	w.next = next
}

// prune makes the cheapest of next the beam, and returns their links.
func (w *sweep) prune() []uint32 {
	const binSize = nat / 8
	least := w.next[0].cost
	for _, p := range w.next {
		least = min(least, p.cost)
	}
	var bins [256]int
	bin := func(p partial) uint8 { return uint8(min(uint32(p.cost-least)/binSize, 255)) }
	for _, p := range w.next {
		bins[bin(p)]++
	}
	last, size := 0, bins[0]
	for ; size < width && last < 255; size += bins[last] {
		last++
	}
	kept := 0
	for _, p := range w.next {
		w.next[kept] = p
		if int(bin(p)) <= last {
			kept++
		}
	}
	w.beam, w.next = w.next[:min(kept, 2*width)], w.beam
	links := make([]uint32, len(w.beam))
	for i, p := range w.beam {
		links[i] = p.link
	}
	return links
}

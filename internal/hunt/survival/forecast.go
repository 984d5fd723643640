package survival

import (
	"math/bits"
	"math/rand/v2"

	"eden/internal/sweep"
	"eden/life"
)

// A forecast gives a set's score after each of the 2^rows next columns at once.
// It counts a successor once for each entry that leads to it, and takes its
// chance to be that of its upper rows times that of its lower ones. Then the
// halves of the column meet only in two cells of the predecessor's next column:
//
//	a b d     c      upper[a, b, top side][c][k]
//	a b d     c
//	a b k     c
//	a b k     e      forecast[c, e] = the sum, over all entries and the
//	a b d     e                       four values of k, of upper * lower
//	a b d     e      lower[a, b, bottom side][e][k]
//
// That is a product of matrices, whose tables are small at any height.

// A block is eight half columns of a table's row, for each value of k.
type block [4][8]float32

// A half is the table for the upper or the lower cells of a column.
type half struct {
	cells  int
	blocks int     // in a row
	table  []block // by rows of the body, side, and block
}

// A term is an entry's two rows, as indexes of their first blocks.
type term struct{ upper, lower uint32 }

func (m *Model) halves(a *sweep.Automaton, f field) (upper, lower half) {
	below := m.rows / 2
	above := m.rows - below
	shared, last := f.mean(below-1, below+1), f.mean(0, below+1)
	for body := range last {
		last[body] /= shared[body>>(2*(below-1))]
	}
	return m.half(a, above, f.mean(0, above+1), false), m.half(a, below, last, true)
}

// half tabulates the first cells of a column, given the chances of the rows that
// they touch. The last cells are those, flipped.
func (m *Model) half(whole *sweep.Automaton, cells int, chances []float32, flip bool) half {
	a := whole.WithHeight(cells + 1)
	h := half{cells: cells, blocks: max(1, 1<<cells/8)}
	h.table = make([]block, len(chances)*16*h.blocks)
	factors := m.sideFactors(a)
	inner := make([]uint16, 2<<cells)
	for body := range uint32(len(chances)) {
		a.Inner(body, inner)
		at := body
		if flip {
			at = sweep.Flip(body, cells+1)
		}
		rows := h.table[int(at)*16*h.blocks:][:16*h.blocks]
		for d, rest := range inner {
			chance := chances[sweep.Successor(body, d)]
			for cell := range uint16(2) {
				c, k := rest<<1|cell, d>>(cells-1)
				if flip {
					c, k = bits.Reverse16(c)>>(16-cells), k>>1|k&1<<1
				}
				for side, factor := range &factors[body&15][d&3][cell] {
					rows[side*h.blocks+int(c/8)][k&3][c%8] += chance * factor
				}
			}
		}
	}
	return h
}

// sideFactors gives the factor of the top side that follows, by the first rows
// of the body and of the next column, the top cell, and the side before.
func (m *Model) sideFactors(a *sweep.Automaton) (factors [16][4][2][16]float32) {
	for body := range uint32(16) {
		for d := range 4 {
			for cell := range life.Free {
				for side := range uint32(16) {
					factors[body][d][cell][side] = m.top[sweep.Successor(body, d)<<4|a.TopAfter(side, body, d, cell)]
				}
			}
		}
	}
	return factors
}

// A Forecaster holds one thread's scratch space.
type Forecaster struct {
	terms  []term
	scores []float32
}

// Forecast returns the scores to expect of a set, by the live cells of the next
// column. A column that leaves a frontier never gets zero, unless the set is
// longer than limit: then only about so many of its entries are read.
func (f *Forecaster) Forecast(m *Model, set sweep.Set, limit int, r *rand.Rand) []float32 {
	upper, lower := &m.upper, &m.lower
	stride := 1 + max(len(set)-1, 0)/limit
	mask, low := uint32(1)<<(2*upper.cells+2)-1, 2*(upper.cells-1)
	f.terms = f.terms[:0]
	for i := 0; i < len(set); i += stride {
		e := set[i]
		if stride > 1 {
			e = set[min(i+r.IntN(stride), len(set)-1)]
		}
		top, bottom := sweep.Sides(e.Fringes)
		f.terms = append(f.terms, term{
			upper: (e.Body&mask<<4 | top) * uint32(upper.blocks),
			lower: (e.Body>>low<<4 | bottom) * uint32(lower.blocks),
		})
	}
	width := 8 * upper.blocks
	if size := width * 8 * lower.blocks; len(f.scores) != size {
		f.scores = make([]float32, size)
	}
	clear(f.scores)
	// The terms go in batches, whose rows stay in the cache for all their blocks.
	for terms := f.terms; len(terms) > 0; terms = terms[min(batch, len(terms)):] {
		for i := range lower.blocks {
			for j := range upper.blocks {
				m.kernel.multiply(f.scores[8*(i*width+j):], width, upper.table[j:], lower.table[i:], terms[:min(batch, len(terms))])
			}
		}
	}
	scores := f.scores[:1<<m.rows]
	if upper.cells < 3 || stride > 1 {
		for c := range scores {
			scores[c] = float32(stride) * f.scores[c>>upper.cells*width+c&(1<<upper.cells-1)]
		}
	}
	return scores
}

const batch = 48

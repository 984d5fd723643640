package cover

import (
	"slices"

	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// A half numbers the tops, or the bottoms, of a tile. Those that differ only
// at their outer corners are the members of one bundle, and a half's number is
// its bundle's, followed by memberBits more.
//
//	columns   0 1 2 3 | 4 5 6 7 8
//	outer row m . . . | . . . . m      m  tells members apart
//	          . . . . | . . . . .      .  tells bundles apart
//	          . . . . | . . . . .      #  is fixed in the tile
//	          # # # # | # # # # #
//	          left      right quarter
type half struct {
	sweep     *seam.Half
	automaton *seam.Automaton
	kernel    kernel
	bits      [][]int // by column and row: the state bit of each cell that varies in a tile, or -1
	mirrored  bool    // its bits show in both quarters

	left, right            *quarter
	bundleBits, memberBits int
	order                  []int // the state bit behind each bit of a half's number

	first symmetry.State // of the tile
	fixed []seam.Column  // in that state
}

func newHalf(p *plan.Plan, box *seam.Box, sweep *seam.Half, kernel kernel) *half {
	h := &half{sweep: sweep, automaton: box.Automaton(sweep.Rows), kernel: kernel, bits: sweep.TileBits(p.TileBits)}
	cells := 0
	for _, bit := range slices.Concat(h.bits...) {
		cells += oneIf(bit >= 0)
	}
	h.mirrored = len(h.bitsOf(h.columns(0, true))) < cells
	if h.mirrored {
		h.cutMirrored()
	} else {
		h.cutProduct(cells)
	}
	h.bundleBits = len(h.order) - h.memberBits
	return h
}

// columns lists those on one side of a middle, the outermost first.
func (h *half) columns(middle int, right bool) (xs []int) {
	for x := range h.bits {
		if x >= middle == right {
			xs = append(xs, x)
		}
	}
	if right {
		slices.Reverse(xs)
	}
	return xs
}

// bitsOf lists the bits that show in some columns, those of the outer rows first.
func (h *half) bitsOf(xs []int) (bits []int) {
	for _, x := range xs {
		for _, bit := range slices.Backward(h.bits[x]) {
			if bit >= 0 && !slices.Contains(bits, bit) {
				bits = append(bits, bit)
			}
		}
	}
	return bits
}

// cutMirrored gives both quarters one index, which is the half's number.
func (h *half) cutMirrored() {
	middle := len(h.bits) / 2
	h.order = indexOrder(h.bitsOf(h.columns(middle, true)), nil)
	h.left, h.right = newQuarter(h, middle, false, h.order, nil), newQuarter(h, middle, true, h.order, nil)
}

// cutProduct cuts a half where it balances, but leaves the right quarter enough
// to fill a row. A row's bits are the lowest of a bundle's number, and the left quarter's come next.
func (h *half) cutProduct(cells int) {
	members := memberBitsFor(cells, h.automaton.Height())
	middle := 0
	for ; middle < len(h.bits); middle++ {
		left := len(h.bitsOf(h.columns(middle+1, false)))
		right := cells - left - (members+1)/2
		if 2*left > cells || right < rowBits || right < wideBits && middle >= leastBundledColumns {
			break
		}
	}
	leftMembers := h.corner(h.columns(middle, false), members/2)
	rightMembers := h.corner(h.columns(middle, true), (members+1)/2)
	if middle < leastBundledColumns && cells-len(rightMembers) <= maxBundleBits {
		leftMembers = nil
	}
	left := indexOrder(h.bitsOf(h.columns(middle, false)), leftMembers)
	right := indexOrder(h.bitsOf(h.columns(middle, true)), rightMembers)
	h.left, h.right = newQuarter(h, middle, false, left, leftMembers), newQuarter(h, middle, true, right, rightMembers)
	inRow := min(len(right), rowBits)
	h.order = slices.Concat(rightMembers, leftMembers, right[:inRow], left, right[inRow:])
	h.memberBits = len(leftMembers) + len(rightMembers)
}

// corner returns the n bits of a quarter's columns that sway a seam least.
func (h *half) corner(xs []int, n int) []int {
	bits, sway := h.bitsOf(xs), map[int]int{}
	for depth, x := range xs {
		for row, bit := range h.bits[x] {
			sway[bit] = depthSway*depth - rowSway*row
		}
	}
	slices.SortStableFunc(bits, func(a, b int) int { return sway[a] - sway[b] })
	return bits[:min(n, len(bits))]
}

// enter turns to the tile with a given first state.
func (h *half) enter(first symmetry.State) {
	h.first, h.fixed = first, h.fixed[:0]
	for x := range h.bits {
		h.fixed = append(h.fixed, h.sweep.Column(x, first, symmetry.State{}))
	}
	h.left.enter()
	h.right.enter()
}

// state returns the bits of the half with a given number.
func (h *half) state(number uint32) (state symmetry.State) {
	for i, bit := range h.order {
		state.Lo |= uint64(number>>i&1) << bit
	}
	return state
}

// serves reports whether a seam serves the half with a given number.
func (h *half) serves(s seam.Seam, number uint32) bool {
	return h.sweep.Serves(s, h.first.Or(h.state(number)))
}

// variants lists the values of the first rows of column x. alive gives the lanes in which a bit is 1.
func (h *half) variants(list []seam.Variant, x, rows int, alive func(bit int) seam.Lanes) []seam.Variant {
	return seam.Variants(list, h.fixed[x], h.bits[x][:rows], alive)
}

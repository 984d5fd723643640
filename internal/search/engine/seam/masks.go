package seam

import (
	"math/bits"

	"eden/life"
)

// Masks are all that a kernel knows of the rule. A mask holds the pairs of columns
// (a, b) that give one target cell, which lies under b, its value. It is chosen by
// that value and by the rest of the cell's neighbourhood: the cells of the next
// column c, and those of the seam.
//
//	cell 0       cell 1       cell j
//	a b c        a b c        a b c      Of c's cells, the top one
//	n n n        a b c        a b c      is the lowest bit of the
//	f f f        n n n        a b c      mask's number.
//
// A mask depends on at most three cells of a, so at most eight of its vectors differ.
// Only those are kept, and so the table stays in the cache. The kernels in asm/ know
// this layout.
const (
	cellValues  = 3 // dead, alive and free
	secondMasks = cellValues * 64 * 2
	innerMasks  = secondMasks + cellValues*8*4
)

// firstMask numbers the first of the 2 masks of cell 0, given three cells of each row of the seam.
func firstMask(cell life.Cell, near, far uint64) uint64 { return (uint64(cell)<<6 | far<<3 | near) * 2 }

// secondMask numbers the first of the 4 masks of cell 1.
func secondMask(cell life.Cell, near uint64) uint64 { return secondMasks + (uint64(cell)<<3|near)*4 }

// innerMask numbers the first of the 8 masks of a later cell.
func innerMask(cell life.Cell, j int) uint64 {
	return innerMasks + (uint64(j-2)*cellValues+uint64(cell))*8
}

// newMasks returns the table for halves of height h, and vectors of 2^vectorBits pairs.
func newMasks(rule life.Rule, h, vectorBits int) []uint64 {
	words := min(8, 1<<(2*h-vectorBits)) << (vectorBits - 6) // of a mask
	masks := make([]uint64, int(innerMask(0, h))*words)
	var next [512]uint64
	for neighbourhood := range next {
		if rule.Cell(neighbourhood) {
			next[neighbourhood] = 1
		}
	}
	cells := make([][]uint8, h)
	for j := range cells {
		cells[j] = freeCells(h, vectorBits, j, 64*words)
	}
	// fill makes the masks of cell j, given the cells of its neighbourhood that are in the seam.
	fill := func(j int, pinned uint64, number func(life.Cell) uint64) {
		for c := range uint64(2) << min(j, 2) {
			mask := func(cell life.Cell) []uint64 { return masks[int(number(cell)+c)*words:][:words] }
			dead, alive, free := mask(life.Dead), mask(life.Alive), mask(life.Free)
			for i := range alive {
				for bit, ab := range cells[j][64*i:][:64] {
					alive[i] |= next[(pinned|uint64(ab)|c<<6)&0o777] << bit
				}
				dead[i], free[i] = ^alive[i], ^uint64(0)
			}
		}
	}
	spaced := func(row uint64) uint64 { return row&1 | row&2<<2 | row&4<<4 }
	for near := range uint64(8) {
		for far := range uint64(8) {
			fill(0, spaced(near)<<1|spaced(far)<<2, func(cell life.Cell) uint64 { return firstMask(cell, near, far) })
		}
		fill(1, spaced(near)<<2, func(cell life.Cell) uint64 { return secondMask(cell, near) })
	}
	for j := 2; j < h; j++ {
		fill(j, 0, func(cell life.Cell) uint64 { return innerMask(cell, j) })
	}
	return masks
}

// freeCells returns, for each of a mask's n bits, the cells of a and of b that
// target cell j sees there: three bits for each column.
func freeCells(h, vectorBits, j, n int) []uint8 {
	window := uint(7<<(h-1-j)) & (1<<h - 1)
	skip := bits.TrailingZeros(window << h >> vectorBits) // the low bits of a vector's number that do not matter
	cells := make([]uint8, n)
	for i := range uint(n) {
		pair := i>>vectorBits<<skip<<vectorBits | i&(1<<vectorBits-1)
		cells[i] = uint8(pair>>h&window>>(h-1-j) | pair&window>>(h-1-j)<<3)
	}
	return cells
}

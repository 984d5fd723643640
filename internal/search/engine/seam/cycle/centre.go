package cycle

import "eden/life"

// An End is the 2x2 cells of an arm at the centre of the box. In a box of odd
// side, four ends overlap to make the neighbourhood of the centre cell. Here
// are the bits of the first arm's end in it, then those of the third's:
//
//	0 2 .      . . .      Bit 3 is the middle. Opposite ends cover
//	1 3 .      . 3 1      all but two cells, which are the
//	. . .      . 2 0      diagonals, or bits 0, of the other two ends.
type End uint8

// Ends is the number of values of an End.
const Ends = 16

// Diagonal returns the one cell that no other end holds.
func (e End) Diagonal() int { return int(e & 1) }

// A Centre says which cycles give the centre cell one value. It is indexed by the
// first end, the third end, the fourth's diagonal and the second's diagonal. Each
// entry is all ones or all zeros, to serve as a mask.
type Centre [Ends][Ends][2][2]uint64

// Centres returns the Centre of each life.Cell. A box of even side has no centre
// cell, which is as good as a free one.
func Centres(rule life.Rule) *[3]Centre {
	c := new([3]Centre)
	for i := range Ends * Ends * 4 {
		first, third, fourth, second := i>>6, i>>2&15, i>>1&1, i&1
		top := first&1 | first>>2&1<<1 | second<<2
		middle := first>>1&1 | first>>3<<1 | third>>1&1<<2
		bottom := fourth | third>>2&1<<1 | third&1<<2
		cell := life.Dead
		if rule.Cell(top | middle<<3 | bottom<<6) {
			cell = life.Alive
		}
		c[cell][first][third][fourth][second], c[life.Free][first][third][fourth][second] = ^uint64(0), ^uint64(0)
	}
	return c
}

// Fits reports whether a cycle with these ends gives the centre cell its value.
func (c *Centre) Fits(first, second, third, fourth End) bool {
	return c[first][third][fourth.Diagonal()][second.Diagonal()] != 0
}

package cycle

import "eden/life"

// An End is the 2x2 cells of an arm at the centre of the box. In a box of odd side, four ends
// overlap to make the neighbourhood of the centre cell, and each is the one before, turned:
//
//	first    second   third    fourth
//	D A .    . B D    . . .    . . .      D  bit 0, the diagonal, which no other end holds
//	B M .    . M A    . M B    A M .      B  bit 1, which the end before holds too
//	. . .    . . .    . A D    D B .      A  bit 2, which the end after holds too
//	                                      M  bit 3, the middle
type End uint8

// Ends is the number of values of an End.
const Ends = 16

// NewEnd returns the end that has four cells, each 0 or 1.
func NewEnd(diagonal, before, after, middle int) End {
	return End(diagonal | before<<1 | after<<2 | middle<<3)
}

// Diagonal returns the one cell that no other end holds.
func (e End) Diagonal() int { return int(e & 1) }

// Before returns the cell that it shares with the end before it.
func (e End) Before() int { return int(e >> 1 & 1) }

// After returns the cell that it shares with the end after it.
func (e End) After() int { return int(e >> 2 & 1) }

// Middle returns the cell that all four ends hold.
func (e End) Middle() int { return int(e >> 3 & 1) }

// A Centre says which cycles give the centre cell one value. It is indexed by the
// first end, the third end, the fourth's diagonal and the second's diagonal. Each
// entry is all ones or all zeros, to serve as a mask.
type Centre [Ends][Ends][2][2]uint64

// Centres returns the Centre of each life.Cell. A box of even side has no centre
// cell, which is as good as a free one.
func Centres(rule life.Rule) *[3]Centre {
	c := new([3]Centre)
	for first := range End(Ends) {
		for third := range End(Ends) {
			for diagonals := range 4 {
				fourth, second := diagonals/2, diagonals%2
				top := first.Diagonal() | first.After()<<1 | second<<2
				middle := first.Before() | first.Middle()<<1 | third.Before()<<2
				bottom := fourth | third.After()<<1 | third.Diagonal()<<2
				cell := life.Dead
				if rule.Cell(top | middle<<3 | bottom<<6) {
					cell = life.Alive
				}
				c[cell][first][third][fourth][second] = ^uint64(0)
				c[life.Free][first][third][fourth][second] = ^uint64(0)
			}
		}
	}
	return c
}

// Fits reports whether a cycle with these ends gives the centre cell its value.
func (c *Centre) Fits(first, second, third, fourth End) bool {
	return c[first][third][fourth.Diagonal()][second.Diagonal()] != 0
}

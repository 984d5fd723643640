package life

import "math/bits"

// A Rule maps a 3x3 block to a cell, and treats all rotations and reflections of
// the block alike. Two rules that ParseRule returns are equal just if they act alike.
//
// Bit n of Birth says that a dead cell with n live neighbours comes alive, wherever
// they lie, and bit n of Survival that a live one stays so. That is all there is to
// an outer-totalistic rule. A non-totalistic one, such as B3/S2-i34q, also has counts
// at which only some arrangements give life. Those are not in the two fields, so
// apply a rule with Cell, and store it as its String.
type Rule struct {
	Birth, Survival uint16

	// some has a bit for each arrangement that gives life while others of its count
	// do not, for a dead cell and for a live one.
	some [2]uint64
}

// Conway is the Game of Life, B3/S23.
var Conway = Rule{Birth: 1 << 3, Survival: 1<<2 | 1<<3}

// middle is the middle cell of a 3x3 block.
const middle = 1 << 4

// Cell reports whether the middle of a 3x3 block is alive one generation later.
// Bit 3y+x of the block is its cell (x, y). A rule treats all directions alike,
// so the block may as well be given column by column.
func (r Rule) Cell(block int) bool {
	ring := block & 0o777 &^ middle
	counts, some := r.Birth, r.some[0]
	if block&middle != 0 {
		counts, some = r.Survival, r.some[1]
	}
	return (uint64(counts)>>bits.OnesCount(uint(ring))|some>>arrangementOf[ring])&1 != 0
}

// Next reports whether a cell with so many live neighbours is alive one generation
// later, wherever they lie. Unless the rule is OuterTotalistic, false does not mean
// that the cell is dead: ask Cell.
func (r Rule) Next(alive bool, neighbours int) bool {
	if alive {
		return r.Survival>>uint(neighbours)&1 != 0
	}
	return r.Birth>>uint(neighbours)&1 != 0
}

// OuterTotalistic reports whether only the number of a cell's live neighbours
// matters, and never where they lie.
func (r Rule) OuterTotalistic() bool { return r.some == [2]uint64{} }

// gollyInverts says how Golly stores the patterns of a rule with B0, whose background it cannot hold alive.
func (r Rule) gollyInverts() string {
	if r.Cell(0o777) {
		return "Golly swaps live and dead cells in a rule with B0 and S8"
	}
	return "Golly swaps live and dead cells in every odd generation of a rule with B0"
}

// String writes the rule in Golly's canonical form, as B3/S23 or B3/S2-i34q.
func (r Rule) String() string {
	return "B" + formatConditions(r.Birth, r.some[0]) + "/S" + formatConditions(r.Survival, r.some[1])
}

// Package sweep decides exactly, a column at a time, whether a pattern of small
// height has a predecessor. It is the subset construction on the rule's de
// Bruijn automaton.
//
// A frontier is two neighbouring columns of a predecessor, an older and a
// newer. A column of the pattern takes the frontier (a, b) to each (b, d) for
// which a, b and d evolve into that column. The columns so far leave a set of
// frontiers, and the pattern is a Garden of Eden if that set is empty.
//
//	a b d
//	f f f           the fringe: the two rows beyond the pattern
//	o o o     O
//	o o o  -> .     the body: the rows level with it
//	o o o     O
//	f f f
//
// A fringe cell touches only one row of the pattern, so frontiers tend to come in
// families that share a body. A set lists bodies, each with a bitmap of its 16
// possible fringes, and one operation on a word moves the whole family.
package sweep

import (
	"math/bits"

	"eden/life"
)

// MaxHeight is the most rows that a pattern may have.
const MaxHeight = 11

// A Column is one column of a pattern. Bit y is row y. A cell that is neither
// live nor free is dead, and none may be both.
type Column struct{ Live, Free uint16 }

// An Entry is the frontiers of a set that share a body.
type Entry struct {
	// Body has row y of the older column in bit 2y, and of the newer in bit 2y+1.
	Body uint32
	// Fringes has bit 4*older+newer set for each fringe, where a column's two fringe
	// cells count as top+2*bottom.
	Fringes uint32
}

// A Set is frontiers, in no order. No body is listed twice, or without a fringe.
type Set []Entry

const (
	allFringes = 0xffff
	olderBits  = 0x55555555
)

// Frontiers counts the set's frontiers.
func (s Set) Frontiers() (n int) {
	for _, e := range s {
		n += bits.OnesCount32(e.Fringes)
	}
	return n
}

// Turned swaps the older column with the newer. A sweep from the right gives
// the frontiers that a sweep from the left must meet, turned.
func (e Entry) Turned() Entry {
	r := e.Fringes
	t := (r ^ r>>3) & 0x0a0a
	r ^= t | t<<3
	t = (r ^ r>>6) & 0x00cc
	return Entry{e.Body&olderBits<<1 | e.Body>>1&olderBits, r ^ (t | t<<6)}
}

// Successor returns the body that follows one when d is the next column.
func Successor(body uint32, d int) uint32 { return body>>1&olderBits | asNewer[d] }

// asNewer spreads a column over the odd bits.
var asNewer = func() (table [1 << MaxHeight]uint32) {
	for d := 1; d < len(table); d++ {
		table[d] = table[d>>1]<<2 | uint32(d&1)<<1
	}
	return table
}()

// Columns cuts up a pattern that is at most MaxHeight high.
func Columns(p *life.Pattern) []Column {
	columns := make([]Column, p.Width())
	for x := range columns {
		for y := range p.Height() {
			switch p.At(x, y) {
			case life.Alive:
				columns[x].Live |= 1 << y
			case life.Free:
				columns[x].Free |= 1 << y
			}
		}
	}
	return columns
}

// Pattern joins columns of the given height.
func Pattern(columns []Column, height int) *life.Pattern {
	p := life.NewPattern(len(columns), height)
	for x, c := range columns {
		for y := range height {
			p.Set(x, y, c.cell(y))
		}
	}
	return p
}

func (c Column) cell(y int) life.Cell {
	switch {
	case c.Free>>y&1 != 0:
		return life.Free
	case c.Live>>y&1 != 0:
		return life.Alive
	}
	return life.Dead
}

// Flip turns the first rows of a body upside down, and drops the others.
func Flip(body uint32, rows int) uint32 {
	return Entry{Body: bits.Reverse32(body) >> (32 - 2*rows)}.Turned().Body
}

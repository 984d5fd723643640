package cdcl

import "math/bits"

// Arity is how many literals a table has.
const Arity = 10

// A state is what is known of a table's literals, as a number in base 3. Literal i has
// the digit for 3^i, which is 0 while it is open.
type state uint16

const (
	trueDigit, falseDigit = 1, 2
	states                = 59049 // 3^Arity
)

var powers = [Arity]state{1, 3, 9, 27, 81, 243, 729, 2187, 6561, 19683}

// A valueSet has a bit for each value of each of a table's literals, or is impossible.
//
//	 31                 19        18             1         0
//	| impossible | . . | 9 false | 9 true | . . | 0 false | 0 true |
type valueSet uint32

const impossible valueSet = 1 << 31

func trueAt(i int) valueSet  { return 1 << (2 * i) }
func falseAt(i int) valueSet { return 2 << (2 * i) }

// first returns the place of the first value's literal, and a sign of 1 if the value is false.
func (v valueSet) first() (i int, sign lit) {
	bit := bits.TrailingZeros32(uint32(v))
	return bit >> 1, lit(bit & 1)
}

// rest returns the set without its first value.
func (v valueSet) rest() valueSet { return v & (v - 1) }

// opposite exchanges true and false.
func (v valueSet) opposite() valueSet {
	const trues = 0x55555
	return v>>1&trues | v&trues<<1
}

// A Relation says which values the literals of a table may have together.
// Any number of solvers may share it.
type Relation struct {
	// Both arrays take any state as an index, which spares the checks of bounds.
	forced [1 << 16]valueSet // what the open literals must be
	broken [1 << 16]uint8    // 1 if no allowed row is left
}

// NewRelation returns the relation of the rows that allows accepts, in which bit i is
// the value of literal i. Each literal must take both values in some of them.
func NewRelation(allows func(row int) bool) *Relation {
	r := new(Relation)
	var possible [states]valueSet // the values in the rows that are left
	// Each state is filled after the two that give its highest open literal a value.
	var fill func(i int, known, highest state, row int, given valueSet)
	fill = func(i int, known, highest state, row int, given valueSet) {
		if i >= 0 {
			fill(i-1, known+trueDigit*powers[i], highest, row|1<<i, given|trueAt(i))
			fill(i-1, known+falseDigit*powers[i], highest, row, given|falseAt(i))
			fill(i-1, known, max(highest, powers[i]), row, given)
			return
		}
		var left valueSet
		if highest > 0 {
			left = possible[known+trueDigit*highest] | possible[known+falseDigit*highest]
		} else if allows(row) {
			left = given
		}
		possible[known] = left
		r.forced[known] = left &^ left.opposite() &^ given
		if left == 0 {
			r.forced[known], r.broken[known] = impossible, 1
		}
	}
	fill(Arity-1, 0, 0, 0, 0)
	return r
}

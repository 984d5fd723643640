package cdcl

// Arity is how many literals a table has.
const Arity = 10

// A table's state has a digit in base 3 for each of its literals.
const (
	isTrue, isFalse = 1, 2 // 0 is open
	states          = 59049
)

var weights = [Arity]uint16{1, 3, 9, 27, 81, 243, 729, 2187, 6561, 19683}

// A Relation says which values the literals of a table may have together.
// Any number of solvers may share it.
type Relation struct {
	// forced has, by state, bit 2i if the open literal i must be true, and 2i+1 if it must
	// be false. Both arrays take any uint16, which spares the checks of bounds.
	forced [1 << 16]uint32
	broken [1 << 16]uint8 // 1 if no allowed row is left
}

// impossible stands in forced for a state that is broken.
const impossible = 1 << 31

// NewRelation returns the relation of the rows that allows accepts, in which bit i is
// the value of literal i. Each literal must take both values in some of them.
func NewRelation(allows func(row int) bool) *Relation {
	r := new(Relation)
	var possible [states]uint32 // as forced, the values in the rows that are left
	// Each state is filled after the two that give its highest open literal a value.
	var fill func(i int, state, highest uint16, row int, given uint32)
	fill = func(i int, state, highest uint16, row int, given uint32) {
		if i >= 0 {
			fill(i-1, state+isTrue*weights[i], highest, row|1<<i, given|1<<(2*i))
			fill(i-1, state+isFalse*weights[i], highest, row, given|2<<(2*i))
			fill(i-1, state, max(highest, weights[i]), row, given)
			return
		}
		var left uint32
		if highest > 0 {
			left = possible[state+isTrue*highest] | possible[state+isFalse*highest]
		} else if allows(row) {
			left = given
		}
		const even = 0x55555
		opposite := left>>1&even | left&even<<1
		if possible[state], r.forced[state] = left, left&^opposite&^given; left == 0 {
			r.forced[state], r.broken[state] = impossible, 1
		}
	}
	fill(Arity-1, 0, 0, 0, 0)
	return r
}

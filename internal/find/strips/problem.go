// Package strips maximises the sum of the gains of some bits under local constraints that
// lie on a grid, and proves the maximum.
//
// The variables are numbered row by row. The constraints are dealt by column
// into vertical strips, each narrow enough to be solved exactly, as a decision
// diagram. Neighbouring strips share the variables along their border:
//
//	strip 0      strip 1      strip 2
//	a a a a # # b b b # # c c c c        # shared
//	a a a a # # b b b # # c c c c
//	a a a a # # b b b # # c c c c
//
// Each small window on a border is a link, with a price for each way to fill
// it, which one strip earns and the other pays. In a true solution the strips
// agree and the prices cancel, so for any prices the sum of the strips' own
// maxima is an upper bound. Tuning the prices lowers that bound (prices.go).
//
// Every arc of a diagram then has a waste: how far taking it puts its strip
// below the best it could still reach. The value of a solution is exactly the
// bound less the waste of its arcs. This is Chu and Stuckey's "wastage" for
// still lifes in Life, but derived for the problem in hand. Floating point only
// chooses the prices; the bound and the wastes are worked out in integers.
//
// The sweep (sweep.go) follows all the diagrams together, variable by variable,
// merges the partial solutions that reach the same nodes, and drops those that
// have wasted too much to beat the best one known. A sweep that must drop
// others for want of room is a beam search. A Search runs ever wider sweeps on
// ever wider strips, until one drops nothing that matters.
package strips

import "slices"

// A Problem asks for the bits of greatest total gain that every constraint
// allows.
type Problem struct {
	Gains       []int        // of each variable, in the order of the sweep
	Constraints []Constraint // every variable must be in one at least
}

// columns lists those that hold a constraint, in order.
func (p *Problem) columns() (columns []int) {
	for _, c := range p.Constraints {
		if c.column != Aside {
			columns = append(columns, c.column)
		}
	}
	slices.Sort(columns)
	return slices.Compact(columns)
}

// A Constraint lists the ways in which a few variables may be set.
type Constraint struct {
	scope  []int
	column int
	// viable[k][bits] says whether the first k variables of the scope, the
	// last in the lowest bit, can be completed.
	viable [][]bool
}

// Aside is the column of a constraint that belongs to no strip, such as one
// that breaks a symmetry. It prunes the sweep but adds nothing to the bound.
const Aside = -1

// NewConstraint tabulates a constraint on the variables of scope, which must
// ascend. allows is given their values, in that order.
func NewConstraint(scope []int, column int, allows func(values []bool) bool) Constraint {
	n := len(scope)
	viable, values := make([][]bool, n+1), make([]bool, n)
	for k := range viable {
		viable[k] = make([]bool, 1<<k)
	}
	for bits := range 1 << n {
		for i := range values {
			values[i] = bits>>(n-1-i)&1 != 0
		}
		if allows(values) {
			for k := range viable {
				viable[k][bits>>(n-k)] = true
			}
		}
	}
	return Constraint{scope, column, viable}
}

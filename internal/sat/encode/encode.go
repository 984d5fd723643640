// Package encode writes the clauses that tie a cell to its neighbourhood one
// generation earlier.
//
// Except for the paper's, every encoding has one form. The eight neighbours are
// split into groups, and each group is counted in unary: a literal for "at
// least 1", one for "at least 2", and so on. Cells near each other share the
// counts of the groups that they have in common. The rule is then a function of
// a few small numbers, and each largest box of numbers on which it is constant
// gives one clause (see boxes.go). In a non-totalistic rule counts do not decide, so
// every style means clauses over the nine cells themselves (see cubes.go).
package encode

import (
	"eden/internal/sat"
	"eden/life"
)

// A Style is a way to encode a transition.
type Style uint8

// The styles. BenchmarkStyles compares them.
const (
	// Pairs counts four pairs of neighbours. It is the fastest for an incremental
	// solver that goes one step back.
	Pairs Style = iota
	// Paper is the 190 clauses a cell of Hartman, Heule, Kwekkeboom and Noels
	// (2013), with no other variables. For any rule but Life it means Pairs.
	Paper
	// Halves counts two groups of four, each made of two pairs. It has the fewest
	// clauses, which suits several generations, and is about as fast there.
	Halves
	// Tables gives each cell a table in place of clauses. Only a sat.Sharer takes them.
	// It then finds a model or refutes all sooner, but not the best model.
	Tables
)

// An Encoder adds transitions to one formula.
type Encoder struct {
	// Tables must hold beside the formula. They are nil in any other style.
	Tables *sat.Tables

	formula *sat.CNF
	rule    life.Rule
	cubes   []cube // only if the rule is non-totalistic
	style   Style
	enough  int // all counts of neighbours from this one up act alike
	sums    map[[2]*count]*count
	singles map[sat.Lit]*count
	boxes   map[shape][]box
}

// New returns an encoder that adds to f.
func New(f *sat.CNF, rule life.Rule, style Style) *Encoder {
	if style == Tables {
		return &Encoder{formula: f, Tables: newTables(rule)}
	}
	if !rule.OuterTotalistic() {
		return &Encoder{formula: f, cubes: cubesOf(rule)}
	}
	if style == Paper && rule != life.Conway {
		style = Pairs
	}
	enough := 8
	for enough > 1 && rule.Next(true, enough-1) == rule.Next(true, 8) &&
		rule.Next(false, enough-1) == rule.Next(false, 8) {
		enough--
	}
	return &Encoder{
		formula: f, rule: rule, style: style, enough: enough,
		sums: map[[2]*count]*count{}, singles: map[sat.Lit]*count{}, boxes: map[shape][]box{},
	}
}

// A Plane gives the literal of each cell of a generation. Cells may share a
// literal, or be constants.
type Plane func(x, y int) sat.Lit

// Neighbours returns those of cell (x, y), row by row.
func Neighbours(at Plane, x, y int) [8]sat.Lit {
	return [8]sat.Lit{
		at(x-1, y-1), at(x, y-1), at(x+1, y-1), at(x-1, y),
		at(x+1, y), at(x-1, y+1), at(x, y+1), at(x+1, y+1),
	}
}

// Transition says that next is the state of cell (x, y) one step after before.
func (e *Encoder) Transition(before Plane, x, y int, next sat.Lit) {
	e.forbid(before, x, y, next, -next)
}

// Demand says that, if guard holds, cell (x, y) is in the given state one step
// after before.
func (e *Encoder) Demand(before Plane, x, y int, alive bool, guard sat.Lit) {
	if alive {
		e.forbid(before, x, y, sat.True, -guard)
	} else {
		e.forbid(before, x, y, -guard, sat.True)
	}
}

// forbid adds clauses that make ifAlive true when the cell will be alive, and
// ifDead true when it will be dead.
func (e *Encoder) forbid(before Plane, x, y int, ifAlive, ifDead sat.Lit) {
	if e.Tables != nil {
		e.addTable(before, x, y, ifAlive, ifDead)
		return
	}
	if e.cubes != nil {
		e.addCubes(before, x, y, ifAlive, ifDead)
		return
	}
	if e.style == Paper {
		paper(e.formula, before, x, y, ifAlive, ifDead)
		return
	}
	counts := append([]*count{e.single(before(x, y))}, e.groups(before, x, y)...)
	var clause []sat.Lit
	for _, b := range e.boxesOf(counts) {
		clause = append(clause[:0], ifDead)
		if b.alive {
			clause[0] = ifAlive
		}
		if clause[0] == sat.True {
			continue
		}
		for i, c := range counts {
			clause = append(clause, -e.atLeast(c, int(b.low[i])), e.atLeast(c, int(b.high[i])+1))
		}
		e.formula.Add(clause...)
	}
}

// groups splits the neighbours of (x, y) and counts each part. Cells pair off along
// both axes, and the split is mirrored to face a cell's partners, so that the same
// pairs turn up around several cells.
// With its partners to the right and below, x has the pairs:
//
//	d c c
//	a x b
//	a d b
func (e *Encoder) groups(before Plane, x, y int) []*count {
	dx, dy := 1-2*(x&1), 1-2*(y&1)
	at := func(i, j int) *count { return e.single(before(x+i*dx, y+j*dy)) }
	a, b := e.sum(at(-1, 0), at(-1, 1)), e.sum(at(1, 0), at(1, 1))
	c, d := e.sum(at(0, -1), at(1, -1)), e.sum(at(-1, -1), at(0, 1))
	if e.style == Halves {
		return []*count{e.sum(a, b), e.sum(c, d)}
	}
	return []*count{a, b, c, d}
}

package encode

import (
	"eden/internal/sat"
	"eden/life"
)

// A cell's table is on its 3x3 block, row by row, and then on its next state.
const nextPlace = 9

func newTables(rule life.Rule) *sat.Tables {
	return sat.NewTables(func(row int) bool { return rule.Cell(row%blocks) == (row>>nextPlace != 0) })
}

// addTable does by a table what forbid does by clauses.
func (e *Encoder) addTable(before Plane, x, y int, ifAlive, ifDead sat.Lit) {
	scope := [sat.Arity]sat.Lit{nextPlace: ifAlive}
	if ifAlive != -ifDead {
		scope[nextPlace] = e.formula.NewVar()
		e.formula.Add(-scope[nextPlace], ifAlive)
		e.formula.Add(scope[nextPlace], ifDead)
	}
	for i := range nextPlace {
		scope[i] = before(x+i%3-1, y+i/3-1)
	}
	e.Tables.Add(scope)
}

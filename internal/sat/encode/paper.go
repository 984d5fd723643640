package encode

import (
	"math/bits"

	"eden/internal/sat"
)

// paper adds the 190 clauses of a cell of Life: 8 for under-population, 70 for
// overcrowding, 56 for the status quo and 56 for birth. The clauses of the
// status quo are the shortened ones that the paper mentions.
func paper(f *sat.CNF, before Plane, x, y int, ifAlive, ifDead sat.Lit) {
	centre, neighbours := before(x, y), Neighbours(before, x, y)
	// implies adds: the neighbours in live are alive and those in dead are dead,
	// so one of the conclusions holds.
	implies := func(live, dead uint8, conclusions ...sat.Lit) {
		clause := append(make([]sat.Lit, 0, 10), conclusions...)
		for i, n := range neighbours {
			if live>>i&1 != 0 {
				clause = append(clause, -n)
			} else if dead>>i&1 != 0 {
				clause = append(clause, n)
			}
		}
		f.Add(clause...)
	}
	for set := range uint8(255) {
		switch bits.OnesCount8(set) {
		case 1:
			implies(0, ^set, ifDead)
		case 2:
			implies(0, ^set, centre, ifDead)
			implies(set, ^set, -centre, ifAlive)
		case 3:
			implies(set, ^set, ifAlive)
		case 4:
			implies(set, 0, ifDead)
		}
	}
}

package encode

import (
	"math/bits"
	"sync/atomic"

	"eden/internal/base/bitset"
	"eden/internal/sat"
	"eden/life"
)

// A cube gives some cells of a 3x3 block values that decide the next state. In
// B2-a/S12, this one decides that the cell is dead, whatever its own state is:
//
//	O O ?
//	? ? O
//	? ? ?
type cube struct {
	free, live int // a bit for each cell
	alive      bool
}

const blocks = 512

// A cover is a set of cubes that holds every block.
type cover struct {
	rule  life.Rule
	cubes []cube
}

// lastCover spares the many small formulas of one run some milliseconds each.
var lastCover atomic.Pointer[cover]

// cubesOf returns few prime implicants that cover all blocks. All the primes would
// propagate more, but are up to twice as slow.
func cubesOf(rule life.Rule) []cube {
	if last := lastCover.Load(); last != nil && last.rule == rule {
		return last.cubes
	}
	var cubes []cube
	var covered [blocks]bool
	for primes := primesOf(rule); ; {
		best, most := cube{}, 0
		for _, c := range primes {
			gain := 0
			subsets(c.free, func(s int) {
				if !covered[c.live|s] {
					gain++
				}
			})
			if score := 16*gain + bits.OnesCount(uint(c.free)); gain > 0 && score > most { // Ties go to the shorter clause.
				best, most = c, score
			}
		}
		if most == 0 {
			lastCover.Store(&cover{rule, cubes})
			return cubes
		}
		cubes = append(cubes, best)
		subsets(best.free, func(s int) { covered[best.live|s] = true })
	}
}

// subsets visits every subset of a set's bits.
func subsets(set int, visit func(int)) {
	for s := set; ; s = (s - 1) & set {
		visit(s)
		if s == 0 {
			return
		}
	}
}

// primesOf returns every cube in which no cell can be freed.
func primesOf(rule life.Rule) (primes []cube) {
	const dies, lives = 1, 2
	outcomes := new([blocks][blocks]uint8) // of a cube's blocks, by its free and live cells
	for block := range blocks {
		outcomes[0][block] = dies
		if rule.Cell(block) {
			outcomes[0][block] = lives
		}
	}
	for free := 1; free < blocks; free++ {
		cell := free & -free
		subsets(blocks-1-free, func(live int) {
			outcomes[free][live] = outcomes[free^cell][live] | outcomes[free^cell][live|cell]
		})
	}
	for free := range blocks {
		subsets(blocks-1-free, func(live int) {
			prime := outcomes[free][live] != dies|lives
			for i := range bitset.Ones(uint64(blocks - 1 - free)) {
				prime = prime && outcomes[free|1<<i][live&^(1<<i)] == dies|lives
			}
			if prime {
				primes = append(primes, cube{free, live, outcomes[free][live] == lives})
			}
		})
	}
	return primes
}

// addCubes adds a clause for each cube, as forbid does for each box.
func (e *Encoder) addCubes(before Plane, x, y int, ifAlive, ifDead sat.Lit) {
	var clause []sat.Lit
	for _, c := range e.cubes {
		clause = append(clause[:0], ifDead)
		if c.alive {
			clause[0] = ifAlive
		}
		if clause[0] == sat.True {
			continue
		}
		for i := range bitset.Ones(uint64(blocks - 1 - c.free)) {
			clause = append(clause, before(x+i%3-1, y+i/3-1).If(c.live>>i&1 == 0))
		}
		e.formula.Add(clause...)
	}
}

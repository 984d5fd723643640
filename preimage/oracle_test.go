package preimage

import (
	"math/rand/v2"

	"eden/internal/oracle"
	"eden/life"
)

// hasPredecessor is the tests' oracle. It goes down the rows, and keeps every
// pair of adjacent rows that a predecessor could have there.
func hasPredecessor(rule life.Rule, target *life.Pattern) bool {
	rows := uint(1) << (target.Width() + 2)
	pairs := make([]bool, rows*rows)
	for i := range pairs {
		pairs[i] = true
	}
	for y := range target.Height() {
		next, found := make([]bool, rows*rows), false
		for pair, possible := range pairs {
			above, middle := uint(pair)/rows, uint(pair)%rows
			for below := uint(0); possible && below < rows; below++ {
				if !next[middle*rows+below] && givesRow(rule, above, middle, below, target, y) {
					next[middle*rows+below], found = true, true
				}
			}
		}
		pairs = next
		if !found {
			return false
		}
	}
	return true
}

func givesRow(rule life.Rule, above, middle, below uint, target *life.Pattern, y int) bool {
	for x := range target.Width() {
		block := int(above>>x&7<<6 | middle>>x&7<<3 | below>>x&7)
		if want := target.At(x, y); want != life.Free && rule.Cell(block) != (want == life.Alive) {
			return false
		}
	}
	return true
}

// sparseRule returns a rule with few live outcomes, which has many small Gardens.
func sparseRule(rng *rand.Rand) life.Rule {
	return oracle.MaybeVary(rng, life.Rule{Birth: uint16(rng.Uint32() & rng.Uint32() & rng.Uint32() & 511),
		Survival: uint16(rng.Uint32() & rng.Uint32() & 511)})
}

func randomTarget(rng *rand.Rand, width, height int) *life.Pattern {
	p := life.NewPattern(width, height)
	for i := range width * height {
		p.Set(i%width, i/width, []life.Cell{life.Dead, life.Alive, life.Free}[rng.IntN(9)/4])
	}
	return p
}

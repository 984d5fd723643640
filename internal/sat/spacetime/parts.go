package spacetime

import (
	"iter"
	"slices"

	"eden/internal/sat"
	"eden/internal/sat/encode"
	"eden/life"
)

// This file lays a model open to searches that apply the rule themselves, and
// so need none of its clauses.

// Rule is the rule that the model's cells follow.
func (m *Model) Rule() life.Rule { return m.plan.rule }

// A Step says that the rule takes a cell of generation T and its neighbours to the next state.
type Step struct {
	Cell
	Centre, Next sat.Lit
	Neighbours   [8]sat.Lit // in Canonical order
}

// Canonical takes a cell's neighbours, row by row, to the least order that the rule
// cannot tell from theirs. So steps that symmetry makes the same come out equal.
func Canonical(rule life.Rule, neighbours [8]sat.Lit) [8]sat.Lit {
	if rule.OuterTotalistic() {
		slices.Sort(neighbours[:])
		return neighbours
	}
	least := neighbours
	for i := range 7 { // Two mirrors, taken in turn, give all eight orientations.
		n := neighbours
		neighbours = [2][8]sat.Lit{
			{n[2], n[1], n[0], n[4], n[3], n[7], n[6], n[5]}, {n[0], n[3], n[5], n[1], n[6], n[2], n[4], n[7]},
		}[i%2]
		if slices.Compare(neighbours[:], least[:]) < 0 {
			least = neighbours
		}
	}
	return least
}

// Next applies a rule to a cell whose neighbour i, row by row, is bit i of live.
func Next(rule life.Rule, centre bool, live uint8) bool {
	block := int(live&15) | int(live>>4)<<5
	if centre {
		block |= 1 << 4
	}
	return rule.Cell(block)
}

// Steps yields the steps of the cells that the rule must give, leaving out those
// that ties have made the same as an earlier one.
func (m *Model) Steps() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		seen, ruled := map[Step]bool{}, m.plan.ruled()
		for t := range m.plan.steps {
			before := func(x, y int) sat.Lit { return m.At(t, x, y) }
			for y := ruled.Min.Y; y < ruled.Max.Y; y++ {
				for x := ruled.Min.X; x < ruled.Max.X; x++ {
					step := Step{Centre: before(x, y), Next: m.At(t+1, x, y)}
					step.Neighbours = Canonical(m.plan.rule, encode.Neighbours(before, x, y))
					if seen[step] {
						continue
					}
					seen[step] = true
					step.Cell = Cell{t, x, y}
					if !yield(step) {
						return
					}
				}
			}
		}
	}
}

// Conditions yields the clauses of the formula other than the rule's.
func (m *Model) Conditions() iter.Seq[[]sat.Lit] {
	return func(yield func([]sat.Lit) bool) {
		n := 0
		for clause := range m.Formula.Clauses() {
			n++
			if n > m.ruleClauses && !yield(clause) {
				return
			}
		}
	}
}

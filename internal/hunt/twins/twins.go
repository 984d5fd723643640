// Package twins tells whether a rule has orphans at all. By the theorem of Moore and Myhill, a rule
// has orphans exactly when it has twins, which are two patterns that differ in finitely many cells
// and have the same successor. No method can decide that for every rule (Kari, 1994), but this one
// decides every Life-like rule.
package twins

import (
	"image"
	"sync"

	"eden/internal/sat/cdcl"
	"eden/life"
)

// A Verdict says whether a rule has orphans.
type Verdict int

// The verdicts.
const (
	Unknown Verdict = iota
	HasOrphans
	HasNone
)

const (
	blocks = 512
	// reach is how far from the first difference the solver looks, and mostTicks is a fifth of a second.
	reach, mostTicks = 4, 1 << 23
)

var verdicts sync.Map // by rule

// Decide returns the verdict on a rule.
func Decide(rule life.Rule) Verdict {
	// A rule with no orphans gives every pattern equally many predecessors, a single cell too.
	lives := 0
	for block := range blocks {
		if rule.Cell(block) {
			lives++
		}
	}
	if 2*lives != blocks {
		return HasOrphans
	}
	if verdict, known := verdicts.Load(rule); known {
		return verdict.(Verdict)
	}
	verdict := search(rule)
	verdicts.Store(rule, verdict)
	return verdict
}

func search(rule life.Rule) Verdict {
	relation := cdcl.NewRelation(func(row int) bool { return rule.Cell(row%blocks) == (row >= blocks) })
	for r := 1; r <= reach; r++ {
		// Any twins would pass this test around their first difference, whatever they do further out.
		if solve(relation, r, r+1) < 0 {
			return HasNone
		}
		// Here every cell that a difference touches is in view, so a model is a pair of twins.
		if solve(relation, r, r-1) > 0 {
			return HasOrphans
		}
	}
	return Unknown
}

// solve looks for two patterns whose successors agree as far as view from the origin. In reading
// order they first differ at the origin, and they differ nowhere further from it than loose.
func solve(relation *cdcl.Relation, view, loose int) int {
	side := 2*view + 3
	variable := func(plane int, at image.Point) int32 {
		return int32(1 + (plane*side+at.Y+view+1)*side + at.X + view + 1)
	}
	const first, second, successor = 0, 1, 2
	cell := func(plane int, at image.Point) int32 {
		earlier := at.Y < 0 || at.Y == 0 && at.X < 0
		if earlier || max(at.X, -at.X, at.Y) > loose {
			return variable(first, at)
		}
		return variable(plane, at)
	}
	var scopes [][cdcl.Arity]int32
	for y := -view; y <= view; y++ {
		for x := -view; x <= view; x++ {
			for _, plane := range []int{first, second} {
				scope := [cdcl.Arity]int32{cdcl.Arity - 1: variable(successor, image.Pt(x, y))}
				for i := range cdcl.Arity - 1 {
					scope[i] = cell(plane, image.Pt(x+i%3-1, y+i/3-1))
				}
				scopes = append(scopes, scope)
			}
		}
	}
	s := cdcl.New(3*side*side, 0)
	s.AddTables(relation, scopes)
	return s.Solve([]int32{variable(first, image.Point{}), -variable(second, image.Point{})}, mostTicks)
}

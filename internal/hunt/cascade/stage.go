package cascade

import (
	"context"
	"image"

	"eden/internal/sat"
	"eden/internal/sat/cdcl"
	"eden/life"
	"eden/symmetry"
)

// groups are the symmetries that the stages ask an ancestor to keep, in order: each
// subgroup of the square's, but for one that only turning the box gives. The last
// asks for nothing, so it alone decides. The others save its time and rank the failures.
var groups = [Stages]symmetry.Group{
	symmetry.Full, symmetry.BothMirrors, symmetry.QuarterTurn, symmetry.BothDiagonals,
	symmetry.Horizontal, symmetry.Diagonal, symmetry.HalfTurn, symmetry.None,
}

// Stages is how many stages a pattern must pass.
const Stages = 8

// newRelation returns a rule as a table on a 3x3 block, row by row, and then on its next state.
func newRelation(rule life.Rule) *cdcl.Relation {
	const blocks = 512
	return cdcl.NewRelation(func(row int) bool { return rule.Cell(row%blocks) == (row >= blocks) })
}

// A stage asks whether the figures of a box have an ancestor that keeps a group. Cells
// that the group exchanges share a variable. One solver serves figure after figure, as
// assumptions, and what it has learned of one decides most of the next at once.
type stage struct {
	solver *cdcl.Solver
	side   int
	// planes has the variable of each cell, row by row: the box, and then each earlier
	// generation with one ring more.
	planes [][]int32
	cells  int32 // the last variable of a cell; the switches follow
	// assumed is the last question. asked counts them.
	assumed []int32
	asked   int
}

// A switch is a variable that holds all the cells of an orbit to one state. Each orbit has
// two. A single variable for the state would keep the cells of a free orbit equal.
func (s *stage) switchOf(orbit int, state life.Cell) int32 {
	if state == life.Alive {
		return s.cells + 2*int32(orbit) + 2
	}
	return s.cells + 2*int32(orbit) + 1
}

func (s *stage) orbitOfSwitch(v int32) int { return int(v-s.cells-1) / 2 }

func newStage(rule *cdcl.Relation, b *box, group symmetry.Group, generations int) *stage {
	s := &stage{side: b.side}
	var scopes [][cdcl.Arity]int32
	for age := range generations + 1 {
		s.planes = append(s.planes, make([]int32, (b.side+2*age)*(b.side+2*age)))
	}
	// A generation is numbered as the next one comes to need it, so from the centre
	// outwards. The solver begins in that order.
	var newer []image.Point
	for _, orbit := range b.orbits {
		for _, cell := range orbit {
			newer = s.number(newer, group, 0, cell)
		}
	}
	for age := range generations {
		var older []image.Point
		for _, cell := range newer {
			var scope [cdcl.Arity]int32
			for i := range cdcl.Arity - 1 {
				neighbour := cell.Add(image.Pt(i%3, i/3))
				older = s.number(older, group, age+1, neighbour)
				scope[i] = *s.variable(age+1, neighbour)
			}
			scope[cdcl.Arity-1] = *s.variable(age, cell)
			scopes = append(scopes, scope)
		}
		newer = older
	}
	s.solver = cdcl.New(int(s.cells)+2*len(b.orbits), 0)
	s.solver.AddTables(rule, scopes)
	for i, orbit := range b.orbits {
		linked := map[int32]bool{}
		for _, cell := range orbit {
			if v := *s.variable(0, cell); !linked[v] {
				linked[v] = true
				s.solver.Add([]int32{-s.switchOf(i, life.Alive), v})
				s.solver.Add([]int32{-s.switchOf(i, life.Dead), -v})
			}
		}
	}
	return s
}

func (s *stage) variable(age int, cell image.Point) *int32 {
	return &s.planes[age][cell.Y*(s.side+2*age)+cell.X]
}

// number gives a variable to a cell and its images, and appends the cell to a list, unless it has one.
func (s *stage) number(list []image.Point, group symmetry.Group, age int, cell image.Point) []image.Point {
	if *s.variable(age, cell) != 0 {
		return list
	}
	s.cells++
	for _, same := range orbitOf(cell, s.side+2*age, group) {
		*s.variable(age, same) = s.cells
	}
	return append(list, cell)
}

// ask decides whether a figure has an ancestor, and returns the work that this took. The verdict is
// Unknown if that would pass the limit, or if ctx ends.
func (s *stage) ask(ctx context.Context, f figure, limit int64) (sat.Verdict, int64) {
	s.asked++
	s.assumed = s.assumed[:0]
	for i, state := range f {
		if state == life.Free {
			s.assumed = append(s.assumed, -s.switchOf(i, life.Alive), -s.switchOf(i, life.Dead))
		} else {
			s.assumed = append(s.assumed, s.switchOf(i, state))
		}
	}
	start := s.solver.Ticks()
	for {
		answer := s.solver.Solve(s.assumed, min(turn, limit))
		work := s.solver.Ticks() - start
		switch {
		case answer > 0:
			return sat.Satisfiable, work
		case answer < 0:
			return sat.Unsatisfiable, work
		case work >= limit || ctx.Err() != nil:
			return sat.Unknown, work
		}
	}
}

// core returns what part of a figure the last refutation used.
func (s *stage) core(f figure) figure {
	part := make(figure, len(f))
	for i := range part {
		part[i] = life.Free
	}
	for _, l := range s.solver.Core() {
		if l > 0 {
			part[s.orbitOfSwitch(l)] = f[s.orbitOfSwitch(l)]
		}
	}
	return part
}

// witness returns the ancestor that was just found, as literals for the solver to prefer.
func (s *stage) witness() []int32 {
	lits := make([]int32, s.cells)
	for i := range lits {
		lits[i] = int32(i + 1)
		if !s.solver.Value(lits[i]) {
			lits[i] = -lits[i]
		}
	}
	return lits
}

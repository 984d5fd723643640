// Package spacetime models some generations of a box on an empty plane:
// everything outside the box is dead, and must stay dead. Ancestors, still
// lifes, oscillators and spaceships are all such models, with different cells
// fixed or tied together. A model may also be a whole bounded board, or a light cone.
//
// Draw up a [Plan], and build it into a [Model]. Then add any further clauses
// to its formula, and solve that with package optimize or write it out.
package spacetime

import (
	"fmt"
	"image"

	"eden/internal/sat"
	"eden/internal/sat/encode"
	"eden/life"
)

// MaxCells is the most cells, over all generations, that a model may hold. One
// takes about 5 KB in each solver.
const MaxCells = 1 << 18

// A Cell is a place in generation T. X and Y may lie outside the box, where the
// cell is dead unless the box is a torus.
type Cell struct{ T, X, Y int }

// A Plan says which cells of a model are fixed and which are equal.
type Plan struct {
	rule                 life.Rule
	edge                 life.Edge
	cone                 bool
	width, height, steps int
	leader               []int // a union-find forest over the constants and the cells
}

// The first two members of a Plan's forest. The least member leads its class.
const (
	dead = iota
	alive
	constants
)

// NewPlan returns a plan for generations 0 to steps of a box, with every cell
// open. It refuses a rule with B0, and a model of more than MaxCells.
func NewPlan(rule life.Rule, width, height, steps int) (*Plan, error) {
	return NewBoard(rule, life.NoEdge, width, height, steps)
}

// NewCone returns a plan in which generation t is the box less t rings. Those are
// the cells that the box decides, whatever lies around it. It takes any rule.
func NewCone(rule life.Rule, width, height, steps int) (*Plan, error) {
	p, err := NewBoard(rule, life.DeadEdge, width, height, steps)
	if err == nil {
		p.cone = true
	}
	return p, err
}

// NewBoard is NewPlan for a box that has an edge. A bounded board takes any rule.
func NewBoard(rule life.Rule, edge life.Edge, width, height, steps int) (*Plan, error) {
	if edge == life.NoEdge && rule.Cell(0) {
		return nil, fmt.Errorf("rule %v has B0, which lights up the empty plane, so no finite pattern stays finite", rule)
	}
	if cells := float64(width+2) * float64(height+2) * float64(steps+1); cells > MaxCells {
		return nil, fmt.Errorf("%d generations of %dx%d, with a ring around them, make %.0f cells: the limit is %d", steps+1, width, height, cells, MaxCells)
	}
	p := &Plan{rule, edge, false, width, height, steps, make([]int, constants+width*height*(steps+1))}
	for i := range p.leader {
		p.leader[i] = i
	}
	return p, nil
}

// inset is how many rings of the box generation t lacks.
func (p *Plan) inset(t int) int {
	if p.cone {
		return t
	}
	return 0
}

// ruled is the cells of generation t that the rule must give.
func (p *Plan) ruled(t int) image.Rectangle {
	inset := p.inset(t)
	if p.edge == life.NoEdge {
		inset = -1 // The ring must stay dead.
	}
	return image.Rectangle{image.Pt(inset, inset), image.Pt(p.width-inset, p.height-inset)}
}

// describe names the box and what lies around it.
func (p *Plan) describe() string {
	switch size := fmt.Sprintf("%dx%d", p.width, p.height); {
	case p.cone:
		return "in a " + size + " box that loses a ring, written as dead, with each generation"
	case p.edge == life.Torus:
		return "on a " + size + " torus"
	case p.edge == life.DeadEdge:
		return "on a " + size + " board with a dead edge"
	default:
		return "in a " + size + " box"
	}
}

func (p *Plan) index(c Cell) int {
	if p.edge == life.Torus {
		c.X, c.Y = (c.X%p.width+p.width)%p.width, (c.Y%p.height+p.height)%p.height
	}
	if inset := p.inset(c.T); c.X < inset || c.Y < inset || c.X >= p.width-inset || c.Y >= p.height-inset {
		return dead
	}
	return constants + (c.T*p.height+c.Y)*p.width + c.X
}

func (p *Plan) find(i int) int {
	for p.leader[i] != i {
		p.leader[i] = p.leader[p.leader[i]]
		i = p.leader[i]
	}
	return i
}

func (p *Plan) join(i, j int) {
	i, j = p.find(i), p.find(j)
	p.leader[max(i, j)] = min(i, j)
}

// Tie makes two cells equal. They will share one variable.
func (p *Plan) Tie(a, b Cell) { p.join(p.index(a), p.index(b)) }

// Fix sets a cell. Fixes and ties that conflict give an unsatisfiable model.
func (p *Plan) Fix(c Cell, live bool) {
	if live {
		p.join(p.index(c), alive)
	} else {
		p.join(p.index(c), dead)
	}
}

// FixPattern sets the defined cells of a pattern, whose top left cell goes at corner.
func (p *Plan) FixPattern(corner Cell, pattern *life.Pattern) {
	for y := range pattern.Height() {
		for x := range pattern.Width() {
			if cell := pattern.At(x, y); cell != life.Free {
				p.Fix(Cell{corner.T, corner.X + x, corner.Y + y}, cell == life.Alive)
			}
		}
	}
}

// Build writes the clauses. The plan must not change afterwards.
func (p *Plan) Build() *Model {
	m := p.newModel()
	encoder := encode.New(m.Formula, p.rule, encode.Halves)
	for step := range m.transitions() {
		before := func(x, y int) sat.Lit { return m.At(step.T, x, y) }
		encoder.Transition(before, step.X, step.Y, step.next)
	}
	m.ruleClauses = m.Formula.Len()
	return p.finish(m)
}

// BuildTables is Build with a table in place of each cell's clauses. Eden's own solver
// finds a model or refutes it sooner so, but not the best model. It cannot be exported.
func (p *Plan) BuildTables() *Model {
	m := p.newModel()
	m.Tables = sat.NewTables(func(row int) bool { return p.rule.Cell(row&0o777) == (row>>9 != 0) })
	for step := range m.transitions() {
		scope := [sat.Arity]sat.Lit{9: step.next}
		for i := range 9 {
			scope[i] = m.At(step.T, step.X+i%3-1, step.Y+i/3-1)
		}
		m.Tables.Add(scope)
	}
	return p.finish(m)
}

// newModel gives each cell its literal.
func (p *Plan) newModel() *Model {
	m := &Model{plan: p, lits: make([]sat.Lit, len(p.leader))}
	m.Formula = new(sat.CNF)
	m.lits[dead], m.lits[alive] = sat.False, sat.True
	for i := constants; i < len(m.lits); i++ {
		n := i - constants
		if p.index(Cell{n / p.width / p.height, n % p.width, n / p.width % p.height}) == dead {
			m.lits[i] = sat.False // It is outside a cone.
		} else if leader := p.find(i); leader == i {
			m.lits[i] = m.Formula.NewVar()
		} else {
			m.lits[i] = m.lits[leader]
		}
	}
	return m
}

func (p *Plan) finish(m *Model) *Model {
	// Where the last generation is given, the one before it is the most constrained.
	m.Split = m.Central(max(p.steps-1, 0))
	if p.find(alive) == dead {
		m.Formula.Add()
	}
	return m
}

// Package spacetime models some generations of a box on an empty plane:
// everything outside the box is dead, and must stay dead. Ancestors, still
// lifes, oscillators and spaceships are all such models, with different cells
// fixed or tied together. A model may also be a whole bounded board.
//
// Draw up a [Plan], and build it into a [Model]. Then add any further clauses
// to its formula, and solve that with package optimize or write it out.
// A [Cone] is the model of a box around which anything may lie.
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
	cone                 bool // It only gives the box of a Cone.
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

// NewBoard is NewPlan for a box that has an edge. A bounded board takes any rule.
func NewBoard(rule life.Rule, edge life.Edge, width, height, steps int) (*Plan, error) {
	if edge == life.NoEdge && rule.Cell(0) {
		return nil, fmt.Errorf("rule %v has B0, which lights up the empty plane, so no finite pattern stays finite", rule)
	}
	if cells := float64(width+2) * float64(height+2) * float64(steps+1); cells > MaxCells {
		return nil, fmt.Errorf("%d generations of %dx%d, with a ring around them, make %.0f cells: the limit is %d",
			steps+1, width, height, cells, MaxCells)
	}
	p := &Plan{rule: rule, edge: edge, width: width, height: height, steps: steps}
	p.leader = make([]int, p.size())
	for i := range p.leader {
		p.leader[i] = i
	}
	return p, nil
}

// size counts the constants and the cells.
func (p *Plan) size() int { return constants + p.width*p.height*(p.steps+1) }

// ruled is the cells that the rule must give.
func (p *Plan) ruled() image.Rectangle {
	box := image.Rect(0, 0, p.width, p.height)
	if p.edge == life.NoEdge {
		return box.Inset(-1) // The ring must stay dead.
	}
	return box
}

// describe names the box and what lies around it.
func (p *Plan) describe() string {
	switch size := fmt.Sprintf("%dx%d", p.width, p.height); {
	case p.edge == life.Torus:
		return "on a " + size + " torus"
	case p.edge == life.DeadEdge:
		return "on a " + size + " board with a dead edge"
	case p.cone:
		return "in a " + size + " box, where the cells that do not matter are written as dead"
	default:
		return "in a " + size + " box"
	}
}

// wrap brings a cell of a torus into the box.
func (p *Plan) wrap(c Cell) Cell {
	if p.edge == life.Torus {
		c.X, c.Y = (c.X%p.width+p.width)%p.width, (c.Y%p.height+p.height)%p.height
	}
	return c
}

func (p *Plan) index(c Cell) int {
	c = p.wrap(c)
	if c.X < 0 || c.Y < 0 || c.X >= p.width || c.Y >= p.height {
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
func (p *Plan) Build() *Model { return p.build(encode.Halves) }

// BuildTables is Build in the style encode.Tables.
func (p *Plan) BuildTables() *Model { return p.build(encode.Tables) }

func (p *Plan) build(style encode.Style) *Model {
	m := newModel(p, style)
	for i := constants; i < len(m.lits); i++ {
		if leader := p.find(i); leader == i {
			m.lits[i] = m.Formula.NewVar()
		} else {
			m.lits[i] = m.lits[leader]
		}
	}
	for step := range m.Steps() {
		before := func(x, y int) sat.Lit { return m.At(step.T, x, y) }
		m.encoder.Transition(before, step.X, step.Y, step.Next)
	}
	m.ruleClauses = m.Formula.Len()
	m.encoder = nil // It holds much memory.
	// Where the last generation is given, the one before it is the most constrained.
	m.Split = m.Central(max(p.steps-1, 0))
	if p.find(alive) == dead {
		m.Formula.Add()
	}
	return m
}

package spacetime

import (
	"eden/internal/sat"
	"eden/internal/sat/encode"
	"eden/life"
)

// A Cone is the past light cone of some cells of a target: all that decides them, back
// to generation 0. It gains a cell only when a demand needs it, so it suits a large box
// of which little is asked. Its model holds the generations before the target's.
//
// With no edge, the model's box is the target's and a ring more for each generation,
// and anything may lie around it. With an edge, both boxes are the whole board.
type Cone struct {
	*Model
	// Within, if not nil, is as large as the model's box, and generation 0 is dead
	// wherever it is free. Set it before any demand.
	Within *life.Pattern

	rings   int
	unruled []Cell // cells that have a variable, but as yet no clauses
	demands []demand
}

// A demand is a cell of the target and the number of its table. Other styles than Tables keep none.
type demand struct{ x, y, table int }

// NewCone returns the cone of no cells of a target of the given size. It takes any rule.
func NewCone(rule life.Rule, edge life.Edge, width, height, generations int, style encode.Style) *Cone {
	c := new(Cone)
	if edge == life.NoEdge {
		c.rings = generations
	}
	box := &Plan{rule: rule, edge: edge, cone: true, steps: generations - 1}
	box.width, box.height = width+2*c.rings, height+2*c.rings
	c.Model = newModel(box, style)
	return c
}

// Demand says that a cell of the target is in a state, if guard holds.
func (c *Cone) Demand(x, y int, alive bool, guard sat.Lit) {
	if c.Tables != nil {
		c.demands = append(c.demands, demand{x, y, c.Tables.Len()})
	}
	c.encoder.Demand(c.generation(c.plan.steps), x+c.rings, y+c.rings, alive, guard)
	for len(c.unruled) > 0 {
		cell := c.unruled[0]
		c.unruled = c.unruled[1:]
		c.encoder.Transition(c.generation(cell.T-1), cell.X, cell.Y, c.At(cell.T, cell.X, cell.Y))
	}
}

// FreeUnused frees the cells of a target that a refutation of the cone is known not to have used.
func (c *Cone) FreeUnused(target *life.Pattern) {
	for _, d := range c.demands {
		if !c.Tables.Used(d.table) {
			target.Set(d.x, d.y, life.Free)
		}
	}
}

// Open gives a variable to each cell of generation 0, also to those that do not matter.
// The formula then has one model for each ancestor.
func (c *Cone) Open() {
	for cell := range c.places {
		c.need(cell)
	}
}

// Parents returns the variables of the generation just before the target, those
// nearest the centre first. They are the most constrained.
func (c *Cone) Parents() []sat.Lit { return c.Central(c.plan.steps) }

func (c *Cone) generation(t int) encode.Plane {
	return func(x, y int) sat.Lit { return c.need(Cell{t, x, y}) }
}

// need returns a cell's literal, which it makes when first asked.
func (c *Cone) need(cell Cell) sat.Lit {
	if cell.T == 0 && c.Within != nil && c.Within.At(cell.X, cell.Y) == life.Free {
		return sat.False
	}
	l := &c.lits[c.plan.index(cell)]
	if *l == 0 {
		*l = c.Formula.NewVar()
		if cell.T > 0 {
			c.unruled = append(c.unruled, c.plan.wrap(cell))
		}
	}
	return *l
}

package preimage

import (
	"context"
	"slices"
	"time"

	"eden/internal/sat"
	"eden/internal/sat/encode"
	"eden/internal/sat/spacetime"
	"eden/life"
)

// solverLife is how long a Checker's solver works before it is replaced. gini's
// learned clauses grow without bound, and this holds them to some 20 MB. gini
// does not tell its work, so the clock stands in for it.
const solverLife = 3 * time.Second

// A Grid gives each cell of a box, as grid[y][x], the number of the state bit
// that it shows, or one of the constants below. Cells may share a bit.
type Grid [][]int

// The cells of a Grid that show no state bit.
const (
	FixedDead = -1 - iota
	FixedLive
	FreeCell // may be either
)

// An Encoding is a way to write a rule as clauses.
type Encoding uint8

// The encodings.
const (
	// FastEncoding is the one that measures best.
	FastEncoding Encoding = iota
	// PaperEncoding is the 190 clauses a cell of Hartman, Heule, Kwekkeboom and
	// Noels (2013). For any rule but Life it means FastEncoding.
	PaperEncoding
)

// A Checker decides the states of one Grid on an incremental solver, so a state
// that is like the last one is quick. It is for one goroutine at a time.
// The zero value has an empty grid.
type Checker struct {
	cone        *spacetime.Cone
	guards      [][2]sat.Lit // for each bit: its cells must be dead; they must be alive
	solver      *sat.Solver
	age         time.Duration
	assumptions []sat.Lit
}

// NewChecker returns a checker for a grid, in which a short row ends in free cells.
func NewChecker(rule life.Rule, grid Grid, encoding Encoding) *Checker {
	width := 0
	for _, row := range grid {
		width = max(width, len(row))
	}
	style := encode.Pairs
	if encoding == PaperEncoding {
		style = encode.Paper
	}
	c := &Checker{cone: spacetime.NewCone(rule, life.NoEdge, width, len(grid), 1, style)}
	for _, bit := range slices.Concat(grid...) {
		for bit >= len(c.guards) {
			c.guards = append(c.guards, [2]sat.Lit{c.cone.Formula.NewVar(), c.cone.Formula.NewVar()})
		}
	}
	for y, row := range grid {
		for x, bit := range row {
			if bit >= 0 {
				// One variable for the bit would tie its cells together even when it
				// is not assumed, and a core would then not be an orphan.
				c.cone.Demand(x, y, false, c.guards[bit][0])
				c.cone.Demand(x, y, true, c.guards[bit][1])
			} else if bit != FreeCell {
				c.cone.Demand(x, y, bit == FixedLive, sat.True)
			}
		}
	}
	return c
}

// Check decides the pattern in which the cells of bit i are alive if state[i].
// The verdict is Unknown if the state lacks a value for some bit of the grid. The highest
// bit is assumed first, so the lowest should be those that change most often.
func (c *Checker) Check(ctx context.Context, state []bool) Verdict {
	if len(state) < len(c.guards) {
		return Unknown
	}
	if c.cone == nil {
		*c = *NewChecker(life.Rule{}, nil, FastEncoding)
	}
	if c.solver == nil || c.age > solverLife {
		c.solver, c.age = sat.NewSolver(c.cone.Formula), 0
	}
	c.assumptions = c.assumptions[:0]
	for i, guards := range slices.Backward(c.guards) {
		c.assumptions = append(c.assumptions, guards[0].If(!state[i]), guards[1].If(state[i]))
	}
	start := time.Now()
	verdict := c.solver.Solve(ctx, c.assumptions...)
	c.age += time.Since(start)
	return Verdict(verdict)
}

// Predecessor returns, after Check has said HasPredecessor, a predecessor that
// spans the grid and one ring more.
func (c *Checker) Predecessor() *life.Pattern {
	if c.solver == nil {
		return nil
	}
	return c.cone.Read(c.solver.Model(), 0)
}

// Core returns, after Check has said Garden, state bits in rising order whose
// cells, with the fixed cells, are an orphan: the cells of the other bits are
// free, each by itself. It need not be minimal.
func (c *Checker) Core() []int {
	if c.solver == nil {
		return nil
	}
	core := make([]int, len(c.solver.Core()))
	for i, l := range c.solver.Core() {
		core[i] = int(l.Var()-c.guards[0][0]) / 2
	}
	slices.Sort(core)
	return slices.Compact(core)
}

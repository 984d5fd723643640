package judge

import (
	"context"
	"time"

	"eden/internal/search/engine/meter"
	"eden/internal/search/plan"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

// solverSlice bounds one call of the solver. A call that runs out is made
// again, with all that it has learned, after a step that shows the thread lives.
const solverSlice = 5 * time.Second

// A Solver is one thread's incremental SAT solver.
type Solver struct {
	plan     *plan.Plan
	encoding preimage.Encoding
	checker  *preimage.Checker // made on first use: many tiles never need it
	bits     []bool
	meter    *meter.Meter
}

// NewSolver returns a solver for the states of a plan.
func NewSolver(p *plan.Plan, encoding preimage.Encoding, m *meter.Meter) *Solver {
	return &Solver{plan: p, encoding: encoding, bits: make([]bool, p.Bits()), meter: m}
}

// Grid tells a checker which cell of a space shows which state bit.
func Grid(space *symmetry.Space) preimage.Grid {
	blank := space.Pattern(symmetry.State{})
	grid := make(preimage.Grid, blank.Height())
	for y := range grid {
		for x := range blank.Width() {
			cell := space.Bit(x, y)
			if cell < 0 {
				cell = [...]int{
					life.Dead: preimage.FixedDead, life.Alive: preimage.FixedLive, life.Free: preimage.FreeCell,
				}[blank.At(x, y)]
			}
			grid[y] = append(grid[y], cell)
		}
	}
	return grid
}

// Solve returns nil for a state that has a predecessor.
func (s *Solver) Solve(ctx context.Context, state symmetry.State) (*plan.Garden, error) {
	defer s.meter.Enter(s.meter.Enter(plan.Solver))
	if s.checker == nil {
		s.checker = preimage.NewChecker(s.plan.Rule, Grid(s.plan.Space), s.encoding)
	}
	for i := range s.bits {
		s.bits[i] = state.Bit(i)
	}
	for ctx.Err() == nil {
		slice, cancel := context.WithTimeout(ctx, solverSlice)
		verdict := s.checker.Check(slice, s.bits)
		cancel()
		s.meter.Step()
		switch verdict {
		case preimage.HasPredecessor:
			return nil, nil
		case preimage.Garden:
			garden := &plan.Garden{State: state}
			for _, bit := range s.checker.Core() {
				garden.Core = garden.Core.Or(symmetry.Shifted(1, bit))
			}
			return garden, nil
		}
	}
	return nil, ctx.Err()
}

// Predecessor returns what Solve has just found.
func (s *Solver) Predecessor() *life.Pattern { return s.checker.Predecessor() }

package witness

import (
	"context"
	"fmt"

	"eden/internal/sat"
	"eden/internal/sat/encode"
	"eden/internal/search/plan"
	"eden/life"
)

// callsPerSolver is when a Prover starts afresh, since learned clauses pile up.
const callsPerSolver = 500

// A Prover decides patterns of one box by plain SAT. It knows nothing of
// symmetry, state bits or seams: each cell has its own variable.
type Prover struct {
	rule          life.Rule
	width         int
	formula       *sat.CNF
	before, after []sat.Lit // row by row; before has a ring more
	solver        *sat.Solver
	calls         int
}

// NewProver returns one for the box of a job. It is for one goroutine.
func NewProver(job *plan.Plan) *Prover {
	rule, width, height := job.Rule, job.Template().Width(), job.Template().Height()
	p := &Prover{rule: rule, width: width, formula: new(sat.CNF)}
	for range (width + 2) * (height + 2) {
		p.before = append(p.before, p.formula.NewVar())
	}
	encoder := encode.New(p.formula, rule, encode.Halves)
	for i := range width * height {
		p.after = append(p.after, p.formula.NewVar())
		encoder.Transition(func(x, y int) sat.Lit { return p.before[(y+1)*(width+2)+x+1] }, i%width, i/width, p.after[i])
	}
	return p
}

// Predecessor returns one that it has stepped forward, or nil if there is none. It
// has the defined cells of pinned, unless that is nil.
func (p *Prover) Predecessor(ctx context.Context, target, pinned *life.Pattern) (*life.Pattern, error) {
	if p.calls%callsPerSolver == 0 {
		p.solver = sat.NewSolver(p.formula)
	}
	p.calls++
	var assumptions []sat.Lit
	for i := 0; pinned != nil && i < len(p.before); i++ {
		if cell := pinned.At(i%(p.width+2), i/(p.width+2)); cell != life.Free {
			assumptions = append(assumptions, p.before[i].If(cell == life.Alive))
		}
	}
	for i, l := range p.after {
		if cell := target.At(i%p.width, i/p.width); cell != life.Free {
			assumptions = append(assumptions, l.If(cell == life.Alive))
		}
	}
	switch p.solver.Solve(ctx, assumptions...) {
	case sat.Unknown:
		return nil, ctx.Err()
	case sat.Unsatisfiable:
		return nil, nil
	}
	found := life.NewPattern(target.Width()+2, target.Height()+2)
	for i, l := range p.before {
		if p.solver.Value(l) {
			found.Set(i%found.Width(), i/found.Width(), life.Alive)
		}
	}
	if !p.rule.Precedes(found, target) {
		return nil, fmt.Errorf("internal error: the solver's predecessor does not evolve into %q", target.Rows())
	}
	return found, nil
}

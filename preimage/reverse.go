package preimage

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"eden/internal/sat"
	"eden/internal/sat/optimize"
	"eden/internal/sat/spacetime"
	"eden/life"
	"eden/symmetry"
)

// A Reversal asks for a finite pattern that evolves into Target on the empty
// plane, and stays in every generation within Margin cells of its box. Target's
// free cells may end up either way; all cells outside its box end up dead.
//
// With an Edge, Target is instead a whole bounded board, and Margin must be 0.
type Reversal struct {
	// Rule must lack B0, unless there is an Edge.
	Rule life.Rule
	// Target is what the ancestor evolves into.
	Target *life.Pattern
	// Generations is how far back the ancestor is, and is at least 1.
	Generations int
	// Margin is the rings of cells around the target's box that any generation may use.
	Margin int
	// Edge says what lies beyond the target's box.
	Edge life.Edge
}

// ReverseOptions say how to solve a Reversal. The callbacks may be nil, and are
// called one at a time.
type ReverseOptions struct {
	Options
	// Minimize asks for the ancestor with the fewest live cells.
	Minimize bool
	// OnAncestor hears of each ancestor that is smaller than those before it.
	OnAncestor func(*life.Pattern)
	// OnBound hears that no ancestor has fewer live cells than this.
	OnBound func(population int)
	// OnNone hears from Widen of each margin that is proved to hold no ancestor.
	OnNone func(margin int)
}

// An Ancestry is the answer to a Reversal.
type Ancestry struct {
	// History runs from the ancestor to the target, each in the box with its
	// margin. It is nil if no ancestor was found.
	History []*life.Pattern
	// None says that no ancestor exists within Margin. If there is no History
	// either, time ran out.
	None bool
	// Margin is that within which the answer holds.
	Margin int
	// Bound is a population that no ancestor within Margin is below, and Optimal
	// says that this ancestor meets it.
	Bound   int
	Optimal bool
}

// Validate returns an error if the reversal cannot be solved or written.
func (r Reversal) Validate() error {
	_, err := r.plan()
	return err
}

func (r Reversal) plan() (*spacetime.Plan, error) {
	if r.Target == nil {
		return nil, errNoTarget
	}
	if r.Generations < 1 || r.Margin < 0 {
		return nil, errors.New("a reversal needs at least one generation, and a margin of 0 or more")
	}
	if r.Edge != life.NoEdge && r.Margin > 0 {
		return nil, errors.New("a bounded board has no margin")
	}
	if max(r.Generations, r.Margin) > MaxCells {
		return nil, checkCells(max(r.Generations, r.Margin))
	}
	plan, err := spacetime.NewBoard(r.Rule, r.Edge, r.Target.Width()+2*r.Margin, r.Target.Height()+2*r.Margin,
		r.Generations)
	if err != nil && (r.Edge != life.NoEdge || !r.Rule.Cell(0)) {
		err = fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	return plan, err
}

func (r Reversal) model(build func(*spacetime.Plan) *spacetime.Model) (*spacetime.Model, error) {
	plan, err := r.plan()
	if err != nil {
		return nil, err
	}
	plan.FixPattern(spacetime.Cell{T: r.Generations}, r.Target.Pad(r.Margin))
	model := build(plan)
	model.Objective = optimize.Objective{Terms: model.Cells(0)}
	return model, nil
}

// WriteCNF writes the reversal in DIMACS. If bound is not nil, the ancestor may
// have at most that many live cells.
func (r Reversal) WriteCNF(w io.Writer, bound *int) error {
	model, err := r.model((*spacetime.Plan).Build)
	if err != nil {
		return err
	}
	return model.WriteCNF(w, bound)
}

// WriteMPS writes the reversal as an integer program that minimises the
// ancestor's live cells. If bound is not nil, they may be at most that many.
func (r Reversal) WriteMPS(w io.Writer, bound *int) error {
	model, err := r.model((*spacetime.Plan).Build)
	if err != nil {
		return err
	}
	return model.WriteMPS(w, bound)
}

// Solve decides the reversal in one formula. It looks first among likely ancestors.
func (r Reversal) Solve(ctx context.Context, options ReverseOptions) (Ancestry, error) {
	return r.solve(ctx, options, nil)
}

// solve has each thread call aside, unless that is nil, with the time that its last turn took.
func (r Reversal) solve(ctx context.Context, options ReverseOptions, aside func(time.Duration)) (Ancestry, error) {
	build := (*spacetime.Plan).BuildTables
	if options.Minimize || options.Solver != "" {
		build = (*spacetime.Plan).Build
	}
	model, err := r.model(build)
	if err != nil {
		return Ancestry{}, err
	}
	r.breakSymmetries(model)
	model.Guess, model.Aside = r.guesser(model), aside
	if !options.Minimize {
		model.Objective = optimize.Objective{}
	}
	bound := 0
	result, err := options.solve(ctx, model.Problem, func(now optimize.Result) {
		switch {
		case !now.Found:
		case now.Bound > bound:
			bound = now.Bound
			if options.OnBound != nil {
				options.OnBound(bound)
			}
		case options.OnAncestor != nil:
			if ancestor := model.Read(now.Solution, 0); r.history(ancestor) != nil {
				options.OnAncestor(ancestor)
			}
		}
	})
	if err != nil {
		return Ancestry{}, err
	}
	if !result.Found {
		return Ancestry{None: result.Closed(), Margin: r.Margin}, nil
	}
	history := r.history(model.Read(result.Solution, 0))
	if history == nil {
		return Ancestry{}, errWrongModel
	}
	return Ancestry{
		History: history, Margin: r.Margin, Bound: result.Bound, Optimal: options.Minimize && result.Closed(),
	}, nil
}

// comparedCells is how many cells of an ancestor are compared with those of each
// image. The first few do nearly all the pruning.
const comparedCells = 32

// breakSymmetries keeps, of the images of an ancestor of a symmetric target, those
// that are least when read from the centre as a binary number.
func (r Reversal) breakSymmetries(m *spacetime.Model) {
	width, height := r.Target.Width()+2*r.Margin, r.Target.Height()+2*r.Margin
	for _, transform := range symmetry.Full.Transforms() {
		if !transform.Pattern(r.Target).Equal(r.Target) {
			continue
		}
		image := map[sat.Lit]sat.Lit{}
		for i := range width * height {
			x, y := transform.Cell(i%width, i/width, width, height)
			image[m.At(0, i%width, i/width)] = m.At(0, x, y)
		}
		var cells, twins []sat.Lit
		for _, l := range m.Central(0)[:min(width*height, comparedCells)] {
			cells, twins = append(cells, l), append(twins, image[l])
		}
		m.Formula.AddLexLeq(cells, twins)
	}
}

// history runs an ancestor. It returns nil if that leaves the margin or misses the target.
func (r Reversal) history(ancestor *life.Pattern) []*life.Pattern {
	history := r.run(ancestor)
	if history == nil || mismatches(history[r.Generations], r.Target.Pad(r.Margin)) > 0 {
		return nil
	}
	return history
}

// run steps a pattern on the board or on the open plane. It returns nil if that
// leaves the margin.
func (r Reversal) run(p *life.Pattern) []*life.Pattern {
	history := []*life.Pattern{p}
	for range r.Generations {
		wide := r.Rule.Step(r.Edge.Surround(p))
		p = wide.Crop(1, 1, p.Width(), p.Height())
		if r.Edge == life.NoEdge && p.Live() != wide.Live() {
			return nil
		}
		history = append(history, p)
	}
	return history
}

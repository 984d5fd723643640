package preimage

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/big"

	"eden/internal/base/progress"
	"eden/internal/sat"
	"eden/internal/sat/encode"
	"eden/internal/sat/spacetime"
	"eden/internal/sweep"
	"eden/jobs"
	"eden/life"
)

// A Past is all the patterns that evolve into the defined cells of Target in so many
// Generations. With NoEdge they span its box and one ring more for each generation,
// and the cells beyond may be anything. With another Edge, Target is a whole bounded
// board, and so is each of them.
type Past struct {
	// Rule is the rule by which the patterns evolve.
	Rule life.Rule
	// Target is what they evolve into. Its free cells may end up either way.
	Target *life.Pattern
	// Edge says what lies beyond the target's box.
	Edge life.Edge
	// Generations is how far back they are, and is at least 1.
	Generations int
}

func parentsOf(rule life.Rule, target *life.Pattern) Past {
	return Past{Rule: rule, Target: target, Generations: 1}
}

// of returns the past of another target.
func (p Past) of(target *life.Pattern) Past {
	p.Target = target
	return p
}

// Steps say how far one stage of some work is.
type Steps = jobs.Steps

// PastOptions say how to study a Past.
type PastOptions struct {
	Options
	// Progress, if not nil, hears how far Count, Depth or Forced is, one call at a time.
	Progress func(Steps)
}

// ErrUncountable is wrapped by the error of a Past that Count cannot take.
var ErrUncountable = errors.New("too large to count")

// Countable returns the error with which Count would refuse, at once.
func (p Past) Countable() error {
	if p.Target == nil {
		return errNoTarget
	}
	side, most := min(p.Target.Width(), p.Target.Height()), sweep.MaxCountSide(p.Edge)
	switch {
	case p.Generations != 1:
		return fmt.Errorf("%w: a count goes back one generation, not %d", ErrUncountable, p.Generations)
	case side > most:
		return fmt.Errorf("%w: the shorter side is %d, and the limit is %d", ErrUncountable, side, most)
	}
	return nil
}

// Count counts the parents exactly, with no solver. It returns nil if ctx is done.
func (p Past) Count(ctx context.Context, options PastOptions) (*big.Int, error) {
	if err := p.Countable(); err != nil {
		return nil, err
	}
	if p.Target.Width() == 0 || p.Target.Height() == 0 {
		width, height := p.size()
		return new(big.Int).Lsh(big.NewInt(1), uint(width*height)), nil
	}
	count, err := sweep.Count(ctx, p.Rule, p.Target, p.Edge, options.Workers, progress.NewCounter(options.Progress))
	if err != nil && ctx.Err() != nil {
		return nil, nil //nolint:nilerr // Running out of time is a verdict.
	}
	return count, err
}

// rings is how far an ancestor reaches beyond the target.
func (p Past) rings() int {
	if p.Edge != life.NoEdge {
		return 0
	}
	return p.Generations
}

func (p Past) size() (width, height int) {
	return p.Target.Width() + 2*p.rings(), p.Target.Height() + 2*p.rings()
}

// Validate returns the error with which List, Forced and WriteCNF would refuse, at once.
// The other calls may take a larger target, if it is mostly empty.
func (p Past) Validate() error {
	if err := p.checkBox(); err != nil {
		return err
	}
	return p.checkCells(p.Target.Width() * p.Target.Height())
}

// checkBox refuses a past that no call takes.
func (p Past) checkBox() error {
	switch {
	case p.Target == nil:
		return errNoTarget
	case p.Generations < 1:
		return errors.New("the number of generations must be at least 1")
	case p.Generations > MaxCells:
		return checkCells(p.Generations)
	}
	if width, height := p.size(); width*height*p.Generations > MaxBox {
		return fmt.Errorf("%w: its box is %dx%d, and the limit is %d cells over all the rings and generations before it",
			ErrTooLarge, p.Target.Width(), p.Target.Height(), MaxBox)
	}
	return nil
}

// checkCells refuses a formula that asks for so many cells of the target, if it may be too large.
func (p Past) checkCells(asked int) error {
	cells := 0
	for back := range p.Generations {
		rings, side := min(back, p.rings()), 2*back+1
		cells += min(asked*side*side, (p.Target.Width()+2*rings)*(p.Target.Height()+2*rings))
	}
	return checkCells(cells)
}

// anySolver stands for an outside solver where a formula is only written out.
const anySolver = "any"

// style is the encoding that measures best on an incremental or an outside solver.
func (p Past) style(options Options) encode.Style {
	switch {
	case p.Generations == 1:
		return encode.Pairs
	case options.Solver == "":
		return encode.Tables
	}
	return encode.Halves
}

// cone returns the formula of the past, as yet with no demands.
func (p Past) cone(style encode.Style) *spacetime.Cone {
	return spacetime.NewCone(p.Rule, p.Edge, p.Target.Width(), p.Target.Height(), p.Generations, style)
}

// encode returns the formula of the past, or nil with no error if ctx is done.
func (p Past) encode(ctx context.Context, style encode.Style, within *life.Pattern) (*spacetime.Cone, error) {
	if err := p.checkCells(p.Target.Defined()); err != nil {
		return nil, err
	}
	cone := p.cone(style)
	cone.Within = within
	for _, c := range definedCells(p.Target) {
		if ctx.Err() != nil {
			return nil, nil //nolint:nilerr // Running out of time is no error.
		}
		cone.Demand(c.x, c.y, p.Target.At(c.x, c.y) == life.Alive, sat.True)
	}
	return cone, nil
}

// model returns a formula that has one model for each pattern of the past.
func (p Past) model(options Options) (*spacetime.Model, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	cone, err := p.encode(context.Background(), p.style(options), nil)
	if err != nil {
		return nil, err
	}
	cone.Open()
	return cone.Model, nil
}

// read returns the ancestor in a solution, once it has stepped it forward.
func (p Past) read(model *spacetime.Model, solution sat.Model) (*life.Pattern, error) {
	ancestor := model.Read(solution, 0)
	if mismatches(p.descendant(ancestor), p.Target) > 0 {
		return nil, errWrongModel
	}
	return ancestor, nil
}

// descendant returns what an ancestor becomes in the target's box.
func (p Past) descendant(ancestor *life.Pattern) *life.Pattern {
	for range p.Generations {
		ancestor = p.step(ancestor)
	}
	return ancestor
}

// step returns the cells that a generation decides: all of a board, or a box less one ring.
func (p Past) step(before *life.Pattern) *life.Pattern {
	if p.Edge != life.NoEdge {
		return p.Rule.StepOn(p.Edge, before)
	}
	return p.Rule.Step(before).Crop(1, 1, before.Width()-2, before.Height()-2)
}

// mismatches counts the defined cells of target that p, of the same size, lacks.
func mismatches(p, target *life.Pattern) (n int) {
	for y := range target.Height() {
		for x := range target.Width() {
			if want := target.At(x, y); want != life.Free && p.At(x, y) != want {
				n++
			}
		}
	}
	return n
}

// WriteCNF writes, in DIMACS, a formula that has one model for each pattern of the
// past. Its comments give the variable of each cell.
func (p Past) WriteCNF(w io.Writer) error {
	model, err := p.model(Options{Solver: anySolver})
	if err != nil {
		return err
	}
	return model.WriteCNF(w, nil)
}

// List yields each pattern of the past once, on one thread. It keeps none of them, and
// each differs from the last as near the end of the last row as it can. If ctx is done
// first the list ends with its error, so a list that ends without one is whole.
func (p Past) List(ctx context.Context, options Options) iter.Seq2[*life.Pattern, error] {
	return func(yield func(*life.Pattern, error) bool) {
		model, err := p.model(options)
		if err != nil {
			yield(nil, err)
			return
		}
		for solution, err := range sat.Models(ctx, options.engine(model), model.Rows(0)) {
			var ancestor *life.Pattern
			if err == nil {
				ancestor, err = p.read(model, solution)
			}
			if !yield(ancestor, err) || err != nil {
				return
			}
		}
	}
}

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
	"eden/internal/sat/optimize"
	"eden/internal/sat/spacetime"
	"eden/internal/sweep"
	"eden/life"
)

// A Past is all the patterns that evolve into the defined cells of Target in so many
// Generations. With NoEdge they span its box and one ring more for each generation,
// and the cells beyond may be anything. With another Edge, Target is a whole bounded
// board, and so is each of them.
type Past struct {
	Rule        life.Rule
	Target      *life.Pattern
	Edge        life.Edge
	Generations int // at least 1
}

// Steps say how far one stage of some work is.
type Steps = progress.Steps

// PastOptions say how to study a Past.
type PastOptions struct {
	Options
	// Progress, if not nil, hears how far Count or Forced is, one call at a time.
	Progress func(Steps)
}

// ErrUncountable is wrapped by the error of a Past that Count cannot take.
var ErrUncountable = errors.New("too large to count")

// Countable returns the error with which Count would refuse, at once.
func (p Past) Countable() error {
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

// Validate returns the error with which all but Count would refuse, at once.
func (p Past) Validate() error {
	_, err := p.plan()
	return err
}

func (p Past) plan() (plan *spacetime.Plan, err error) {
	if p.Generations < 1 {
		return nil, errors.New("a past needs at least one generation")
	} else if err := checkCells(p.Generations); err != nil {
		return nil, err
	}
	width, height := p.size()
	if p.Edge == life.NoEdge {
		plan, err = spacetime.NewCone(p.Rule, width, height, p.Generations)
	} else {
		plan, err = spacetime.NewBoard(p.Rule, p.Edge, width, height, p.Generations)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	return plan, nil
}

func (p Past) model() (*spacetime.Model, error) {
	plan, err := p.plan()
	if err != nil {
		return nil, err
	}
	plan.FixPattern(spacetime.Cell{T: p.Generations, X: p.rings(), Y: p.rings()}, p.Target)
	return plan.Build(), nil
}

// read returns the ancestor in a solution, once it has stepped it forward.
func (p Past) read(model *spacetime.Model, solution sat.Model) (*life.Pattern, error) {
	ancestor := model.Read(solution, 0)
	last := ancestor
	for range p.Generations {
		last = p.Rule.StepOn(p.Edge, last)
	}
	if mismatches(last.Crop(p.rings(), p.rings(), p.Target.Width(), p.Target.Height()), p.Target) > 0 {
		return nil, errWrongModel
	}
	return ancestor, nil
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

// Check decides whether the past holds any pattern. It is the function Check for a
// bounded board, or for several generations.
func (p Past) Check(ctx context.Context, options Options) (Result, error) {
	model, err := p.model()
	if err != nil {
		return Result{}, err
	}
	found, err := optimize.Solve(ctx, model.Problem, optimize.Options{Workers: options.threadsFor(model.Problem), Solver: options.Solver})
	switch {
	case found.Found:
		ancestor, err := p.read(model, found.Solution)
		if err != nil {
			return Result{}, err
		}
		return Result{HasPredecessor, ancestor}, nil
	case found.Closed():
		return Result{Verdict: Garden}, nil
	}
	return Result{}, err
}

// WriteCNF writes, in DIMACS, a formula that has one model for each pattern of the
// past. Its comments give the variable of each cell.
func (p Past) WriteCNF(w io.Writer) error {
	model, err := p.model()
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
		model, err := p.model()
		if err != nil {
			yield(nil, err)
			return
		}
		for solution, err := range sat.Models(ctx, sat.NewEngine(model.Formula, options.Solver), model.Rows(0)) {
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

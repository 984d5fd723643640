package preimage

import (
	"context"
	"image"
	"math/rand/v2"
	"sync"
	"time"

	"eden/internal/base/incumbent"
	"eden/internal/sat"
	"eden/internal/sat/optimize"
	"eden/internal/sat/spacetime"
	"eden/life"
	"eden/preimage/internal/anneal"
)

// NearestOptions say how to look for the nearest target that has an ancestor.
type NearestOptions struct {
	Options
	// Progress, if not nil, hears each time that the distance or its bound improves,
	// one call at a time.
	Progress func(distance, bound int)
}

// A Nearest is an ancestor of a changed target.
type Nearest struct {
	// History runs from the ancestor to the changed target, each in the box with its margin.
	History []*life.Pattern
	// Distance counts the target's defined cells that were changed. Within the margin
	// none is below Bound, and Optimal says that this one meets it.
	Distance, Bound int
	Optimal         bool
}

// The solver and the annealing take turns, which double from firstTurn. The solver's
// is the shorter, since on a large picture it seldom ends.
const (
	firstTurn       = 100 * time.Millisecond
	annealingFactor = 4
)

// Nearest changes as few cells of the target as it must for the reversal to have an
// answer. Cells in the margin must still end up dead. It always has an ancestor, and
// improves that until it is proved the best or ctx is done.
func (r Reversal) Nearest(ctx context.Context, options NearestOptions) (Nearest, error) {
	model, err := r.looseModel()
	if err != nil {
		return Nearest{}, err
	}
	best := incumbent.New(0, r.Target.Defined(), func(now incumbent.State[*life.Pattern]) {
		if options.Progress != nil {
			options.Progress(now.Cost, now.Bound)
		}
	})
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	box := image.Rect(0, 0, r.Target.Width(), r.Target.Height()).Add(image.Pt(r.Margin, r.Margin))
	annealing := anneal.New(anneal.Problem{Rule: r.Rule, Edge: r.Edge, Target: r.Target.Pad(r.Margin), Box: box, Generations: r.Generations},
		func(ancestor *life.Pattern, distance int) {
			if best.Offer(ancestor, distance); best.State().Closed() {
				stop()
			}
		})
	for turn := firstTurn; ctx.Err() == nil && !best.State().Closed(); turn *= 2 {
		if err := raiseDistance(ctx, model, best, turn, options.Options); err != nil {
			return Nearest{}, err
		}
		if !best.State().Closed() {
			runAnnealing(ctx, annealing, annealingFactor*turn, options.Workers)
		}
	}
	found := best.State()
	history := r.run(found.Solution)
	if history == nil {
		return Nearest{}, errWrongModel
	}
	last := history[r.Generations]
	if inside := last.Crop(r.Margin, r.Margin, box.Dx(), box.Dy()); inside.Live() != last.Live() || mismatches(inside, r.Target) != found.Cost {
		return Nearest{}, errWrongModel
	}
	return Nearest{history, found.Cost, found.Bound, found.Closed()}, nil
}

// looseModel leaves the target's box free, and has the changed cells for its objective.
func (r Reversal) looseModel() (*spacetime.Model, error) {
	loose := r
	loose.Target = r.Target.Clone()
	for _, c := range definedCells(r.Target) {
		loose.Target.Set(c.x, c.y, life.Free)
	}
	model, err := loose.model((*spacetime.Plan).Build)
	if err != nil {
		return nil, err
	}
	changed := map[sat.Lit]sat.Lit{}
	for _, c := range definedCells(r.Target) {
		l := model.At(r.Generations, c.x+r.Margin, c.y+r.Margin)
		changed[l] = l.If(r.Target.At(c.x, c.y) == life.Dead)
	}
	model.Objective = optimize.Objective{}
	for _, l := range model.Cells(r.Generations) {
		if term, ok := changed[l]; ok {
			model.Objective.Terms = append(model.Objective.Terms, term)
		}
	}
	return model, nil
}

// raiseDistance asks a solver for the least distance that is not yet ruled out, and
// then for the next, for one turn.
func raiseDistance(ctx context.Context, model *spacetime.Model, best *incumbent.Keeper[*life.Pattern], turn time.Duration, options Options) error {
	ctx, stop := context.WithTimeout(ctx, turn)
	defer stop()
	for known := best.State(); !known.Closed(); known = best.State() {
		problem := optimize.Problem{Formula: model.Formula.Clone(), Split: model.Split}
		model.Objective.Require(problem.Formula, known.Bound)
		result, err := options.solve(ctx, problem, nil)
		switch {
		case result.Found:
			best.Offer(model.Read(result.Solution, 0), model.Objective.Value(result.Solution))
		case result.Closed():
			best.Raise(known.Bound + 1)
		default:
			return err
		}
	}
	return nil
}

func runAnnealing(ctx context.Context, search *anneal.Search, turn time.Duration, threads int) {
	ctx, stop := context.WithTimeout(ctx, turn)
	defer stop()
	var team sync.WaitGroup
	for range max(threads, 1) {
		team.Go(func() { search.Run(ctx, rand.New(rand.NewPCG(rand.Uint64(), 0))) })
	}
	team.Wait()
}

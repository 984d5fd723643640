package preimage

import (
	"context"
	"image"
	"math/rand/v2"
	"sync"
	"sync/atomic"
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
	// OnBetter, if not nil, hears the whole answer so far at those same times.
	OnBetter func(Nearest)
	// MaxMargin, if not 0, has the unchanged target's ancestor looked for as Widen does, in
	// margins up to this one. It may be wider than the reversal's own.
	MaxMargin int
}

// A Nearest is an ancestor of a changed target.
type Nearest struct {
	// History runs from the ancestor to the changed target, each in the box with its margin.
	History []*life.Pattern
	// Distance counts the target's defined cells that were changed. Within the margin
	// none is below Bound, and Optimal says that this one meets it.
	Distance, Bound int
	Optimal         bool
	// Margin is the reversal's, unless the unchanged target has an ancestor only in a wider one.
	Margin int
}

// The annealing gets so many times as long as the solver: while that asks about the unchanged
// target, and then while it asks about changed ones, which on a large picture seldom ends.
const earlyAnnealing, lateAnnealing = 2, 4

// A nearestSearch lowers the distance by annealing, and raises its bound by a solver.
type nearestSearch struct {
	Reversal
	options   NearestOptions
	best      *incumbent.Keeper[*life.Pattern]
	annealing *anneal.Search
	owed      atomic.Int64 // the time that is due to the annealing
}

// Nearest changes as few cells of the target as it must for the reversal to have an
// answer. Cells in the margin must still end up dead. It always has an ancestor, and
// improves that until it is proved the best or ctx is done.
//
// It begins with the very search of Solve or Widen, in a third of its time.
func (r Reversal) Nearest(ctx context.Context, options NearestOptions) (Nearest, error) {
	if err := r.Validate(); err != nil {
		return Nearest{}, err
	}
	var beside sync.WaitGroup
	defer beside.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s := &nearestSearch{Reversal: r, options: options}
	s.best = incumbent.New(0, r.Target.Defined(), func(now incumbent.State[*life.Pattern]) {
		if now.Closed() {
			stop()
		}
		s.tell(now)
	})
	box := image.Rect(0, 0, r.Target.Width(), r.Target.Height()).Add(image.Pt(r.Margin, r.Margin))
	s.annealing = anneal.New(anneal.Problem{
		Rule: r.Rule, Edge: r.Edge, Target: r.Target.Pad(r.Margin), Box: box, Generations: r.Generations,
	}, s.best.Offer)
	if options.Solver != "" { // It takes no turns, so the annealing runs beside it.
		for range max(options.Workers-1, 1) {
			beside.Go(func() { s.runAnnealing(ctx, func() bool { return false }) })
		}
	}
	exact, err := s.askUnchanged(ctx)
	if exact.History != nil {
		s.best.Offer(exact.History[0].Pad(max(r.Margin-exact.Margin, 0)), 0)
	} else if exact.None {
		s.best.Raise(1)
		err = s.raiseBound(ctx)
	}
	if err != nil {
		return Nearest{}, err
	}
	return s.answer(s.best.State())
}

func (s *nearestSearch) tell(now incumbent.State[*life.Pattern]) {
	if s.options.Progress != nil {
		s.options.Progress(now.Cost, now.Bound)
	}
	if s.options.OnBetter == nil {
		return
	}
	if answer, err := s.answer(now); err == nil {
		s.options.OnBetter(answer)
	}
}

// answer steps an ancestor forward, and counts the changed cells afresh.
func (s *nearestSearch) answer(found incumbent.State[*life.Pattern]) (Nearest, error) {
	history := s.run(found.Solution)
	if history == nil {
		return Nearest{}, errWrongModel
	}
	last := history[s.Generations]
	margin := (last.Width() - s.Target.Width()) / 2
	inside := last.Crop(margin, margin, s.Target.Width(), s.Target.Height())
	if inside.Live() != last.Live() || mismatches(inside, s.Target) != found.Cost {
		return Nearest{}, errWrongModel
	}
	return Nearest{history, found.Cost, found.Bound, found.Closed(), margin}, nil
}

// askUnchanged says None only if that holds within the reversal's margin.
func (s *nearestSearch) askUnchanged(ctx context.Context) (Ancestry, error) {
	options, aside := ReverseOptions{Options: s.options.Options}, s.annealFor(ctx, earlyAnnealing)
	if s.options.MaxMargin <= 0 || s.Edge != life.NoEdge {
		return s.solve(ctx, options, aside)
	}
	widest := s.Reversal
	widest.Margin = max(s.Margin, s.options.MaxMargin)
	return widest.widen(ctx, options, (1+earlyAnnealing)*firstPatience, aside)
}

// raiseBound asks a solver for the least distance that is not yet ruled out, and then for the next.
func (s *nearestSearch) raiseBound(ctx context.Context) error {
	model, err := s.looseModel()
	if err != nil {
		return err
	}
	for known := s.best.State(); !known.Closed(); known = s.best.State() {
		problem := optimize.Problem{Formula: model.Formula.Clone(), Split: model.Split}
		problem.Aside = s.annealFor(ctx, lateAnnealing)
		model.Objective.Require(problem.Formula, known.Bound)
		result, err := s.options.solve(ctx, problem, nil)
		switch {
		case result.Found:
			s.best.Offer(model.Read(result.Solution, 0), model.Objective.Value(result.Solution))
		case result.Closed():
			s.best.Raise(known.Bound + 1)
		default:
			return err
		}
	}
	return nil
}

// annealFor returns what the solver's threads do between their turns. A window is never cut
// short, so they may overpay, and then skip some turns.
func (s *nearestSearch) annealFor(ctx context.Context, factor int64) func(time.Duration) {
	return func(spent time.Duration) {
		if s.owed.Add(factor*int64(spent)) <= 0 {
			return
		}
		paid := time.Now()
		s.runAnnealing(ctx, func() bool {
			left := s.owed.Add(-int64(time.Since(paid)))
			paid = time.Now()
			return left <= 0
		})
	}
}

func (s *nearestSearch) runAnnealing(ctx context.Context, enough func() bool) {
	s.annealing.Run(ctx, rand.New(rand.NewPCG(rand.Uint64(), 0)), enough)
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

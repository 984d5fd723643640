package qbf

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"eden/internal/sat"
)

// A Verdict says whether a formula holds.
type Verdict int

// The verdicts. A search that is stopped says Unknown.
const (
	Unknown Verdict = iota
	True
	False
)

func (v Verdict) String() string { return [...]string{"unknown", "true", "false"}[v] }

// A Result is a verdict and what it took.
type Result struct {
	Verdict Verdict
	// Counterexample, for False, has a literal for each universal, in the
	// formula's order. No values of the existentials go with them.
	Counterexample []int
	Work
}

// Work counts what a search has done.
type Work struct {
	// Settled is the share of the states that are known to have a model. It is
	// for display: the verdict does not rest on it.
	Settled     float64
	SolverCalls int64
}

// Options say how to search.
type Options struct {
	// Workers is the threads to use, and less than 1 means 1.
	Workers int
	// Progress hears of the work so far, whenever it settles some states.
	Progress func(Work)

	enumerateOnly bool // for tests
}

// A search decides one formula, once.
type search struct {
	Options
	formula *Formula
	matrix  *matrix
	filter  *filter
	first   []bool // The values of the universals that are not varied.
	high    []int  // The varied universals that name a tile.
	taken   atomic.Uint64

	mutex  sync.Mutex
	result Result
}

// These stop the other workers once one has a verdict.
var errRefuted, errProved = errors.New("refuted"), errors.New("proved")

// Solve decides f, which must quantify all its variables. If ctx is done first,
// the verdict is Unknown and there is no error.
func Solve(ctx context.Context, f *Formula, options Options) (Result, error) {
	if f == nil {
		return Result{}, errors.New("there is no formula")
	}
	options.Workers = max(options.Workers, 1)
	s := &search{Options: options, formula: f}
	err := s.run(ctx)
	switch {
	case err == nil || errors.Is(err, errProved):
		s.result.Verdict, s.result.Settled = True, 1
	case !errors.Is(err, errRefuted) && !errors.Is(err, ctx.Err()):
		return Result{}, err
	}
	return s.result, nil
}

// run returns nil or errProved only if every state has a model.
func (s *search) run(ctx context.Context) error {
	s.matrix = compile(ctx, s.formula)
	if s.matrix == nil {
		return ctx.Err()
	}
	if state := s.matrix.refutation(); state != nil {
		return cmp.Or(s.ask(ctx, &oracle{matrix: s.matrix}, state), errDisagree)
	}
	var varied []int
	s.first, varied = s.matrix.firstState()
	// Each of several workers should get a few tiles.
	spare := bits.Len(uint(tilesPerWorker * (s.Workers - 1)))
	p := newPlan(s.matrix, varied, max(min(maxTile, len(varied)-spare), 0))
	s.filter = newFilter(s.matrix, p)
	s.high = slices.DeleteFunc(varied, func(v int) bool { return slices.Contains(p.low, v) })
	group, ctx := errgroup.WithContext(ctx)
	for worker := range min(uint64(s.Workers), s.tiles()) {
		group.Go(func() error { return s.work(ctx, worker == 0 && !s.enumerateOnly) })
	}
	return group.Wait()
}

// tiles counts them, up to a number that no search will reach.
func (s *search) tiles() uint64 { return 1 << min(len(s.high), 63) }

// work settles tiles until none is left. One worker also gives the refiner its turns.
func (s *search) work(ctx context.Context, refines bool) error {
	solver, memory, values := &oracle{matrix: s.matrix}, s.filter.newScratch(), slices.Clone(s.first)
	mender, audit := &mender{matrix: s.matrix}, audit{matrix: s.matrix}
	var t tile
	wasted, rest := 0, 0
	turns := refinerTurns{start: time.Now()}
	for n := s.taken.Add(1); n <= s.tiles(); n = s.taken.Add(1) {
		random := rand.NewPCG(n, 0)
		s.enter(n-1, values, random)
		t.reset(len(s.filter.low))
		for len(t.open) > 0 {
			state := t.take()
			for i, v := range s.filter.low {
				values[v] = state>>i&1 != 0
			}
			if rest <= 0 || !s.mend(ctx, mender, values) {
				if err := s.ask(ctx, solver, values); err != nil {
					return err
				}
			}
			if !audit.accepts(values) {
				return errDisagree
			}
			if refines && (n < s.tiles() || len(t.open) > 0) {
				if err := s.refine(ctx, &turns); err != nil {
					return err
				}
			}
			rest--
			if rest >= 0 || len(t.open) == 0 {
				s.settle(1)
				continue
			}
			served := s.filter.sift(&t, values, memory)
			s.settle(1 + served)
			wasted = min(2*wasted+1, maxFilterRest)
			if served >= worthwhile {
				wasted = 0
				t.jump(random.Uint64())
			}
			rest = wasted
		}
	}
	return nil
}

// refinerTurns is the refiner's account with the worker that runs it.
type refinerTurns struct {
	refiner *refiner
	start   time.Time
	spent   time.Duration
}

// refine runs the refiner until it has had its share of the time.
func (s *search) refine(ctx context.Context, turns *refinerTurns) error {
	if time.Since(turns.start) < timePerRefining*turns.spent {
		return nil
	}
	began := time.Now()
	defer func() { turns.spent += time.Since(began) }()
	if turns.refiner == nil {
		turns.refiner = newRefiner(s.formula)
	}
	values := slices.Clone(s.first)
	for time.Since(turns.start) >= timePerRefining*(turns.spent+time.Since(began)) && ctx.Err() == nil {
		switch turns.refiner.step(values) {
		case True:
			return errProved
		case False:
			return cmp.Or(s.ask(ctx, &oracle{matrix: s.matrix}, values), errDisagree)
		}
	}
	return nil
}

// enter sets the high universals for the nth tile. An odd multiplier permutes
// the tiles, which finds a cluster of counterexamples sooner wherever it lies.
// Universals past the 63rd are set at random: those tiles never run out.
func (s *search) enter(n uint64, values []bool, random rand.Source) {
	const goldenRatio = 0x9e3779b97f4a7c15
	for i, v := range s.high {
		values[v] = n*goldenRatio>>i&1 != 0
		if i >= 63 {
			values[v] = random.Uint64()&1 != 0
		}
	}
}

// errDisagree is a bug: each half of the search checks the other.
var errDisagree = errors.New("internal error: the SAT solver and the truth tables disagree")

// ask completes a state into a model, or returns errRefuted once a fresh solver agrees
// that it has none.
func (s *search) ask(ctx context.Context, solver *oracle, values []bool) error {
	s.countCall()
	verdict := solver.solve(ctx, values)
	if verdict == sat.Unsatisfiable && solver.calls > 1 {
		solver.calls = 0
		verdict = solver.solve(ctx, values)
	}
	switch verdict {
	case sat.Unknown:
		return ctx.Err()
	case sat.Unsatisfiable:
		s.refute(values)
		return errRefuted
	}
	return nil
}

// mend tries to complete a state from the model of the last.
func (s *search) mend(ctx context.Context, m *mender, values []bool) bool {
	if ctx.Err() != nil {
		return false
	} else if m.walk(values) {
		return true
	}
	s.countCall()
	return m.solve(ctx, values)
}

func (s *search) countCall() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.result.SolverCalls++
}

func (s *search) refute(values []bool) {
	literals := make([]int, len(s.formula.Universal))
	for i, v := range s.formula.Universal {
		literals[i] = -v
		if values[i+1] {
			literals[i] = v
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.result.Verdict, s.result.Counterexample = False, literals
}

func (s *search) settle(states int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.result.Settled += math.Ldexp(float64(states), -len(s.high)-len(s.filter.low))
	if s.Progress != nil {
		s.Progress(s.result.Work)
	}
}

package preimage

import (
	"context"
	"errors"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"eden/internal/sat"
	"eden/internal/sat/spacetime"
	"eden/life"
)

// mostCellsGuardedAtOnce is the size past which a pattern is first checked with
// no guards, which is quicker if it has a predecessor or is mostly empty.
const mostCellsGuardedAtOnce = 1024

// A shrinker frees the cells of one Garden. Each defined cell has a guard: a
// literal that switches its clauses on. A cell is tried by assuming the guards of
// all the others. A refutation frees it, with every cell that the proof did not
// use; a model proves it needed, and often others too (see nearmiss.go).
//
// Threads try different cells. A cell that is needed stays so as others go. A
// refutation counts only if no cell that it used has gone in the meantime.
type shrinker struct {
	Past     // Its Target loses cells, under the lock.
	options  Options
	cone     *spacetime.Cone
	first    sat.Engine // the one that proved the Garden
	progress func(*life.Pattern, Steps)

	mu      sync.Mutex
	cells   []guardedCell // in the order in which to try them
	index   map[point]int
	settled []sat.Lit // a guard that is true or false for good, in order of time
}

type guardedCell struct {
	point
	guard sat.Lit
	fate  fate
}

type fate int8

const (
	untried fate = iota
	trying
	needed
	freed
)

// newShrinker proves a Garden, given its defined cells in the order in which to
// try them. It returns nil if it cannot.
func newShrinker(ctx context.Context, p Past, order []point, options Options) (*shrinker, error) {
	if err := p.checkCells(len(order)); err != nil {
		return nil, err
	}
	s := &shrinker{Past: p.of(p.Target.Clone()), options: options, cone: p.cone(p.style(options)), index: map[point]int{}}
	for i, c := range order {
		s.cells = append(s.cells, guardedCell{point: c, guard: s.cone.Formula.NewVar()})
		s.index[c] = i
	}
	for _, c := range definedCells(p.Target) {
		s.cone.Demand(c.x, c.y, p.Target.At(c.x, c.y) == life.Alive, s.cells[s.index[c]].guard)
	}
	s.first = options.engine(s.cone.Model)
	switch verdict, err := s.first.Decide(ctx, s.assumptions(-1)...); verdict {
	case sat.Unknown:
		return nil, err
	case sat.Satisfiable:
		return nil, ErrNotGarden
	}
	s.keepOnly(s.first.Core())
	return s, nil
}

// assumptions lists the guards of the unsettled cells but one. The first to be
// tried come last, where a proof is least likely to use them.
func (s *shrinker) assumptions(except int) (guards []sat.Lit) {
	for i, c := range slices.Backward(s.cells) {
		if c.fate < needed && i != except {
			guards = append(guards, c.guard)
		}
	}
	return guards
}

func (s *shrinker) run(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return s.work(ctx, s.first) })
	for range min(s.options.threadsFor(s.cone.Problem), len(s.cells)) - 1 {
		group.Go(func() error { return s.work(ctx, s.options.engine(s.cone.Model)) })
	}
	return group.Wait()
}

func (s *shrinker) work(ctx context.Context, engine sat.Engine) error {
	for heard := 0; ; {
		s.mu.Lock()
		i := slices.IndexFunc(s.cells, func(c guardedCell) bool { return c.fate == untried })
		if i < 0 {
			s.mu.Unlock()
			return nil
		}
		s.cells[i].fate = trying
		news, assumptions := s.settled[heard:], append(s.assumptions(i), -s.cells[i].guard)
		s.mu.Unlock()

		for _, l := range news {
			engine.Add(l)
			heard++
		}
		verdict, err := engine.Decide(ctx, assumptions...)
		if verdict == sat.Unknown {
			return err
		}
		if err := s.conclude(i, verdict, engine); err != nil {
			return err
		}
	}
}

// conclude settles what follows from the trial of cell i.
func (s *shrinker) conclude(i int, verdict sat.Verdict, engine sat.Engine) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.tell()
	if s.cells[i].fate == trying {
		s.cells[i].fate = untried
	}
	if verdict == sat.Unsatisfiable {
		s.keepOnly(engine.Core())
		return nil
	}
	for c := range s.neededCells(s.cone.Read(engine.Model(), 0), s.isNeeded) {
		s.settle(s.index[c], needed)
	}
	if s.cells[i].fate < needed {
		return errors.New("the solver contradicts itself: it finds a predecessor of a pattern that it refuted")
	}
	return nil
}

func (s *shrinker) tell() {
	if s.progress != nil {
		s.progress(s.Target.Clone(), Steps{Stage: "settling cells", Done: uint64(len(s.settled)), All: uint64(len(s.cells))})
	}
}

func (s *shrinker) isNeeded(c point) bool { return s.cells[s.index[c]].fate == needed }

// keepOnly frees the unsettled cells outside a core, unless the core is stale.
func (s *shrinker) keepOnly(core []sat.Lit) {
	used := map[sat.Lit]bool{}
	for _, guard := range core {
		used[guard] = true
	}
	if slices.ContainsFunc(s.cells, func(c guardedCell) bool { return c.fate == freed && used[c.guard] }) {
		return
	}
	for i, c := range s.cells {
		if !used[c.guard] {
			s.settle(i, freed)
		}
	}
}

// settle gives a cell its fate, unless it has one.
func (s *shrinker) settle(i int, fate fate) {
	c := &s.cells[i]
	if c.fate >= needed {
		return
	}
	c.fate, s.settled = fate, append(s.settled, c.guard.If(fate == needed))
	if fate == freed {
		s.Target.Set(c.x, c.y, life.Free)
	}
}

func (s *shrinker) minimal() bool { return len(s.settled) == len(s.cells) }

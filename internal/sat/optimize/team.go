package optimize

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"eden/internal/sat"
)

// The tuning of a team, measured on the problems of bench/patterns.sh.
const (
	// headStart is how long one thread works alone, and on the whole problem. Most
	// problems end there, and gain nothing from cubes.
	headStart = 300 * time.Millisecond
	// One of the first thread's turns in so many goes to the bound.
	turnsPerBound = 12
	// A cube is halved after each turn without an answer. Cubes grow again after so
	// many in a row were refuted in their first turn.
	easyCubesBeforeGrowth = 4
	// deepestCube stops the halving. If a million cubes are still hard, the trouble
	// lies elsewhere than in the split's literals.
	deepestCube = 20
)

// The tuning of guesses, measured on the problems of bench/ancestors -tuning.
const (
	// After its first turn, which ends most problems, a thread spends so many on guesses.
	// From then on they get one for every few others, which is all that they can waste.
	firstGuessTurns, turnsPerGuessTurn = 12, 4
	// A guess gets so many turns, and one more for every few guesses before it.
	turnsPerGuess, guessesPerExtraTurn = 3, 4
)

// A team runs a search on several threads. The first keeps to the whole problem,
// since a cube may be a poor place to look for a model. The others share the cubes.
type team struct {
	*search
	cubes *cubes
	pool  sat.Pool
	stop  context.CancelFunc

	guesses atomic.Int64 // made so far
}

func (s *search) runTeam(ctx context.Context) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	threads := max(s.Workers, 1)
	t := &team{search: s, cubes: newCubes(s.Split, threads), stop: stop}
	var group sync.WaitGroup
	if ctx.Err() != nil {
		return
	}
	first := t.join(0)
	for start := time.Now(); ctx.Err() == nil && time.Since(start) < headStart; {
		if first.guessIsDue() {
			first.tryGuess(ctx)
		} else {
			first.try()
		}
	}
	for thread := 1; thread < threads && ctx.Err() == nil; thread++ {
		group.Go(func() { t.join(thread).work(ctx) })
	}
	first.work(ctx)
	group.Wait()
}

// A member is one thread of a team.
type member struct {
	*team
	thread int
	solver *sat.Sharer
	limit  int // a cost that the solver already rules out

	cube   cube
	depth  int // of the cubes that suit one turn
	easy   int // cubes in a row that took only one
	stride int // how far past the bound the next attempt on it goes
	guessing
	resumed time.Time // when it last came back from Aside
}

func (t *team) join(thread int) *member {
	return &member{
		team: t, thread: thread, solver: sat.NewSharer(t.Formula, t.Tables, &t.pool), limit: -1, resumed: time.Now(),
	}
}

func (m *member) work(ctx context.Context) {
	for turns := 1; ctx.Err() == nil; {
		if m.guessIsDue() {
			m.tryGuess(ctx)
			continue
		}
		if m.cube == nil && m.thread > 0 {
			m.cube = m.cubes.take(m.thread)
		}
		var verdict sat.Verdict
		switch {
		case m.cost != nil && m.thread == 0 && turns%turnsPerBound == 1:
			verdict = m.tryBound()
		case m.cube == nil:
			verdict = m.try()
		default:
			verdict = m.tryCube()
		}
		if verdict == sat.Unknown {
			turns++
		}
	}
}

// try takes one turn under assumptions, looking only for a better model.
func (m *member) try(assumptions ...sat.Lit) sat.Verdict {
	if best := m.best.State().Cost; m.cost != nil && best != m.limit {
		m.solver.Add(-m.cost.atLeast(best))
		m.limit = best
	}
	return m.ask(m.solver, assumptions...)
}

// ask gives a solver one turn, and acts on a model or a whole refutation.
func (m *member) ask(solver *sat.Sharer, assumptions ...sat.Lit) sat.Verdict {
	if m.Aside != nil {
		m.Aside(time.Since(m.resumed))
		m.resumed = time.Now()
	}
	verdict := solver.Try(assumptions...)
	if verdict == sat.Satisfiable {
		if m.offer(solver.Model()) {
			m.stop()
		}
	} else if verdict == sat.Unsatisfiable && len(solver.Core()) == 0 {
		m.finish()
	}
	return verdict
}

func (m *member) finish() {
	m.best.Close()
	m.stop()
}

// tryBound asks for a model that costs little more than the bound.
func (m *member) tryBound() sat.Verdict {
	known := m.best.State()
	goal := min(known.Bound+1+m.stride, known.Cost)
	verdict := m.try(-m.cost.atLeast(goal))
	if verdict != sat.Unsatisfiable {
		m.stride = 0
		return verdict
	}
	m.stride = 2*m.stride + 1
	m.best.Raise(goal)
	if m.best.State().Closed() {
		m.stop()
	}
	return verdict
}

func (m *member) tryCube() sat.Verdict {
	m.cube = m.cubes.narrow(m.thread, m.cube, m.depth)
	verdict := m.try(m.cube...)
	switch verdict {
	case sat.Unknown:
		m.depth, m.easy = len(m.cube)+1, -1
	case sat.Unsatisfiable:
		m.closeCube()
	}
	return verdict
}

func (m *member) closeCube() {
	var lemma []sat.Lit
	for _, l := range m.solver.Core() {
		lemma = append(lemma, -l)
	}
	m.solver.Learn(lemma...)
	m.easy++
	if m.easy == easyCubesBeforeGrowth {
		m.depth, m.easy = len(m.cube)-1, 0
	}
	m.cube = nil
	if m.cubes.close() {
		m.finish()
	}
}

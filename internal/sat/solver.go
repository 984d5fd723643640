package sat

import (
	"context"
	"time"

	"github.com/go-air/gini"
	"github.com/go-air/gini/z"
)

// A turn is how long gini runs between looks at the context. Each starts again
// from the root, so it must leave time to assign every variable.
const (
	shortestTurn   = 20 * time.Millisecond
	turnPerLiteral = 100 * time.Nanosecond
)

// A Solver is an incremental gini: it keeps its learned clauses and heuristics
// from one call to the next. They grow without bound, so a caller that runs for
// long makes a new Solver now and then. It is for one goroutine at a time.
type Solver struct {
	gini    *gini.Gini
	turn    time.Duration
	refuted bool // the clauses have no model; gini must not be asked again
	core    []Lit
	scratch []z.Lit
}

// NewSolver returns a solver that holds the clauses that f has now.
func NewSolver(f *CNF) *Solver {
	const literalsPerClauseHint = 5 // gini multiplies its hint by this
	s := &Solver{gini: gini.NewVc(f.Vars()+2, (len(f.lits)+f.clauses)/literalsPerClauseHint+64)}
	s.turn = shortestTurn + time.Duration(len(f.lits))*turnPerLiteral
	// While an activation literal exists, gini does not check each model against
	// every clause, which would double the cost of an easy call. This one is True.
	s.gini.ActivationLit()
	for int(s.gini.MaxVar()) < f.Vars() {
		s.gini.Lit()
	}
	s.Add(True)
	for _, l := range f.lits {
		s.gini.Add(toGini(l))
	}
	return s
}

func toGini(l Lit) z.Lit {
	if l < 0 {
		return z.Lit(-l)<<1 | 1
	}
	return z.Lit(l) << 1
}

// Add adds a clause for good. It ends the life of the last model.
func (s *Solver) Add(clause ...Lit) {
	if s.refuted {
		return
	}
	for _, l := range clause {
		s.gini.Add(toGini(l))
	}
	s.gini.Add(z.LitNull)
}

// Solve decides the clauses under the assumptions, which are made in order and
// hold for this call only. It returns Unknown only if ctx is done.
func (s *Solver) Solve(ctx context.Context, assumptions ...Lit) Verdict {
	for ctx.Err() == nil {
		Yield()
		if verdict := s.try(assumptions); verdict != Unknown {
			return verdict
		}
	}
	return Unknown
}

// try runs gini for one turn. Every call goes through Try, with a positive time:
// its deadline would stick to a later Solve, and with no time it would leave the
// assumptions queued.
func (s *Solver) try(assumptions []Lit) Verdict {
	s.core = s.core[:0]
	if s.refuted {
		return Unsatisfiable
	}
	s.scratch = s.scratch[:0]
	for _, l := range assumptions {
		s.scratch = append(s.scratch, toGini(l))
	}
	s.gini.Assume(s.scratch...)
	switch s.gini.Try(s.turn) {
	case 1:
		return Satisfiable
	case -1:
		s.takeCore()
		return Unsatisfiable
	}
	return Unknown
}

// takeCore copies the failed assumptions, and makes gini forget the conflict.
// Its next call would start by analysing it, and crashes if that leads to a
// conflict at the root.
func (s *Solver) takeCore() {
	s.scratch = s.gini.Why(s.scratch[:0])
	for _, m := range s.scratch {
		s.core = append(s.core, Lit(m.Dimacs()))
	}
	s.refuted = len(s.core) == 0
	if !s.refuted {
		// True guards no clause, so giving it back and taking it again only
		// returns gini to the root.
		s.gini.Deactivate(toGini(True))
		s.gini.ActivationLit()
	}
}

// Value reads the model, after Solve has said Satisfiable and until the next
// call that changes the solver.
func (s *Solver) Value(l Lit) bool { return s.gini.Value(toGini(l)) }

// Model returns a copy of the model that Value reads.
func (s *Solver) Model() Model {
	model := make(Model, s.gini.MaxVar()+1)
	for v := 1; v < len(model); v++ {
		model[v] = s.Value(Lit(v))
	}
	return model
}

// Core returns, after Solve has said Unsatisfiable, assumptions that cannot all
// hold. It need not be minimal, and is overwritten by the next Solve.
func (s *Solver) Core() []Lit { return s.core }

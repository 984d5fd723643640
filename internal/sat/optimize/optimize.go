// Package optimize finds a model of a formula, or the best model by some
// objective, on all cores.
//
// It is a branch and bound. After the first model it adds a counter of the cost,
// and each model found tightens a limit on that counter for every thread. The
// threads divide the work into cubes (see cubes.go), and the last model is the
// best once every cube is refuted. Until the first model they also try any guesses
// that the problem offers (see guess.go).
//
// Core-guided search (OLL) is no faster on Eden's problems, and nor are tables in place of clauses.
package optimize

import (
	"cmp"
	"context"
	"errors"
	"time"

	"eden/internal/base/incumbent"
	"eden/internal/sat"
)

// A Problem is a formula to satisfy. Without an objective any model is the best.
type Problem struct {
	Formula *sat.CNF
	// Tables, if not nil, must hold too. An outside solver cannot take them.
	Tables    *sat.Tables
	Objective Objective
	// Split lists literals on which to divide the work among threads, the most
	// telling first. Constants and repeats are skipped.
	Split []sat.Lit
	// Guess, if not nil, makes the nth guess at a first model. Threads call it at once.
	Guess func(ctx context.Context, n int) Guess
	// Aside, if not nil, is other work for the threads of the built-in solver. Each calls it
	// between two turns, with the time that it has spent since its last call.
	Aside func(spent time.Duration)
}

// Options say how to solve a problem.
type Options struct {
	Workers int
	// Solver is the command of an outside solver, which runs as one process.
	Solver string
	// Progress hears each time that the model or the bound improves.
	Progress func(Result)
}

// A Result is the best that is known about a problem. A model's cost is the
// objective's true terms, or its false ones if it is to be maximised.
type Result = incumbent.State[sat.Model]

// Solve solves a problem, and leaves its formula as it was. If ctx is done first
// it returns what is known, with no error. Only an outside solver can fail.
func Solve(ctx context.Context, problem Problem, options Options) (Result, error) {
	problem.Formula = cmp.Or(problem.Formula, new(sat.CNF))
	s := &search{
		Problem: problem, Options: options, best: incumbent.New(0, len(problem.Objective.Terms), options.Progress),
	}
	err := s.run(ctx)
	if first := s.best.State(); first.Found && !first.Closed() {
		s.Formula = problem.Formula.Clone()
		s.cost = count(s.Formula, problem.Objective.costs(), first.Cost)
		err = s.run(ctx)
	}
	return s.best.State(), err
}

// A search looks for one model, or with a cost for ever cheaper ones.
type search struct {
	Problem
	Options
	cost unary // nil while any model will do
	best *incumbent.Keeper[sat.Model]
}

// offer keeps a model if it is the best so far, and reports whether that ends the search.
func (s *search) offer(model sat.Model) (done bool) {
	s.best.Offer(model, s.Objective.flip(s.Objective.Value(model)))
	return s.cost == nil || s.best.State().Closed()
}

func (s *search) run(ctx context.Context) error {
	if s.Solver == "" {
		s.runTeam(ctx)
		return nil
	} else if s.Tables != nil {
		return errors.New("internal error: an outside solver was given tables")
	}
	for engine := sat.NewEngine(s.Formula, s.Solver); ; {
		if s.cost != nil {
			engine.Add(-s.cost.atLeast(s.best.State().Cost))
		}
		verdict, err := engine.Decide(ctx)
		if verdict == sat.Unsatisfiable {
			s.best.Close()
		}
		if verdict != sat.Satisfiable || s.offer(engine.Model()) {
			return err
		}
	}
}

package sat

import (
	"context"
	"runtime"
)

// An Engine is a solver that may be gini, a Sharer or an outside program.
type Engine interface {
	// Add adds a clause for good.
	Add(clause ...Lit)
	// Decide solves the clauses under the assumptions. It says Unknown, with no
	// error, if ctx is done.
	Decide(ctx context.Context, assumptions ...Lit) (Verdict, error)
	// Model returns the values that made Decide say Satisfiable.
	Model() Model
	// Core returns assumptions that made Decide say Unsatisfiable.
	Core() []Lit
}

// NewEngine returns an engine for the clauses that f has now: the outside DIMACS
// solver that the command names, or gini if the command is empty.
func NewEngine(f *CNF, command string) Engine {
	if command == "" {
		return NewSolver(f)
	}
	return &outside{command: command, formula: f.Clone()}
}

// Decide is Solve as an Engine has it. gini never fails.
func (s *Solver) Decide(ctx context.Context, assumptions ...Lit) (Verdict, error) {
	return s.Solve(ctx, assumptions...), nil
}

// Yield is for a busy loop to call now and then. WebAssembly has one thread and never
// interrupts a goroutine, so nothing else there lets a timer fire.
func Yield() {
	if runtime.GOARCH == "wasm" {
		runtime.Gosched()
	}
}

// Package preimage answers questions about what came before a pattern.
//
// [Check] decides whether a box of cells has a predecessor, whatever lies around
// it. If none exists the box is a Garden of Eden. [Shrink] cuts a Garden down to
// an orphan in which every defined cell is needed, and [Improve] looks for a
// better one. A [Checker] decides many patterns of one shape, and learns from
// each. A [Reversal] asks for a finite ancestor, of a pattern or of the nearest
// that has one. A [Past] asks the same of any number of generations, and of a bounded
// board. It also says how far back a pattern goes, counts and lists its ancestors, finds
// what they share, and has an outside solver prove that there are none.
//
// Every call that solves takes a context. When that is done the call returns what it
// knows: running out of time is never a verdict. Past's Depth, List, Prove and Shrink then
// return the context's error too, as package jobs describes, and the other calls no error.
// Every ancestor that Check, a Past or a Reversal returns has been stepped forward.
package preimage

import (
	"context"
	"errors"
	"fmt"

	"eden/internal/sat"
	"eden/internal/sat/optimize"
	"eden/internal/sat/spacetime"
	"eden/life"
)

// A Verdict says whether a pattern has a predecessor.
type Verdict int8

// The verdicts.
const (
	Unknown Verdict = iota // Time ran out.
	HasPredecessor
	Garden
)

// String returns "unknown", "has-predecessor" or "garden".
func (v Verdict) String() string { return [...]string{"unknown", "has-predecessor", "garden"}[v] }

// Options say what solves a problem. The zero value is the built-in solvers on one thread.
type Options struct {
	// Workers is the most threads to use.
	Workers int
	// Solver is the command of an outside DIMACS solver to use in place of those.
	// Its models are checked, but its refutations are trusted.
	Solver string
}

// mostClauses limits the clauses that all threads hold together, to some 2 GB.
const mostClauses = 1 << 24

// clausesPerTable is how many take as much memory as one table.
const clausesPerTable = 4

func (o Options) threadsFor(p optimize.Problem) int {
	clauses := p.Formula.Len() + clausesPerTable*p.Tables.Len() + 1
	if p.Guess != nil {
		clauses *= 2 // Guesses have a solver of their own.
	}
	return max(1, min(o.Workers, mostClauses/clauses))
}

// solve solves a problem as the options say. progress may be nil.
func (o Options) solve(
	ctx context.Context, p optimize.Problem, progress func(optimize.Result),
) (optimize.Result, error) {
	return optimize.Solve(ctx, p, optimize.Options{Workers: o.threadsFor(p), Solver: o.Solver, Progress: progress})
}

// engine returns an incremental solver for a model.
func (o Options) engine(m *spacetime.Model) sat.Engine {
	if m.Tables != nil {
		return sat.NewSharer(m.Formula, m.Tables, new(sat.Pool))
	}
	return sat.NewEngine(m.Formula, o.Solver)
}

// The limits on a problem's size.
const (
	// MaxCells is the most cells in one formula, 262,144, over all its generations. Check
	// and Shrink count only those near a live cell, as long as that is enough.
	MaxCells = spacetime.MaxCells
	// MaxBox is the most cells in the box of a pattern.
	MaxBox = 1 << 24
)

// ErrTooLarge is wrapped by the error of a problem that passes a limit.
var ErrTooLarge = errors.New("the pattern is too large")

var (
	errNoTarget   = errors.New("there is no pattern to ask about")
	errWrongModel = errors.New("internal error: the solver's pattern does not evolve into the target")
)

func checkCells(n int) error {
	if n > MaxCells {
		return fmt.Errorf("%w: its formula would hold %d cells, and the limit is %d", ErrTooLarge, n, MaxCells)
	}
	return nil
}

type point struct{ x, y int }

func definedCells(p *life.Pattern) []point {
	var cells []point
	for y := range p.Height() {
		for x := range p.Width() {
			if p.At(x, y) != life.Free {
				cells = append(cells, point{x, y})
			}
		}
	}
	return cells
}

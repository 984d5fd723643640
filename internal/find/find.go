// Package find finds the best still life, oscillator or spaceship in a box,
// and proves it best.
//
// Every problem becomes one space-time model (model.go), with its symmetries
// broken (cases.go). Three engines can solve that: package strips for still
// lifes, package lookahead for the rest, and for any of them the SAT optimiser,
// which can also run an outside solver. No engine is trusted with its patterns:
// each is run on the open plane and valued afresh (check.go).
package find

import (
	"context"
	"errors"
	"fmt"

	"eden/life"
	"eden/symmetry"
)

// A Kind is a kind of pattern.
type Kind uint8

// The kinds. None of them is ever empty.
const (
	// StillLife does not change. The best has the most cells.
	StillLife Kind = iota
	// Oscillator first repeats after Period generations.
	Oscillator
	// Spaceship has moved by DX, DY after Period generations. The best has the
	// fewest cells in its first phase.
	Spaceship
)

func (k Kind) String() string { return [...]string{"still life", "oscillator", "spaceship"}[k] }

// An Objective says which oscillator is best.
type Objective uint8

// The objectives.
const (
	MinPopulation Objective = iota // the fewest cells in the smallest phase
	MaxPopulation                  // the most cells, summed over the phases
	MaxChange                      // the most cells that are not the same in every phase
)

// A Problem asks for the best pattern that stays inside a template. Its fixed
// cells hold in the first phase, and those outside its shape are dead in all.
type Problem struct {
	Kind      Kind
	Template  symmetry.Template
	Symmetry  symmetry.Group
	Rule      life.Rule
	Period    int       // of an oscillator or spaceship
	Objective Objective // of an oscillator
	DX, DY    int       // of a spaceship, to the right and down
}

// MaxArea is the most cells that a box may hold.
const MaxArea = 128 * 128

// validate refuses what spacetime.NewPlan would not.
func (p *Problem) validate() error {
	width, height := p.Template.Width(), p.Template.Height()
	switch {
	case width*height == 0:
		return errors.New("there is no box to search")
	case width*height > MaxArea:
		return fmt.Errorf("a %dx%d box has %d cells: the limit is %d", width, height, width*height, MaxArea)
	case p.Kind == Oscillator && p.Period < 2:
		return errors.New("an oscillator's period is 2 or more; period 1 is a still life")
	case p.Kind == Spaceship && p.Period < 1:
		return errors.New("a spaceship's period is 1 or more")
	case p.Kind == Spaceship && p.DX == 0 && p.DY == 0:
		return errors.New("a spaceship must move; a pattern that stays put is an oscillator")
	}
	return p.Template.Has(p.Symmetry)
}

// period is the number of phases.
func (p *Problem) period() int {
	if p.Kind == StillLife {
		return 1
	}
	return p.Period
}

// Maximizes reports whether a greater value is a better one.
func (p *Problem) Maximizes() bool {
	return p.Kind == StillLife || p.Kind == Oscillator && p.Objective != MinPopulation
}

// Options say how to search.
type Options struct {
	Workers int
	// SAT picks the SAT optimiser, which Solver does too, with an outside program.
	SAT    bool
	Solver string
	// Progress, unless nil, hears each time that the pattern or the bound improves.
	// It is called from any goroutine, one call at a time.
	Progress func(Result)
}

// A Result is what is known about a problem.
type Result struct {
	// Phases are those of the best pattern found, each as large as the box.
	Phases []*life.Pattern
	Value  int
	Bound  int // no pattern has a better value
	// Proved says that the pattern is the best, or if there is none, that none exists.
	Proved bool
}

// Solve searches until it has a proof or ctx is done, and returns what is known.
func (m *Model) Solve(ctx context.Context, options Options) (Result, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	b := newBest(m, options.Progress, stop)
	var err error
	switch {
	case m.contradictory():
		b.Close()
	case options.SAT || options.Solver != "":
		err = m.solveBySAT(ctx, options, b)
	case m.Kind == StillLife:
		err = m.solveByStrips(ctx, options.Workers, b)
	default:
		err = m.solveByLookahead(ctx, options.Workers, b)
	}
	return b.result(), errors.Join(err, b.fault)
}

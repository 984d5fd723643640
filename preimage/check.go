package preimage

import (
	"context"
	"errors"
	"fmt"
	"io"

	"eden/internal/sat"
	"eden/internal/sat/optimize"
	"eden/life"
)

// firstReach is how far from a live cell Check first looks in a sparse pattern.
// Nearly every pattern that has a predecessor has one as near as this.
const firstReach = 3

// A Result is the answer of Check.
type Result struct {
	Verdict Verdict
	// Predecessor, if there is one, spans the target's box and one ring more.
	Predecessor *life.Pattern
}

// Check decides, on a fresh solver, whether any pattern evolves in one step into
// the defined cells of target. The cells outside its box are free.
func Check(ctx context.Context, rule life.Rule, target *life.Pattern, options Options) (Result, error) {
	result, _, err := check(ctx, rule, target, options)
	return result, err
}

// check also returns the part of target that it proved to be a Garden.
//
// Most of a large pattern is empty. While that is so, it asks two smaller
// questions, either of which can settle the large one: is there a predecessor
// that is dead far from the live cells, and is the part near them a Garden?
func check(ctx context.Context, rule life.Rule, target *life.Pattern, options Options) (Result, *life.Pattern, error) {
	if err := checkBox(target); err != nil {
		return Result{}, nil, err
	}
	for reach := firstReach; !rule.Next(false, 0) && reach < max(target.Width(), target.Height()); reach *= 2 {
		part := nearLive(target, reach+1)
		if 2*part.Defined() >= target.Defined() {
			break
		}
		result, err := decide(ctx, rule, part, nearLive(target.Pad(1), reach), options)
		if result.Verdict != Garden {
			return verified(rule, target, result, err)
		}
		if result, err = decide(ctx, rule, part, nil, options); result.Verdict != HasPredecessor {
			return result, part, err
		}
	}
	result, err := decide(ctx, rule, target, nil, options)
	if result.Verdict == Garden {
		return result, target, err
	}
	return verified(rule, target, result, err)
}

func verified(rule life.Rule, target *life.Pattern, result Result, err error) (Result, *life.Pattern, error) {
	if result.Verdict == HasPredecessor && !rule.Precedes(result.Predecessor, target) {
		return Result{}, nil, errWrongModel
	}
	return result, nil, err
}

var errWrongModel = errors.New("internal error: the solver's pattern does not evolve into the target")

// decide solves one formula. If within is not nil, the predecessor is dead
// wherever that is free.
func decide(ctx context.Context, rule life.Rule, target, within *life.Pattern, options Options) (Result, error) {
	parents, err := encodeTarget(ctx, rule, target, within)
	if parents == nil {
		return Result{}, err
	}
	problem := optimize.Problem{Formula: parents.formula, Split: parents.central()}
	found, err := optimize.Solve(ctx, problem, optimize.Options{Workers: options.threadsFor(problem), Solver: options.Solver})
	switch {
	case found.Found:
		return Result{HasPredecessor, parents.read(found.Solution.Value)}, nil
	case found.Closed():
		return Result{Verdict: Garden}, nil
	}
	return Result{}, err
}

// WriteCNF writes, in DIMACS, a formula that is satisfiable just if target has a
// predecessor. Its comments give the variable of each cell.
func WriteCNF(w io.Writer, rule life.Rule, target *life.Pattern) error {
	if err := errors.Join(checkBox(target), checkCells(target.Width()*target.Height())); err != nil {
		return err
	}
	parents, err := encodeTarget(context.Background(), rule, target, nil)
	if err != nil {
		return err
	}
	return parents.formula.WriteDIMACS(w, append([]string{fmt.Sprintf(
		"A predecessor in rule %v of a %dx%d box. Its cells follow, row by row, as variables; -1 is dead.",
		rule, target.Width(), target.Height())}, parents.legend()...)...)
}

// encodeTarget returns nil, with no error, if ctx is done.
func encodeTarget(ctx context.Context, rule life.Rule, target, within *life.Pattern) (*parents, error) {
	if err := checkCells(target.Defined()); err != nil {
		return nil, err
	}
	parents := newParents(rule, target.Width(), target.Height(), FastEncoding)
	parents.within = within
	for _, c := range definedCells(target) {
		if ctx.Err() != nil {
			return nil, nil //nolint:nilerr // Running out of time is a verdict.
		}
		parents.demand(c, target.At(c.x, c.y) == life.Alive, sat.True)
	}
	return parents, nil
}

// nearLive returns p with every cell freed that is more than reach from a live one.
func nearLive(p *life.Pattern, reach int) *life.Pattern {
	width, height := p.Width(), p.Height()
	near := make([]bool, width*height)
	for i := range near {
		near[i] = p.At(i%width, i/width) == life.Alive
	}
	for y := range height {
		spread(near[y*width:], width, 1, reach)
	}
	part := p.Clone()
	for x := range width {
		spread(near[x:], height, width, reach)
		for y := range height {
			if !near[y*width+x] {
				part.Set(x, y, life.Free)
			}
		}
	}
	return part
}

// spread sets those of n cells, stride apart, that are within reach of a set one.
func spread(line []bool, n, stride, reach int) {
	for _, pass := range [][2]int{{0, stride}, {(n - 1) * stride, -stride}} {
		left := 0
		for i := range n {
			cell := &line[pass[0]+i*pass[1]]
			if *cell {
				left = reach
			} else if left > 0 {
				*cell, left = true, left-1
			}
		}
	}
}

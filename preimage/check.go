package preimage

import (
	"context"
	"io"

	"eden/life"
)

// firstReach is how far from a live cell Check first looks in a sparse pattern.
// Nearly every pattern that has a predecessor has one as near as this.
const firstReach = 3

// A Result is the answer of Check.
type Result struct {
	// Verdict is Garden if there is no predecessor, or no ancestor as far back as was asked.
	Verdict Verdict
	// Predecessor, if there is one, spans the target's box and one ring more. For a
	// Past it is one of its patterns.
	Predecessor *life.Pattern
}

// Check decides, on a fresh solver, whether any pattern evolves in one step into
// the defined cells of target. The cells outside its box are free.
func Check(ctx context.Context, rule life.Rule, target *life.Pattern, options Options) (Result, error) {
	return parentsOf(rule, target).Check(ctx, options)
}

// WriteCNF writes, in DIMACS, a formula that is satisfiable just if target has a
// predecessor. Its comments give the variable of each cell.
func WriteCNF(w io.Writer, rule life.Rule, target *life.Pattern) error {
	return parentsOf(rule, target).WriteCNF(w)
}

// Check decides, on a fresh solver, whether the past holds any pattern.
func (p Past) Check(ctx context.Context, options Options) (Result, error) {
	result, _, err := p.check(ctx, options)
	return result, err
}

// check also returns the part of the target that it proved to have no ancestor.
//
// Most of a large pattern is empty. While that is so, it asks two smaller
// questions, either of which can settle the large one: is there an ancestor
// that is dead far from the live cells, and does the part near them have none?
func (p Past) check(ctx context.Context, options Options) (Result, *life.Pattern, error) {
	if err := p.checkBox(); err != nil {
		return Result{}, nil, err
	}
	staysEmpty := p.Edge == life.NoEdge && !p.Rule.Cell(0)
	for reach := firstReach; staysEmpty && reach < max(p.Target.Width(), p.Target.Height()); reach *= 2 {
		part := nearLive(p.Target, reach+p.Generations)
		if 2*part.Defined() >= p.Target.Defined() {
			break
		}
		result, err := p.decide(ctx, part, nearLive(p.Target.Pad(p.Generations), reach), options)
		if result.Verdict != Garden {
			return result, nil, err
		}
		// An ancestor of the part alone is none of the whole.
		result, err = p.of(part).decide(ctx, part, nil, options)
		if result.Verdict != HasPredecessor {
			return result, part, err
		}
	}
	result, err := p.decide(ctx, p.Target, nil, options)
	return result, p.Target, err
}

// decide solves one formula, which asks for a part of the target and so gets all of it.
// If within is not nil, the ancestor is dead wherever that is free.
func (p Past) decide(ctx context.Context, part, within *life.Pattern, options Options) (Result, error) {
	cone, err := p.of(part).encode(ctx, p.style(options), within)
	if cone == nil {
		return Result{}, err
	}
	cone.Split = cone.Parents()
	found, err := options.solve(ctx, cone.Problem, nil)
	switch {
	case found.Found:
		ancestor, err := p.read(cone.Model, found.Solution)
		if err != nil {
			return Result{}, err
		}
		return Result{HasPredecessor, ancestor}, nil
	case found.Closed():
		return Result{Verdict: Garden}, nil
	}
	return Result{}, err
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

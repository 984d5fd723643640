package preimage

import (
	"context"
	"io"

	"eden/internal/sat/encode"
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
	found, err := p.check(ctx, options)
	return found.Result, err
}

// A finding is a Result, and for a Garden the part of the target that the proof used.
type finding struct {
	Result
	orphan *life.Pattern
}

// check makes use of the fact that most of a large pattern is empty. While that is so, it
// asks two smaller questions, either of which can settle the large one: is there an ancestor
// that is dead far from the live cells, and does the part near them have none?
func (p Past) check(ctx context.Context, options Options) (finding, error) {
	if err := p.checkBox(); err != nil {
		return finding{}, err
	}
	staysEmpty := p.Edge == life.NoEdge && !p.Rule.Cell(0)
	for reach := firstReach; staysEmpty && reach < max(p.Target.Width(), p.Target.Height()); reach *= 2 {
		part := nearLive(p.Target, reach+p.Generations)
		if 2*part.Defined() >= p.Target.Defined() {
			break
		}
		found, err := p.decide(ctx, part, nearLive(p.Target.Pad(p.Generations), reach), options)
		if found.Verdict != Garden {
			return found, err
		}
		// An ancestor of the part alone is none of the whole.
		found, err = p.of(part).decide(ctx, part, nil, options)
		if found.Verdict != HasPredecessor {
			return found, err
		}
	}
	return p.decide(ctx, p.Target, nil, options)
}

// decide solves one formula, which asks for a part of the target and so gets all of it.
// If within is not nil, the ancestor is dead wherever that is free.
func (p Past) decide(ctx context.Context, part, within *life.Pattern, options Options) (finding, error) {
	style := encode.Tables
	if options.Solver != "" {
		style = p.style(options)
	}
	cone, err := p.of(part).encode(ctx, style, within)
	if cone == nil {
		return finding{}, err
	}
	cone.Split = cone.Parents()
	solved, err := options.solve(ctx, cone.Problem, nil)
	switch {
	case solved.Found:
		ancestor, err := p.read(cone.Model, solved.Solution)
		if err != nil {
			return finding{}, err
		}
		return finding{Result: Result{HasPredecessor, ancestor}}, nil
	case solved.Closed():
		orphan := part.Clone()
		if p.Edge == life.NoEdge {
			cone.FreeUnused(orphan)
		}
		return finding{Result{Verdict: Garden}, orphan}, nil
	}
	return finding{}, err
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

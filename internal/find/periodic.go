package find

import (
	"context"
	"image"
	"slices"

	"eden/internal/find/lookahead"
	"eden/internal/sat"
)

// The share of the lookahead search that goes to improving the bound. A limit
// on the live cells prunes hard, so that is often how the smallest pattern is
// found; a limit on the dead ones prunes little.
const (
	boundShareMinimizing = 0.5
	boundShareMaximizing = 0.1
)

// headStart is how far the phase whose cells are counted runs ahead of the others
// under a tight limit. It proves the glider smallest in 20x20 twenty times as
// fast, but would halve the speed of a search with no limit.
const headStart = 6

// Past shortPeriod, a cell has so many histories that it pays to settle the first
// phase ahead of the others even with no limit, by leadPerPhase for each phase more.
const (
	shortPeriod  = 5
	leadPerPhase = 2
)

// solveByLookahead finds oscillators and spaceships.
func (m *Model) solveByLookahead(ctx context.Context, workers int, b *best) error {
	if err := m.warmUp(ctx, workers, b); err != nil {
		return err
	}
	lookahead.Minimize(ctx, m.lookaheadProblem(b), workers, b.hear)
	return nil
}

// lookaheadProblem asks for a pattern that beats the best so far.
func (m *Model) lookaheadProblem(b *best) *lookahead.Problem {
	p := &lookahead.Problem{Model: m.space, Sums: m.sums, Limit: b.State().Cost - 1, BoundShare: boundShareMinimizing}
	lead := leadPerPhase * max(0, m.Period-shortPeriod)
	for _, c := range m.cases {
		p.Cases = append(p.Cases, m.lookaheadCase(c, lookahead.AnySum, lead))
		for t := range m.sums {
			p.BoundCases = append(p.BoundCases, m.lookaheadCase(c, t, lead+headStart))
		}
	}
	if m.Maximizes() {
		var missed []sat.Lit
		for _, l := range m.sums[0] {
			missed = append(missed, -l)
		}
		p.Sums, p.BoundCases, p.BoundShare = [][]sat.Lit{missed}, p.Cases, boundShareMaximizing
	}
	return p
}

// lookaheadCase lets the phase of the given sum lead, or else the first.
func (m *Model) lookaheadCase(c anchored, sum, lead int) lookahead.Case {
	return lookahead.Case{
		Assume: c.assume, Sum: sum, Order: func() []sat.Lit { return m.orderFrom(c.anchor, max(sum, 0), lead) },
	}
}

// orderFrom lists the cells of every phase in diamonds around an anchor. One
// phase runs some diamonds ahead of the others.
func (m *Model) orderFrom(anchor image.Point, leader, lead int) []sat.Lit {
	diamonds := make([][]sat.Lit, m.Template.Width()+m.Template.Height()+lead)
	for _, c := range m.cells() {
		d := c.Sub(anchor)
		for t := range m.Period {
			ring := max(d.X, -d.X) + max(d.Y, -d.Y)
			if t != leader {
				ring += lead
			}
			diamonds[ring] = append(diamonds[ring], m.space.At(t, c.X, c.Y))
		}
	}
	return slices.Concat(diamonds...)
}

package cover

import (
	"context"
	"math/rand/v2"

	"eden/internal/search/engine/judge"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// A Cover settles the tiles of one plan. It is for one goroutine.
type Cover struct {
	plan        *plan.Plan
	box         *seam.Box
	judge       *judge.Judge
	meter       *meter.Meter
	top, bottom *side
	effort      effort
	beam        beam
	grader      grader

	first   symmetry.State // of the tile
	random  *rand.Rand
	width   int         // of the beam
	seams   []seam.Seam // the page first
	later   []seam.Seam // those that are tabulated for the backlog
	backlog []placedPair
	gardens []plan.Garden
	work    int // since the last step
}

// newCover returns the cover of a plan that Engine takes.
func newCover(p *plan.Plan, sweeps *seam.Kernel, m *meter.Meter) *Cover {
	j := judge.New(p, sweeps, m)
	box, kernel := j.Box, kernelFor(sweeps)
	c := &Cover{
		plan: p, box: box, judge: j, meter: m,
		top:    newSide(newHalf(p, box, box.Top, kernel)),
		bottom: newSide(newHalf(p, box, box.Bottom, kernel)),
	}
	c.effort = effortFor(c.top.half, c.bottom.half, p.Template().IsBox())
	c.grader.kernel, c.grader.most = kernel, maxHard
	for i, s := range c.sides() {
		c.beam.halves[i] = s.half
		c.beam.automata[i] = box.Automaton(min(s.sweep.Rows, c.effort.height))
	}
	return c
}

// Tile returns every Garden of a tile, and seams that serve all its other
// states. Both last until the next call.
func (c *Cover) Tile(ctx context.Context, tile uint64) ([]plan.Garden, []seam.Seam, error) {
	c.enter(tile)
	for _, stage := range []func(context.Context) error{c.seed, c.settlePage, c.workOff} {
		if err := stage(ctx); err != nil {
			return nil, nil, err
		}
	}
	return c.gardens, c.seams, ctx.Err()
}

// enter forgets the last tile.
func (c *Cover) enter(tile uint64) {
	c.first, c.random = c.plan.First(tile), rand.New(rand.NewPCG(tile, 0))
	c.width = c.effort.width
	c.seams, c.later, c.backlog, c.gardens = c.seams[:0], c.later[:0], c.backlog[:0], c.gardens[:0]
	for _, s := range c.sides() {
		s.memo.reset()
		s.enter(c.first)
	}
}

func (c *Cover) sides() [2]*side { return [2]*side{c.top, c.bottom} }

func (c *Cover) search(ctx context.Context, sample []pair, bundled bool) error {
	return c.beam.search(sample, bundled, c.width, func(work int) error { return c.spend(ctx, work) })
}

// spend counts work, and now and then reports progress and heeds the context.
func (c *Cover) spend(ctx context.Context, work int) error {
	c.work += work
	if c.work < workPerStep {
		return nil
	}
	c.work = 0
	return c.meter.Tick(ctx)
}

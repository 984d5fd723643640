package cover

import (
	"context"
	"math/rand/v2"

	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// A Judge decides one state. It returns seams that serve it, the most promising
// last, or else the state as a Garden.
type Judge func(ctx context.Context, state symmetry.State) ([]seam.Seam, *plan.Garden, error)

// A Cover settles the tiles of one plan. It is for one goroutine.
type Cover struct {
	plan        *plan.Plan
	box         *seam.Box
	judge       Judge
	step        func()
	top, bottom *side
	effort      effort
	beam        beam
	grader      grader

	first   symmetry.State // of the tile
	random  *rand.Rand
	seams   []seam.Seam // the page first
	later   []seam.Seam // those that are tabulated for the backlog
	backlog []pair
	gardens []plan.Garden
	work    int // since the last step
}

// New returns the cover of a plan that Engine takes. It calls step
// many times a second while it works.
func New(p *plan.Plan, sweeps *seam.Kernel, box *seam.Box, judge Judge, step func()) *Cover {
	kernel := kernelFor(sweeps)
	c := &Cover{
		plan: p, box: box, judge: judge, step: step,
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
	c.seams, c.later, c.backlog, c.gardens = c.seams[:0], c.later[:0], c.backlog[:0], c.gardens[:0]
	for _, s := range c.sides() {
		s.memo.reset()
		s.enter(c.first)
	}
}

func (c *Cover) sides() [2]*side { return [2]*side{c.top, c.bottom} }

func (c *Cover) search(ctx context.Context, sample []pair, bundled bool) error {
	return c.beam.search(sample, bundled, c.effort.width, func(work int) error { return c.spend(ctx, work) })
}

// spend counts work, and now and then reports progress and heeds the context.
func (c *Cover) spend(ctx context.Context, work int) error {
	if c.work += work; c.work < workPerStep {
		return nil
	}
	c.work = 0
	c.step()
	return ctx.Err()
}

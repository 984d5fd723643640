package cascade

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"eden/hunt/spec"
	"eden/life"
)

// A Hunter is one thread of a hunt.
type Hunter struct {
	hunt  *Hunt
	rand  *rand.Rand
	climb *climb // nil before the first
}

// Hunter returns a thread of the hunt. Its choices follow from the seed, the thread's number
// and the work done so far, so a hunt that goes on from a saved state does not repeat itself.
func (h *Hunt) Hunter(seed uint64, thread int) *Hunter {
	return &Hunter{hunt: h, rand: rand.New(rand.NewPCG(seed, uint64(h.Status().Work)<<16+uint64(thread)))}
}

// Step tries figures for a moment, or for as long as a hard one takes, and returns its work.
// It fails only when ctx ends.
func (t *Hunter) Step(ctx context.Context) (int64, error) {
	h := t.hunt
	h.mu.Lock()
	if t.climb == nil || t.climb.over() {
		t.climb = t.plan(t.climb)
	}
	c := t.climb
	c.mostWork = leastPatience + h.Work/questionShare
	h.mu.Unlock()

	var found figure
	start, tries := c.work, int64(0)
	for ; found == nil && c.work-start < stepWork && !c.over() && ctx.Err() == nil; tries++ {
		found = c.try(ctx)
	}
	if found != nil {
		t.keep(ctx, c, found)
	}

	h.mu.Lock()
	defer h.mu.Unlock()
	h.Work += c.work - start
	h.Tries += tries
	h.noteLead(c)
	return c.work - start, ctx.Err()
}

// keep files a climb's find, and again each time that it has shrunk, so that a crash does not lose it.
func (t *Hunter) keep(ctx context.Context, c *climb, found figure) {
	h := t.hunt
	defer t.descend(c)
	p, first := c.box.pattern(found), h.Status().Best == nil
	h.file(c, h.newFind(p, p))
	if first {
		return // Someone is waiting to see it. Whoever proves it will shrink it.
	}
	if h.job.Objective == spec.Width {
		return // Free cells would not narrow it, and make its proof harder.
	}
	p = c.box.pattern(c.shrink(ctx, found))
	h.file(c, h.newFind(p, p))
	best := h.Status()
	if float64(c.origin.cost) > nearBest*float64(best.Cost) {
		return
	}
	orphan, work, _ := shrink(ctx, h.rule, h.job.Generations, p, best.Work)
	c.work += work
	if orphan.Pattern != nil {
		f := h.newFind(p, orphan.Pattern)
		f.minimal = orphan.Minimal
		h.file(c, f)
	}
}

// descend goes on from a climb's find, with a lower limit. If the box can stay, so can the solvers.
func (t *Hunter) descend(old *climb) {
	t.hunt.mu.Lock()
	defer t.hunt.mu.Unlock()
	t.climb = t.improve(old.origin)
	if t.climb.box.side == old.box.side {
		t.climb.nearer, t.climb.stages = old.nearer, old.stages
	}
}

// plan chooses the climb that follows one, which may be nil. It needs the hunt's mutex.
func (t *Hunter) plan(last *climb) *climb {
	h := t.hunt
	if last != nil && last.origin != nil {
		last.origin.Failures++
	}
	if len(h.offers) > 0 {
		p := h.offers[0]
		h.offers = h.offers[1:]
		side := sideOf(p)
		for side < h.firstSide() && side+2 <= h.job.Size {
			side += 2
		}
		return t.start(side, math.MaxInt, slices.Repeat([]*life.Pattern{p}, poolSize)...)
	}
	if h.resume && h.lead.Pattern != nil {
		h.resume = false
		return t.start(sideOf(h.lead.Pattern), h.job.Objective.Cost(h.lead.Pattern), h.lead.Pattern)
	}
	if len(h.finds) == 0 {
		return t.widen(last)
	}
	if t.rand.Float64() < improveShare {
		return t.improve(h.finds.choose(t.rand))
	}
	// A new family may need more room at first than the best one does by now.
	best := h.finds[0]
	side := sideOf(best.Figure) + t.rand.IntN(3) - 1
	limit := int(float64(h.job.Objective.Cost(best.Figure)) * (1 + mostSlack*t.rand.Float64()))
	if h.job.Objective == spec.Width {
		side, limit = best.cost-1-t.rand.IntN(4)/3, math.MaxInt
	}
	return t.start(side, limit)
}

// widen plans a climb while there is no find. One that came near gets a ring more, which
// keeps the stages that it has passed. Otherwise each box is a little larger than the last.
func (t *Hunter) widen(last *climb) *climb {
	h := t.hunt
	side := h.firstSide() + int(h.Climbs)/climbsPerSide
	if last != nil && last.top >= promising && last.box.side+2 <= min(h.job.Size, side+h.growth()) {
		return t.start(last.box.side+2, math.MaxInt, last.leaders()...)
	}
	// Odd and even boxes hold different figures, so the largest box is not all.
	if side > h.job.Size {
		side = h.job.Size - t.rand.IntN(4)/3
	}
	return t.start(side, math.MaxInt)
}

func (h *Hunt) firstSide() int { return baseSide + sidePerGeneration*h.job.Generations }

// growth is how far a climb may outgrow the box in which it began. A grown find is costly to
// shrink, so the first climbs do not grow where a fresh one is likely to succeed.
func (h *Hunt) growth() int {
	if h.job.Generations < 3 && h.Climbs < climbsPerSide {
		return 0
	}
	return 2 * h.job.Generations
}

// improve plans a climb from a find to a cheaper one.
func (t *Hunter) improve(f *find) *climb {
	side := sideOf(f.Figure)
	if t.hunt.job.Objective == spec.Width {
		side -= 2
	} else if side+2 <= t.hunt.job.Size && t.rand.Float64() < widerShare {
		side += 2
	}
	seeds := slices.Repeat([]*life.Pattern{f.Figure}, poolSize)
	c := t.start(side, max(t.hunt.job.Objective.Cost(f.Figure)-1, 0), seeds...)
	c.origin = f
	return c
}

// start returns a climb that begins with some patterns, laid in the middle of its box.
func (t *Hunter) start(side, limit int, seeds ...*life.Pattern) *climb {
	h := t.hunt
	h.Climbs++
	c := &climb{hunt: h, rand: t.rand, box: newBox(min(max(side, 1), h.job.Size)), limit: limit}
	c.seen = map[uint64]bool{}
	for _, p := range seeds {
		c.seeds = append(c.seeds, c.box.figure(p))
	}
	return c
}

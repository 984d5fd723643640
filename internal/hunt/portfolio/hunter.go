package portfolio

import (
	"context"
	"math"

	"eden/internal/hunt/beam"
	"eden/internal/hunt/cascade"
)

// How the time is shared. An arm's share is 1 if it has made the best find.
const (
	// One whose best costs a tenth more gets a third as much.
	steepness = 12
	// An arm never gets less than leastShare. Before the first find the cascade gets as much as
	// cascadeShare beams do, since it alone can reach large boxes.
	leastShare, cascadeShare = 0.03, 4
	// Beams of height H wait as if they had already swept so many entries for each of their 4^H bodies.
	entriesPerBody = 100
	// A thread stays with an arm for so much work, since it takes time to set beams up.
	turnWork = 1 << 24
)

// A Hunter is one thread of a hunt.
type Hunter struct {
	hunt   *Hunt
	seed   uint64
	thread int

	arm  *arm  // the one whose turn it is
	left int64 // of the turn
	// Only the last beams are kept, since they hold much memory.
	beams    *beam.Hunter
	beamsArm *arm
	cascade  *cascade.Hunter
}

// Hunter returns a thread of the hunt.
func (h *Hunt) Hunter(seed uint64, thread int) *Hunter {
	return &Hunter{hunt: h, seed: seed, thread: thread}
}

// Step works for some milliseconds, or for as long as one beam or one hard proof takes.
// It fails only when ctx ends.
func (t *Hunter) Step(ctx context.Context) error {
	h := t.hunt
	if t.left <= 0 {
		t.arm, t.left = h.choose(), turnWork
	}
	a := t.arm
	before := h.status(a)
	work, err := t.step(ctx)
	after := h.status(a)
	t.left -= work

	h.mu.Lock()
	defer h.mu.Unlock()
	a.Work += work
	if after.beats(before) {
		a.Own = &after.Cost
	}
	return err
}

func (t *Hunter) step(ctx context.Context) (work int64, err error) {
	h := t.hunt
	if t.arm.beams == nil {
		if t.cascade == nil {
			t.cascade = h.cascade.Hunter(t.seed, t.thread)
		}
		ticks, err := t.cascade.Step(ctx)
		return workPerTick * ticks, err
	}
	if t.beamsArm != t.arm {
		seed := t.seed
		if h.cascade != nil {
			seed += uint64(h.Status().Work) // Chosen beams start afresh in each run, and must not repeat.
		}
		t.beams, t.beamsArm = t.arm.beams.Hunter(seed, t.thread), t.arm
	}
	start := t.beams.Work()
	err = t.beams.Step(ctx)
	return t.beams.Work() - start + stepOverhead, err
}

// stepOverhead is what a beam costs besides its sweeps, which at the lowest heights is most of it.
const stepOverhead = 1 << 14

// choose returns the arm that is furthest behind its share.
func (h *Hunt) choose() (chosen *arm) {
	h.mu.Lock()
	defer h.mu.Unlock()
	best := math.MaxInt
	for _, a := range h.arms {
		if a.Own != nil {
			best = min(best, *a.Own)
		}
	}
	least := math.Inf(1)
	for _, a := range h.arms {
		wait := entriesPerBody * math.Pow(4, float64(a.Height))
		if due := (float64(a.Work) + wait) / a.share(best); due < least {
			chosen, least = a, due
		}
	}
	return chosen
}

// share weighs an arm, given the least cost that any has reached.
func (a *arm) share(best int) float64 {
	switch {
	case a.Own != nil:
		return max(leastShare, math.Pow(float64(best+1)/float64(*a.Own+1), steepness))
	case best < math.MaxInt:
		// Low beams that find nothing are probably too low. Tall ones may only be slow.
		return leastShare * math.Pow(float64(max(a.Height, 1)), 2) / 16
	case a.beams == nil:
		return cascadeShare
	}
	return float64(a.Height) / tallestBeam
}

package keeper

import (
	"cmp"
	"fmt"

	"eden/hunt/spec"
	"eden/internal/base/blame"
	"eden/internal/hunt/book"
	"eden/internal/hunt/portfolio"
	"eden/internal/hunt/twins"
)

// This file is what can be said of a hunt's chances.

// checkJob refuses a job that cannot work, and a goal that is known to be out of reach.
// A hunt in a box that has no orphan at all gets a Warning instead.
func checkJob(job spec.Job, goal int) error {
	if err := job.Check(); err != nil {
		return blame.Job(err)
	}
	if goal < 0 {
		return blame.Job(fmt.Errorf("the goal %d is negative", goal))
	}
	if job.Objective != spec.Width || goal == 0 || job.Depth() > 1 || Warning(job) != "" {
		return nil
	}
	height := cmp.Or(job.Height, goal)
	if holder := book.Empty(job.Rule, goal, height); holder != "" {
		return blame.Job(fmt.Errorf("the goal cannot be met: Life has no orphan within %dx%d (%s)", goal, height, holder))
	}
	return nil
}

// Warning says why a job is known or likely to find nothing, or else is empty.
func Warning(job spec.Job) string {
	if twins.Decide(job.Rule) == twins.Unknown {
		return fmt.Sprintf("%v may have no orphans: Eden finds no two patterns with the same successor", job.Rule)
	}
	if job.Depth() > 1 {
		return ""
	}
	width := cmp.Or(job.Size, spec.MaxSize)
	height := cmp.Or(job.Height, width)
	if job.Template != nil {
		width = job.Template.Width()
	}
	if holder := book.Empty(job.Rule, spec.MaxSize, height); holder != "" {
		return fmt.Sprintf("Life has no orphan of height 4 or less (%s), so this hunt should find nothing", holder)
	}
	if holder := book.Empty(job.Rule, width, height); holder != "" {
		return fmt.Sprintf("Life has no orphan within %dx%d (%s), so this hunt should find nothing", width, height, holder)
	}
	return ""
}

// noteGain keeps the time at which the hunt last came nearer to its first find. It needs the mutex.
func (k *Keeper) noteGain(pools portfolio.Status) {
	const step = 0.8 // Smaller gains in frontiers come for ever.
	fewer := pools.Left > 0 && (k.nearest.Left == 0 || float64(pools.Left) < step*float64(k.nearest.Left))
	if fewer || pools.Passed > k.nearest.Passed {
		k.nearest = pools
		k.journal.Nearer = total(k.journal).CoreSeconds
	}
}

package cascade

import (
	"context"
	"hash/maphash"
	"math/rand/v2"
	"slices"

	"eden/hunt/spec"
	"eden/internal/sat"
	"eden/life"
	"eden/symmetry"
)

// A candidate is a figure that has an ancestor, and how far down the cascade it came.
type candidate struct {
	figure  figure
	passed  int
	witness []int32 // the ancestor that stopped it, if the solver found one
}

// A climb is one local search, in one box. Its pools soon settle on one family of
// figures, so a thread makes many climbs.
type climb struct {
	hunt *Hunt
	rand *rand.Rand
	box  *box
	// limit is the most that a figure may cost.
	limit int
	// origin is the find that the climb is to improve, or nil.
	origin *find

	// nearer asks for an ancestor that is one generation younger, which a find must have.
	nearer *stage
	stages [Stages]*stage

	// seeds are tried first. pools has the candidates by the stages that they have passed.
	seeds []figure
	pools [Stages][]candidate
	seen  map[uint64]bool
	hash  maphash.Hash

	// top is the most stages passed, and stalled the tries since that rose.
	top, stalled int
	// work is in the solver's ticks, and gained is what it was when top last rose.
	// mostWork is what one question may take.
	work, gained, mostWork int64
}

// stage returns a stage of the cascade. Lemmas about figures that are long gone slow
// a solver down, so now and then it is made anew.
func (c *climb) stage(i int) *stage {
	if s := c.stages[i]; s == nil || s.asked >= questionsPerSolver {
		c.stages[i] = newStage(c.hunt.rule, c.box, groups[i], c.hunt.job.Generations)
	}
	return c.stages[i]
}

func (c *climb) ask(ctx context.Context, s *stage, f figure) sat.Verdict {
	verdict, work := s.ask(ctx, f, c.mostWork)
	c.work += work
	return verdict
}

// over reports whether the climb has gone too long without a gain.
func (c *climb) over() bool {
	tired := c.stalled > patience*len(c.box.orbits)*(c.top+1) || c.work-c.gained > leastPatience+c.gained
	return tired && len(c.seeds) == 0
}

// try makes one figure and tests it. It returns the figure if that has no ancestor.
func (c *climb) try(ctx context.Context) figure {
	c.stalled++
	c.work += workPerTry
	f, parent := c.next()
	if !c.isNew(f) || !c.repair(ctx, f) {
		return nil
	}
	child := c.test(ctx, f, parent)
	if child.passed == Stages {
		return f
	}
	if child.passed > c.top {
		c.top, c.stalled, c.gained = child.passed, 0, c.work
	}
	if pool := c.pools[child.passed]; len(pool) < poolSize {
		c.pools[child.passed] = append(pool, child)
	} else {
		pool[c.rand.IntN(poolSize)] = child
	}
	return nil
}

func (c *climb) isNew(f figure) bool {
	c.hash.Reset()
	for _, state := range f {
		_ = c.hash.WriteByte(byte(state)) // It never fails.
	}
	key := c.hash.Sum64()
	if c.seen[key] {
		return false
	}
	c.seen[key] = true
	return true
}

// test sends a figure down the cascade, until a stage finds an ancestor or gives up.
func (c *climb) test(ctx context.Context, f figure, parent *candidate) candidate {
	for i := range Stages {
		s := c.stage(i)
		if parent != nil && parent.passed == i {
			// Most of the parent's ancestor will serve again.
			s.solver.Prefer(parent.witness)
		}
		switch c.ask(ctx, s, f) {
		case sat.Satisfiable:
			return candidate{figure: f, passed: i, witness: s.witness()}
		case sat.Unknown:
			return candidate{figure: f, passed: i}
		}
	}
	return candidate{figure: f, passed: Stages}
}

// repair changes a figure until it has a symmetric ancestor one generation short of the
// hunt's, and reports whether it is then a new one within the limit.
func (c *climb) repair(ctx context.Context, f figure) bool {
	if c.hunt.job.Generations == 1 {
		return true
	}
	if c.nearer == nil || c.nearer.asked >= questionsPerSolver {
		c.nearer = newStage(c.hunt.rule, c.box, symmetry.Full, c.hunt.job.Generations-1)
	}
	for flips := range mostRepairs {
		switch c.ask(ctx, c.nearer, f) {
		case sat.Satisfiable:
			return flips == 0 || c.cost(f) <= c.limit && c.isNew(f)
		case sat.Unknown:
			return false
		}
		// The core's outermost orbit is the one that those within it rule out.
		for i, state := range slices.Backward(c.nearer.core(f)) {
			if state != life.Free {
				f[i] = opposite(state)
				break
			}
		}
	}
	return false
}

// shrink frees each orbit of a find that it can do without, the outermost first.
func (c *climb) shrink(ctx context.Context, f figure) figure {
	f = c.stages[Stages-1].core(f)
	for i := len(f) - 1; i >= 0 && ctx.Err() == nil; i-- {
		if f[i] == life.Free {
			continue
		}
		smaller := without(f, i, i+1)
		if c.test(ctx, smaller, nil).passed == Stages {
			f = c.stages[Stages-1].core(smaller)
		}
	}
	return f
}

// cost is the objective's measure of a figure, but takes the whole box for its width.
func (c *climb) cost(f figure) int {
	switch c.hunt.job.Objective {
	case spec.Defined:
		return c.box.side*c.box.side - c.box.count(f, life.Free)
	case spec.Live:
		return c.box.count(f, life.Alive)
	}
	return c.box.side
}

// leaders returns the patterns that have come furthest.
func (c *climb) leaders() (patterns []*life.Pattern) {
	for _, leader := range c.pools[c.top] {
		patterns = append(patterns, c.box.pattern(leader.figure))
	}
	return patterns
}

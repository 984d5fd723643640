package cascade

import (
	"math"
	"slices"

	"eden/hunt/spec"
	"eden/life"
)

// next returns a figure to try, within the limit, and the candidate that it comes from, if any.
func (c *climb) next() (f figure, parent *candidate) {
	if len(c.seeds) > 0 {
		f, c.seeds = c.seeds[0], c.seeds[1:]
	} else if parent = c.choose(); parent != nil {
		f = slices.Clone(parent.figure)
		c.mutate(f)
	} else {
		f = slices.Repeat(figure{life.Free}, len(c.box.orbits))
	}
	c.fit(f)
	return f, parent
}

// choose picks a parent, the likelier the more stages it has passed. It returns nil for a fresh start.
func (c *climb) choose() *candidate {
	var chances [Stages]float64
	sum := 0.0
	for passed, pool := range c.pools {
		chances[passed] = float64(len(pool)) * math.Pow(greed, float64(passed))
		sum += chances[passed]
	}
	if c.rand.Float64() < freshShare {
		return nil
	}
	draw := sum * c.rand.Float64()
	for passed, pool := range c.pools {
		draw -= chances[passed]
		if draw < 0 {
			return &pool[c.rand.IntN(len(pool))]
		}
	}
	return nil
}

// mutate changes one orbit or a few. It favours the outer ones, since a change near the centre undoes most.
func (c *climb) mutate(f figure) {
	for again := true; again; again = c.rand.Float64() < furtherChange {
		if c.hunt.job.Objective == spec.Defined && c.rand.Float64() < reshapeShare {
			if i := c.outer(f); i >= 0 {
				f[i] = life.Free
			}
			continue
		}
		defined := f.defined()
		if len(defined) > 0 {
			i := defined[max(c.rand.IntN(len(defined)), c.rand.IntN(len(defined)))]
			f[i] = opposite(f[i])
		}
	}
}

// early picks a number below n, and most often a small one.
func (c *climb) early(n int) int { return int(c.rand.ExpFloat64()*edgeDepth) % n }

// outer picks a defined orbit near the edge of a figure, or -1 if there is none.
func (c *climb) outer(f figure) int {
	defined := f.defined()
	if len(defined) == 0 {
		return -1
	}
	return defined[len(defined)-1-c.early(len(defined))]
}

// fit brings a figure within the limit, and then defines all the free orbits that the limit allows.
// Defining an orbit can only take ancestors away.
func (c *climb) fit(f figure) {
	objective := c.hunt.job.Objective
	for objective == spec.Defined && c.cost(f) > c.limit {
		f[c.outer(f)] = life.Free
	}
	alive := c.hunt.density + densitySpread*(2*c.rand.Float64()-1)
	free := f.free()
	if objective == spec.Live && len(free) < len(f) && c.limit < math.MaxInt {
		alive = 0 // The seed has no live cell to spare.
	}
	for len(free) > 0 {
		k := c.early(len(free))
		if len(free) > len(f)/2 {
			k = 0 // The centre must have no holes.
		}
		i := free[k]
		free = slices.Delete(free, k, k+1)
		f[i] = life.Dead
		if c.rand.Float64() < alive {
			f[i] = life.Alive
		}
		if objective == spec.Defined && c.cost(f) > c.limit {
			f[i] = life.Free
			break
		}
	}
	for objective == spec.Live && c.cost(f) > c.limit {
		f[max(c.rand.IntN(len(f)), c.rand.IntN(len(f)))] = life.Dead
	}
}

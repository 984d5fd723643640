package frame

import (
	"math/bits"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam/cycle"
)

// The candidates are the arms and tuples that a block might use if the corner allowed
// anything. They hand out the arms in the order of their ranking.
type candidates struct {
	borders [2]*border
	fronts  *paretoFronts
	goal    *goal

	tuples []tuple
	first  [roots + 1]int32 // of the tuples that start at each root
	walls  walls            // that the tuples show
	roots  []int            // those with a wall along each border, in order
	// fit has the tips that matter at each of those walls, once their root is opened.
	fit [2][roots << wallBits]set

	opened [roots]set // all those tips
	chosen [roots]set // the tips handed out so far
	order  []arm      // the same, as a list

	rootCycles rootCycles
	ranking
}

// walls has a bit for each wall, by border and root.
type walls [2][roots]uint64

// filter writes into some room, which may be where they are, the tuples that have both their walls.
// Then it keeps only the walls that those show.
func (w *walls) filter(room, tuples []tuple) []tuple {
	var shown walls
	room, count := resized(room, len(tuples)), 0
	for _, t := range tuples {
		kept := w[0][t.root(0)] >> t.wall(0) & (w[1][t.root(1)] >> t.wall(1)) & 1
		room[count] = t
		count += int(kept)
	}
	shown.add(room[:count])
	*w = shown
	return room[:count]
}

func (w *walls) add(tuples []tuple) {
	for _, t := range tuples {
		w[0][t.root(0)] |= 1 << t.wall(0)
		w[1][t.root(1)] |= 1 << t.wall(1)
	}
}

// start takes up an interior, with no arm chosen.
func (c *candidates) start(in interior) {
	c.roots, c.order, c.walls = c.roots[:0], c.order[:0], *in.walls
	for root := range cycle.Ends << c.goal.shift {
		c.roots = append(c.roots, root)
	}
	c.prune(in.tuples)
	c.tuples = c.rootCycles.keep(c.tuples, c.roots, c.goal)
	c.prune(c.tuples)
	c.narrow()
	clear(c.first[:])
	for _, t := range c.tuples {
		c.first[t.root(0)+1]++
	}
	for root := range roots {
		c.first[root+1] += c.first[root]
	}
	clear(c.opened[:])
	clear(c.chosen[:])
	c.rateRoots()
}

// prune works toward arc consistency: it drops walls that no arm fits, and tuples that
// lack a wall, until few go.
func (c *candidates) prune(tuples []tuple) {
	for {
		c.narrow()
		c.tuples = c.walls.filter(c.tuples, tuples)
		if 4*len(c.tuples) >= 3*len(tuples) {
			return
		}
		tuples = c.tuples
	}
}

// narrow drops each wall that shares no tip with a wall of its root along the other border.
func (c *candidates) narrow() {
	left := c.roots[:0]
	for _, root := range c.roots {
		var kept0, kept1 uint64
		for wall := range bitset.Ones(c.walls[0][root]) {
			partners := c.fronts.partners[root%necks][wall] & c.walls[1][root]
			kept0, kept1 = kept0|uint64(oneIfAny(partners))<<wall, kept1|partners
		}
		c.walls[0][root], c.walls[1][root] = kept0, kept1
		if kept0 != 0 {
			left = append(left, root)
		}
	}
	c.roots = left
}

// open finds the tips that matter at each wall of a root, and returns them all.
func (c *candidates) open(root int) *set {
	tips := &c.opened[root]
	if !tips.empty() {
		return tips
	}
	for border, b := range c.borders {
		for wall := range bitset.Ones(c.walls[border][root]) {
			prefetchAll(b.antichainsAt(neckAndWall(root, wall)))
		}
	}
	fit0, fit1 := c.fit[0][rootAndWall(root, 0):], c.fit[1][rootAndWall(root, 0):]
	for wall1 := range bitset.Ones(c.walls[1][root]) {
		fit1[wall1] = set{}
	}
	for wall0 := range bitset.Ones(c.walls[0][root]) {
		var a, b, c0, d uint64
		fronts := &c.fronts.at[root%necks][wall0]
		for walls := c.walls[1][root] & c.fronts.partners[root%necks][wall0]; walls != 0; walls &= walls - 1 {
			wall1 := bits.TrailingZeros64(walls) % len(fronts)
			front := &fronts[wall1]
			a, b, c0, d = a|front[0], b|front[1], c0|front[2], d|front[3]
			fit1[wall1].unite(front)
		}
		fit0[wall0] = set{a, b, c0, d}
		tips.unite(&fit0[wall0])
	}
	return tips
}

// choose adds arms until there are n, and reports whether those are all that
// can matter.
func (c *candidates) choose(n int) (all bool) {
	for len(c.order) < n {
		root, tip, ok := c.nextArm()
		if !ok {
			return true
		}
		c.add(root, tip)
		if !c.goal.odd {
			c.open(flip(root))
			c.add(flip(root), flip(tip))
		}
	}
	return false
}

func (c *candidates) add(root, tip int) {
	if !c.chosen[root].has(tip) {
		c.chosen[root].add(tip)
		c.order = append(c.order, newArm(root, tip))
	}
}

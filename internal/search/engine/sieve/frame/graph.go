package frame

import (
	"math/bits"
	"slices"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam/cycle"
)

// A graph has an arc for each way in which one arm may follow another, if the corner allows
// a rim from each of two antichains. Arcs are not listed one by one: all the arms that have
// one root, and fit one wall, lead to the same heads.
type graph struct {
	arms    []node // the most promising first
	factors [2]factor
	heads   []head
	fans    []fan
	lastFan [junctions][]int32 // of each antichain of border 0, by its place

	tips   [roots]set // of the arms
	roots  []int
	walls  walls
	tuples []tuple
	number [roots * values]int32 // of each root and tip among the arms
}

type node struct {
	end   cycle.End
	cells arm
	image int32 // the number of its flipped twin, if the side is even
}

// A head is where an arc ends: an arm, and the place of border 1's antichain.
type head struct{ arm, antichain int32 }

// A fan is the arcs that leave an arm through one wall.
type fan struct {
	arm        int32
	start, end int32 // of its heads
	previous   int32 // the one before it with the same antichain, or none
}

const none = -1

// reset makes ready for another block.
func (g *graph) reset() {
	g.factors[0].reset()
	g.factors[1].reset()
}

// build makes the graph of the chosen arms, and reports whether there is room.
func (g *graph) build(c *candidates) bool {
	g.prune(c)
	g.arms, g.heads, g.fans = g.arms[:0], g.heads[:0], g.fans[:0]
	for _, a := range c.order {
		if g.tips[a.root()].has(a.tip()) {
			g.number[a] = int32(len(g.arms))
			g.arms = append(g.arms, node{end: c.goal.end(a.root()), cells: a})
		}
	}
	if !c.goal.odd {
		g.findImages()
	}
	for junction := range g.lastFan {
		g.lastFan[junction] = g.lastFan[junction][:0]
	}
	arcs, start := 0, len(g.heads)
	for i, t := range g.tuples {
		if c.goal.isImage(int(g.factors[0].border.junctionAt[t.neckAndWall(0)])) {
			continue
		}
		g.addHeads(t, &c.fit[1][t.half(1)])
		if i+1 < len(g.tuples) && g.tuples[i+1].half(0) == t.half(0) {
			continue
		}
		arcs += g.addFans(t, &c.fit[0][t.half(0)], start) * (len(g.heads) - start)
		if arcs > maxArcs || len(g.heads) > maxHeads {
			return false
		}
		start = len(g.heads)
	}
	g.factors[0].update()
	g.factors[1].update()
	return true
}

// addHeads lists the arms in which a tuple may end.
func (g *graph) addHeads(t tuple, fit *set) {
	f, heads, junction := &g.factors[1], g.heads, int(g.factors[1].border.junctionAt[t.neckAndWall(1)])
	antichains, number := f.border.antichainsAt(t.neckAndWall(1)), (*[values]int32)(g.number[newArm(t.root(1), 0):])
	for i, tips := range &g.tips[t.root(1)] {
		for tips &= fit[i]; tips != 0; tips &= tips - 1 {
			tip := uint8(64*i + bits.TrailingZeros64(tips))
			heads = append(heads, head{number[tip], f.use(antichains[tip], junction)})
		}
	}
	g.heads = heads
}

// addFans leads each arm in which a tuple may start to the latest heads, and counts those arms.
func (g *graph) addFans(t tuple, fit *set, start int) int {
	f, before, junction := &g.factors[0], len(g.fans), int(g.factors[0].border.junctionAt[t.neckAndWall(0)])
	antichains, last := f.border.antichainsAt(t.neckAndWall(0)), &g.lastFan[junction]
	for tip := range fit.both(&g.tips[t.root(0)]) {
		place := f.use(antichains[tip], junction)
		for int(place) >= len(*last) {
			*last = append(*last, none)
		}
		g.fans = append(g.fans, fan{g.number[newArm(t.root(0), tip)], int32(start), int32(len(g.heads)), (*last)[place]})
		(*last)[place] = int32(len(g.fans) - 1)
	}
	return len(g.fans) - before
}

// prune works toward arc consistency: it drops chosen arms that lack a tuple along either
// border, and tuples that lack an arm or a cycle of roots, until few go.
func (g *graph) prune(c *candidates) {
	g.roots, g.tuples, g.walls = g.roots[:0], g.tuples[:0], walls{}
	for _, root := range c.roots {
		if !c.chosen[root].empty() {
			g.roots, g.tips[root] = append(g.roots, root), c.chosen[root]
			g.walls[0][root], g.walls[1][root] = c.walls[0][root], c.walls[1][root]
			g.tuples = append(g.tuples, c.tuples[c.first[root]:c.first[root+1]]...)
		}
	}
	g.narrow(c)
	g.tuples = g.walls.filter(g.tuples, g.tuples)
	g.tuples = c.rootCycles.keep(g.tuples, g.roots, c.goal)
	for {
		before := len(g.tuples)
		g.tuples = g.walls.filter(g.tuples, g.tuples)
		for _, root := range g.roots {
			for border := range g.walls {
				var fitting set
				for wall := range bitset.Ones(g.walls[border][root]) {
					fitting.unite(&c.fit[border][rootAndWall(root, wall)])
				}
				g.tips[root] = g.tips[root].and(fitting)
			}
		}
		if 4*len(g.tuples) >= 3*before {
			return
		}
		g.narrow(c)
		g.roots = slices.DeleteFunc(g.roots, func(root int) bool { return g.tips[root].empty() })
	}
}

// narrow drops the walls that fit no arm of their root.
func (g *graph) narrow(c *candidates) {
	for _, root := range g.roots {
		for border := range g.walls {
			for wall := range bitset.Ones(g.walls[border][root]) {
				g.walls[border][root] &^= uint64(1-oneIfAny(c.fit[border][rootAndWall(root, wall)].common(&g.tips[root]))) << wall
			}
		}
	}
}

package frame

import (
	"math"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam/cycle"
)

// A ranking orders the candidate arms by an estimate of the cycles that pass through
// them, each counted by the quality of its antichains. Only speed depends on it.
type ranking struct {
	flow   [2][roots][1 << wallBits]float32 // from each root through each wall of each border
	factor [cycle.Ends]float32
	queue  queue
}

// unopened stands in the queue for all the tips of a root until it is opened.
const unopened = values

// rateRoots looks two tuples ahead and behind, and queues the roots.
func (c *candidates) rateRoots() {
	var near [2][roots]float32
	var sum [2][cycle.Ends]float32
	var step [cycle.Ends][cycle.Ends]float32
	best := [2]*[necks << wallBits]float32{&c.borders[0].best, &c.borders[1].best}
	for _, t := range c.tuples {
		q := best[0][t.neckAndWall(0)] * best[1][t.neckAndWall(1)]
		near[0][t.root(0)] += q
		near[1][t.root(1)] += q
	}
	for _, root := range c.roots {
		for border := range near {
			sum[border][c.goal.end(root)] += near[border][root]
			c.flow[border][root] = [1 << wallBits]float32{}
		}
	}
	for _, root := range c.roots {
		for border := range near {
			near[border][root] /= sum[border][c.goal.end(root)] + tiny
		}
	}
	for _, t := range c.tuples {
		q := best[0][t.neckAndWall(0)] * best[1][t.neckAndWall(1)]
		step[c.goal.end(t.root(0))][c.goal.end(t.root(1))] += q * near[0][t.root(1)]
	}
	use, share := c.cyclesOfEnds(&step)
	for _, t := range c.tuples {
		a, b := t.root(0), t.root(1)
		u := use[c.goal.end(a)][c.goal.end(b)]
		c.flow[0][a][t.wall(0)] += u * best[1][t.neckAndWall(1)] * near[0][b]
		c.flow[1][b][t.wall(1)] += u * best[0][t.neckAndWall(0)] * near[1][a]
	}
	var bound [roots]float32
	var total [cycle.Ends]float32
	for _, root := range c.roots {
		bound[root] = 1
		for border := range near {
			var flow float32
			for wall := range bitset.Ones(c.walls[border][root]) {
				flow += c.flow[border][root][wall] * best[border][neckAndWall(root, wall)]
			}
			bound[root] *= flow
		}
		total[c.goal.end(root)] += bound[root]
	}
	for end := range c.factor {
		c.factor[end] = share[end] / (total[end] + tiny)
	}
	c.queue = c.queue[:0]
	for _, root := range c.roots {
		c.queue.push(boundShare*bound[root]*c.factor[c.goal.end(root)], root, unopened)
	}
}

// tiny keeps a divisor above zero.
const tiny = 1e-30

// cyclesOfEnds returns the share of the useful cycles that passes through each
// end, and through each unit of a step between two ends.
func (c *candidates) cyclesOfEnds(
	step *[cycle.Ends][cycle.Ends]float32,
) (use [cycle.Ends][cycle.Ends]float32, share [cycle.Ends]float32) {
	var through [cycle.Ends][cycle.Ends]float64
	var total float64
	for i := range cycle.Ends * cycle.Ends {
		first, second := cycle.End(i/cycle.Ends), cycle.End(i%cycle.Ends)
		for third := cycle.End(0); third < cycle.Ends && step[first][second] > 0; third++ {
			two := float64(step[first][second]) * float64(step[second][third])
			for fourth := cycle.End(0); fourth < cycle.Ends && two > 0; fourth++ {
				if c.goal.centre.Fits(first, second, third, fourth) {
					four := two * float64(step[third][fourth]) * float64(step[fourth][first])
					through[first][second] += four
					total += four
				}
			}
		}
	}
	for i := range cycle.Ends * cycle.Ends {
		if a, b := i/cycle.Ends, i%cycle.Ends; through[a][b] > 0 {
			part := float32(through[a][b] / total)
			use[a][b], share[a] = part/(step[a][b]+tiny), share[a]+part
		}
	}
	return use, share
}

// nextArm hands out each arm of the candidates once.
func (c *candidates) nextArm() (root, tip int, ok bool) {
	for len(c.queue) > 0 {
		root, tip = c.queue.pop()
		if tip != unopened {
			return root, tip, true
		}
		var flow [2][values]float32
		tips := c.open(root)
		for border, b := range c.borders {
			for wall := range bitset.Ones(c.walls[border][root]) {
				at := neckAndWall(root, wall)
				antichains, amount := b.antichainsAt(at), c.flow[border][root][wall]
				for tip := range c.fit[border][rootAndWall(root, wall)].all() {
					flow[border][tip] += amount * b.quality[antichains[tip]]
				}
			}
		}
		for tip := range tips.all() {
			c.queue.push(flow[0][tip]*flow[1][tip]*c.factor[c.goal.end(root)], root, tip)
		}
	}
	return 0, 0, false
}

// A bid is an arm and its score. Positive floats compare as their bits do, so bids compare as numbers.
//
//	bits   63 ... 32   31 ... 16   15 ... 0
//	       score       root        tip, or unopened
type bid uint64

func newBid(score float32, root, tip int) bid {
	return bid(math.Float32bits(score))<<32 | bid(root)<<16 | bid(tip)
}

func (b bid) root() int { return int(uint16(b >> 16)) }
func (b bid) tip() int  { return int(uint16(b)) }

// A queue is a heap of bids, the highest first. container/heap would allocate for each.
type queue []bid

func (q *queue) push(score float32, root, tip int) {
	item, heap := newBid(score, root, tip), append(*q, 0)
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2] < item; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i], *q = item, heap
}

func (q *queue) pop() (root, tip int) {
	heap, n := *q, len(*q)-1
	top, item, i := heap[0], heap[n], 0
	for child := 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && heap[child+1] > heap[child] {
			child++
		}
		if heap[child] <= item {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], *q = item, heap[:n]
	return top.root(), top.tip()
}

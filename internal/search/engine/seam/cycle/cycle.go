// Package cycle finds cycles of four in a relation between numbered arms,
// which cut a predecessor into quadrants. It meets in the middle: from each
// first arm it marks what lies two steps ahead, and looks two steps back for a mark.
//
//	first ──▶ second ──▶ third ◀┄┄ marked
//	  ▲                    │
//	  └────── fourth ◀─────┘
//
// In a box of odd side, the cycle must also give the centre cell its value.
package cycle

import "slices"

// A Finder looks for four arms, not necessarily distinct, of which each may
// follow the one before, and the first the last.
type Finder struct {
	next, nextStart         []int32 // the arms that may follow arm i start at nextStart[i]
	previous, previousStart []int32
	marks                   []mark
}

// A mark says that an arm is two steps after an origin, and by way of which arm
// of each diagonal, if any.
type mark struct {
	origin int32
	via    [2]int32
}

// Reset empties the relation, and takes arm 0 in hand.
func (c *Finder) Reset() { c.next, c.nextStart = c.next[:0], append(c.nextStart[:0], 0) }

// Add lets an arm follow the one in hand.
func (c *Finder) Add(arm int32) { c.next = append(c.next, arm) }

// EndArm moves on to the next arm, and returns the size of the relation so far.
func (c *Finder) EndArm() int {
	c.nextStart = append(c.nextStart, int32(len(c.next)))
	return len(c.next)
}

func (c *Finder) after(arm int32) []int32 { return c.next[c.nextStart[arm]:c.nextStart[arm+1]] }

func (c *Finder) before(arm int32) []int32 {
	return c.previous[c.previousStart[arm]:c.previousStart[arm+1]]
}

// invert lists the arms that each arm may follow.
func (c *Finder) invert(arms int) {
	start := slices.Grow(c.previousStart[:0], arms+2)[:arms+2]
	clear(start)
	for _, to := range c.next {
		start[to+2]++
	}
	for i := range arms {
		start[i+2] += start[i+1]
	}
	c.previous = slices.Grow(c.previous[:0], len(c.next))[:len(c.next)]
	for from := range int32(arms) {
		for _, to := range c.after(from) {
			c.previous[start[to+1]] = from
			start[to+1]++
		}
	}
	c.previousStart = start
}

// Find returns a cycle whose ends fit the centre. Low arms are tried first.
func (c *Finder) Find(end func(arm int32) End, centre *Centre) (cycle [4]int32, found bool) {
	arms := len(c.nextStart) - 1
	c.invert(arms)
	c.marks = slices.Grow(c.marks[:0], arms)[:arms]
	for i := range c.marks {
		c.marks[i].origin = -1
	}
	for first := range int32(arms) { // the lowest of its cycle
		if len(c.before(first)) == 0 {
			continue
		}
		for _, second := range c.after(first) {
			if second < first {
				continue
			}
			diagonal := end(second).Diagonal()
			for _, third := range c.after(second) {
				if c.marks[third].origin != first {
					c.marks[third] = mark{first, [2]int32{-1, -1}}
				}
				c.marks[third].via[diagonal] = second
			}
		}
		for _, fourth := range c.before(first) {
			if fourth < first {
				continue
			}
			for _, third := range c.before(fourth) {
				if c.marks[third].origin != first {
					continue
				}
				for _, second := range c.marks[third].via {
					if second >= 0 && centre.Fits(end(first), end(second), end(third), end(fourth)) {
						return [4]int32{first, second, third, fourth}, true
					}
				}
			}
		}
	}
	return cycle, false
}

package beam

import (
	"math"
	"math/rand/v2"
	"sync"

	"eden/life"
)

// A cost is minus the logarithm of a chance, in units of 1/nat.
type cost = int32

const (
	nat   = 64
	never = 1 << 24
)

func costOf(chance float64) cost { return cost(-nat * math.Log(chance)) }

// A context is a cell, in bit 0, and the twelve nearest that the sweep sets before it:
//
//	12 11 10  9  8
//	 7  6  5  4  3
//	 2  1  0
const contexts = 1 << 13

// near keeps the cell and the six nearest.
func near(context int) int { return context&7 | context>>4&7<<3 | context>>10&1<<6 }

// blockOf returns the 3x3 block that ends at the cell.
func blockOf(context int) int { return context&7 | context>>5&7<<3 | context>>10<<6 }

// A Prior is the statistics of random soups of one age. The likelier a pattern is among
// them, the more ancestors it has that many generations back. It is safe for concurrent use.
type Prior struct {
	rule   life.Rule
	cell   [contexts]cost
	blocks [512]float64

	mutex      sync.Mutex
	lookaheads map[int]*lookahead
}

// NewPrior runs a soup for so many generations.
func NewPrior(rule life.Rule, age int) *Prior {
	p := &Prior{rule: rule, lookaheads: map[int]*lookahead{}}
	var seen [contexts]float64
	var seenNear [1 << 7]float64
	for context := range newSoup(rule, age).contexts {
		seen[context]++
		seenNear[near(context)]++
		p.blocks[blockOf(context)]++
	}
	for context := range seen {
		roughly := (seenNear[near(context)] + 1) / (seenNear[near(context)] + seenNear[near(context)^1] + 2)
		chance := (seen[context] + smoothing*roughly) / (seen[context] + seen[context^1] + smoothing)
		p.cell[context] = costOf(chance) + cost(context&1)*liveCost
	}
	return p
}

// A soup is a torus, whose rows join end to end.
type soup [soupSide * soupSide]uint8

func newSoup(rule life.Rule, age int) *soup {
	s, random := new(soup), rand.NewPCG(1, 1)
	for i := range s {
		s[i] = uint8(random.Uint64() & 1)
	}
	var next [512]uint8
	for block := range next {
		if rule.Cell(block) {
			next[block] = 1
		}
	}
	for range age {
		child, i := new(soup), 0
		for context := range s.contexts {
			child[i] = next[blockOf(context)]
			i++
		}
		s = child
	}
	return s
}

func (s *soup) contexts(yield func(int) bool) {
	at := func(i int) int { return int(s[i&(len(s)-1)]) }
	context := 0
	for i := -4; i < len(s); i++ {
		context = context<<1&0b11110_11110_110 | at(i) | at(i+2-soupSide)<<3 | at(i+2-2*soupSide)<<8
		if i >= 0 && !yield(context) {
			return
		}
	}
}

// A lookahead is what each cell of a block, row by row, adds to the cost of its coming
// out as the target asks. It is indexed by the cell's number, the target, and the cells up
// to that one, with it in bit 0. All nine add up to never, or else to 0.
type lookahead [9][life.Free + 1][512]cost

// lookahead is for the blocks in which some cells lie outside the box.
func (p *Prior) lookahead(outside int) *lookahead {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if known := p.lookaheads[outside]; known != nil {
		return known
	}
	l := new(lookahead)
	p.lookaheads[outside] = l
	// This is a tree, by the cells so far behind a leading 1, of how often each outcome follows.
	var seen [1024][2]float64
	for block, n := range p.blocks {
		if block&outside != 0 {
			continue
		} else if p.rule.Cell(block) {
			seen[512+block][life.Alive] = n + 0.5
		} else {
			seen[512+block][life.Dead] = n + 0.5
		}
	}
	for target := range 2 {
		for node := 511; node > 0; node-- {
			seen[node][target] = seen[2*node][target] + seen[2*node+1][target]
		}
	}
	for target := range 2 {
		var sofar [1024]cost
		for i := range l {
			for cells := range 2 << i {
				node := 2<<i + cells
				l[i][target][cells] = never
				if seen[node][target] > 0 {
					sofar[node] = costOf(seen[node][target] / (seen[node][0] + seen[node][1]))
					l[i][target][cells] = sofar[node] - sofar[node/2]
				}
			}
		}
	}
	return l
}

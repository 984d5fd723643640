package cover

import (
	"context"
	"fmt"
	"slices"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// This file settles the last pairs exactly, a state at a time.

// A memo remembers which members of some bundles each seam serves.
type memo struct {
	bundles map[uint32]*members
	bytes   int
	sets    []seam.Set // scratch
}

// members is what is known of one bundle.
type members struct {
	number  uint32
	targets [2][][]seam.Column // by quarter and by its member, the outermost first
	served  []uint32           // by seam: bit i for member i, and known once they are worked out
}

const known = 1 << (1 << maxMemberBits)

func (m *memo) reset() {
	if m.bundles == nil {
		m.bundles = map[uint32]*members{}
	}
	clear(m.bundles)
	m.bytes = 0
}

// members returns what the memo has of a bundle, with room for so many seams.
func (s *side) members(bundle uint32, seams int) *members {
	const entryBytes = 256
	if s.memo.bytes > maxMemoBytes {
		s.memo.reset()
	}
	m := s.memo.bundles[bundle]
	if m == nil {
		m = &members{number: bundle}
		s.memo.bundles[bundle], s.memo.bytes = m, s.memo.bytes+entryBytes
		// The right quarter's member bits are the lowest.
		for i, q := range []*quarter{s.right, s.left} {
			for member := range uint32(1) << len(q.memberBits) {
				state := s.first.Or(s.state(bundle<<s.memberBits | member<<(i*len(s.right.memberBits))))
				targets := make([]seam.Column, len(q.columns))
				for depth := range targets {
					targets[depth] = s.sweep.Column(q.columns[depth].x, state, symmetry.State{})
				}
				m.targets[i] = append(m.targets[i], targets)
			}
		}
	}
	if more := seams - len(m.served); more > 0 {
		m.served, s.memo.bytes = append(m.served, make([]uint32, more)...), s.memo.bytes+4*more
	}
	return m
}

// servedMembers returns exactly the members of a bundle that seam i of the tile serves.
func (c *Cover) servedMembers(s *side, m *members, i int) uint32 {
	if m.served[i] == 0 {
		m.served[i] = known
		if i < c.grader.n && hasLane(s.table(i), m.number) == 1 {
			m.served[i] |= 1<<(1<<s.memberBits) - 1
		} else {
			m.served[i] |= s.sweepMembers(m, s.sweep.Own(c.seams[i]))
		}
	}
	return m.served[i] &^ known
}

// sweepMembers sweeps each member of each quarter to the middle, and sees which meet.
func (s *side) sweepMembers(m *members, own seam.Seam) (served uint32) {
	rights := len(m.targets[0])
	for len(s.memo.sets) <= rights {
		s.memo.sets = append(s.memo.sets, s.sweep.NewSet())
	}
	toMiddle := func(set seam.Set, q *quarter, targets []seam.Column) {
		copy(set, s.sweep.All())
		for depth, target := range targets {
			s.sweep.CrossFrom(q.right, set, set, own, q.columns[depth].x, target)
			if !q.right || depth+1 < len(targets) { // The right's last is left to meet the left's.
				s.sweep.Transpose(set)
			}
		}
	}
	for r, targets := range m.targets[0] {
		toMiddle(s.memo.sets[r], s.right, targets)
	}
	for l, targets := range m.targets[1] {
		toMiddle(s.memo.sets[rights], s.left, targets)
		for r, set := range s.memo.sets[:rights] {
			served |= uint32(oneIf(set.Meets(s.memo.sets[rights]))) << (l*rights + r)
		}
	}
	return served
}

// settleMembers takes pairs of bundles apart, and tries every seam of the tile on their members.
func (c *Cover) settleMembers(ctx context.Context, bundles []pair) error {
	var halves []pair
	for _, p := range bundles {
		if err := c.spend(ctx, memberWork*len(c.seams)+1); err != nil {
			return err
		}
		top, bottom := c.top.members(p[0], len(c.seams)), c.bottom.members(p[1], len(c.seams))
		var open [1 << maxMemberBits]uint32 // for each top member, the bottom ones
		openTops := uint32(1)<<(1<<c.top.memberBits) - 1
		for t := range bitset.Ones(uint64(openTops)) {
			open[t] = 1<<(1<<c.bottom.memberBits) - 1
		}
		for i := 0; i < len(c.seams) && openTops != 0; i++ {
			for t := range bitset.Ones(uint64(c.servedMembers(c.top, top, i) & openTops)) {
				open[t] &^= c.servedMembers(c.bottom, bottom, i)
				if open[t] == 0 {
					openTops &^= 1 << t
				}
			}
		}
		for t := range bitset.Ones(uint64(openTops)) {
			for b := range bitset.Ones(uint64(open[t])) {
				halves = append(halves, pair{p[0]<<c.top.memberBits | uint32(t), p[1]<<c.bottom.memberBits | uint32(b)})
			}
		}
	}
	return c.decide(ctx, halves)
}

// decide settles pairs of single halves that no seam of the tile serves. It asks the beam while
// they are many and it does well, and then the judge.
func (c *Cover) decide(ctx context.Context, pairs []pair) error {
	add := func(s seam.Seam) error {
		before := len(pairs)
		pairs = slices.DeleteFunc(pairs, func(p pair) bool { return c.top.serves(s, p[0]) && c.bottom.serves(s, p[1]) })
		if len(pairs) < before {
			c.seams = append(c.seams, s)
		}
		return c.spend(ctx, memberWork*before)
	}
	for before := 2 * len(pairs); len(pairs) > fewStates && len(pairs) <= before-before/leastGain; {
		before = len(pairs)
		sample := sampleOf(pairs, sampleSize, c.random)
		if err := c.search(ctx, sample, false); err != nil {
			return err
		}
		for have := make([]int, len(sample)); ; {
			best, ok := c.beam.pick(have, 1, 1, nil)
			if !ok {
				break
			}
			if err := add(best); err != nil {
				return err
			}
		}
	}
	for len(pairs) > 0 {
		seams, garden, err := c.rule(ctx, c.first.Or(c.top.state(pairs[0][0])).Or(c.bottom.state(pairs[0][1])))
		switch before := len(pairs); {
		case err != nil:
			return err
		case garden == nil:
			if err := add(seams[len(seams)-1]); err != nil {
				return err
			} else if len(pairs) == before {
				return plan.Faultf("the sweep rejects a seam that the judge found")
			}
		case len(c.gardens) == plan.MaxGardens:
			return fmt.Errorf("one tile of the cover holds more than %d Gardens: "+
				"use the sieve engine, whose tiles are smaller", plan.MaxGardens)
		default:
			c.gardens, pairs = append(c.gardens, *garden), pairs[1:]
		}
	}
	return nil
}

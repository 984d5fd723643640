package certify

import (
	"context"
	"maps"
	"slices"
)

// rest takes the pairs of bundles that the first seams leave, and finds which of their states no seam serves.
type rest struct {
	ctx       context.Context
	halves    *[2]half
	seams     []seam
	limit     int
	pairs     [][2]uint32 // by the places of their lanes in a table
	uncovered []uint64
}

// tabulate fills a table of both halves for seam i.
func (r *rest) tabulate(i, table int) error {
	for side := range r.halves {
		r.halves[side].tabulate(r.seams[i].seenBy(side), table)
	}
	return r.ctx.Err()
}

// mostPairs is how many pairs may wait to be settled. Tests lower it.
var mostPairs = 8 << 20

// add takes a pair of bundles. Once the pairs are too many, it drops most of them.
func (r *rest) add(top, bottom int) error {
	r.pairs = append(r.pairs, [2]uint32{placeOf(top), placeOf(bottom)})
	if len(r.pairs) < mostPairs {
		return nil
	}
	if err := r.thin(mostPairs / 8); err != nil || len(r.pairs) <= mostPairs/8 {
		return err
	}
	return r.settle()
}

// thin tabulates the later seams, and drops the pairs that they serve, until only so few are left.
func (r *rest) thin(few int) error {
	for i := pageSeams; i < len(r.seams) && len(r.pairs) > few; i++ {
		if err := r.tabulate(i, pageSeams); err != nil {
			return err
		}
		tops, bottoms := words(r.halves[0].served[pageSeams]), words(r.halves[1].served[pageSeams])
		pairs, left := r.pairs, 0
		for _, p := range pairs {
			top, bottom := p[0], p[1]
			pairs[left] = p
			left += int(^(tops[top/64] >> (top % 64) & (bottoms[bottom/64] >> (bottom % 64))) & 1)
		}
		r.pairs = pairs[:left]
	}
	return nil
}

// settle thins the pairs, and then takes the bundles apart.
func (r *rest) settle() error {
	const fewPairs, pairsAtOnce = 256, 1 << 13
	if err := r.thin(fewPairs); err != nil {
		return err
	}
	for i, p := range r.pairs {
		r.pairs[i] = [2]uint32{laneAt(p[0]), laneAt(p[1])}
	}
	for pairs := range slices.Chunk(r.pairs, pairsAtOnce) {
		if err := r.settleMembers(pairs); err != nil {
			return err
		}
	}
	r.pairs = r.pairs[:0]
	return nil
}

// settleMembers tries every seam on every pair of members of some pairs of bundles.
func (r *rest) settleMembers(pairs [][2]uint32) error {
	var members [2]map[uint32][]member
	for side := range members {
		members[side] = map[uint32][]member{}
		for _, p := range pairs {
			members[side][p[side]] = nil
		}
		if err := r.sign(side, members[side]); err != nil {
			return err
		}
	}
	for _, p := range pairs {
		for _, top := range members[0][p[0]] {
			for _, bottom := range members[1][p[1]] {
				if !top.shares(bottom) {
					r.uncovered = append(r.uncovered, top.state|bottom.state)
				}
			}
		}
		if len(r.uncovered) > r.limit {
			return ErrTooMany
		}
	}
	return nil
}

// A member is one half, and a bit for each seam that serves it.
type member struct {
	state uint64
	seams []uint64
}

func (m member) shares(other member) bool {
	for i, word := range m.seams {
		if word&other.seams[i] != 0 {
			return true
		}
	}
	return false
}

// sign lists the members of some bundles of one half. A bundle takes a lane for each member of a
// quarter, and not of the whole half, since serves joins each left quarter to each right one.
func (r *rest) sign(side int, bundles map[uint32][]member) error {
	h := &r.halves[side]
	left, right, ways := h.quarters[rightward].members, h.quarters[leftward].members, h.ways()
	for numbers := range slices.Chunk(slices.Collect(maps.Keys(bundles)), bitmapLanes/ways) {
		var states []uint64
		var all []member
		for _, number := range numbers {
			first := int(number) << h.memberBits
			for way := range ways {
				states = append(states, h.state(first)|spread(left, way)|spread(right, way))
			}
			for m := range 1 << h.memberBits {
				all = append(all, member{h.state(first | m), make([]uint64, (len(r.seams)+63)/64)})
			}
			bundles[number] = all[len(all)-1<<h.memberBits:]
		}
		p := h.slice(states)
		for i, s := range r.seams {
			if err := r.ctx.Err(); err != nil {
				return err
			}
			served := h.serves(s.seenBy(side), p)
			for k, m := range all {
				bundle, own := k>>h.memberBits, k&(1<<h.memberBits-1)
				ofLeft, ofRight := own&(1<<len(left)-1), own>>len(left)
				m.seams[i/64] |= has(served[ofLeft^ofRight:], bundle*ways+ofLeft) << (i % 64)
			}
		}
	}
	return nil
}

package certify

import (
	"context"
	"slices"
)

// rest takes the pairs of bundles that the first seams leave, and finds which of their states no seam serves.
type rest struct {
	ctx       context.Context
	halves    *[2]half
	seams     []seam
	limit     int
	pairs     [][2]uint32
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

func (r *rest) add(top, bottom int) error {
	r.pairs = append(r.pairs, [2]uint32{uint32(top), uint32(bottom)})
	if len(r.pairs) < mostPairs {
		return nil
	}
	return r.settle()
}

// settle tabulates the later seams while the pairs are many, and then takes the bundles apart.
func (r *rest) settle() error {
	const pairsAtOnce = 1 << 13
	top, bottom := &r.halves[0], &r.halves[1]
	for i := pageSeams; i < len(r.seams) && len(r.pairs) > 256; i++ {
		if err := r.tabulate(i, pageSeams); err != nil {
			return err
		}
		tops, bottoms, left := top.served[pageSeams], bottom.served[pageSeams], 0
		for _, p := range r.pairs {
			r.pairs[left] = p
			left += int(1 - has(tops, int(p[0]))&has(bottoms, int(p[1])))
		}
		r.pairs = r.pairs[:left]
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

// sign lists the members of some bundles of one half.
func (r *rest) sign(side int, bundles map[uint32][]member) error {
	h := &r.halves[side]
	all := make([]member, 0, len(bundles)<<h.memberBits)
	for bundle := range bundles {
		for m := range 1 << h.memberBits {
			all = append(all, member{h.state(int(bundle)<<h.memberBits | m), make([]uint64, (len(r.seams)+63)/64)})
		}
		bundles[bundle] = all[len(all)-1<<h.memberBits:]
	}
	for members := range slices.Chunk(all, bitmapLanes) {
		var states []uint64
		for _, m := range members {
			states = append(states, m.state)
		}
		p := h.slice(states)
		for i, s := range r.seams {
			if err := r.ctx.Err(); err != nil {
				return err
			}
			served := []bitmap{h.serves(s.seenBy(side), p)}
			for lane, m := range members {
				m.seams[i/64] |= has(served, lane) << (i % 64)
			}
		}
	}
	return nil
}

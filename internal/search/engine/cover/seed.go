package cover

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"eden/internal/base/bitset"
)

// seed fills the tile's page of seams, a few at a time. Each few are made for the pairs
// of bundles that those before them serve least.
func (c *Cover) seed(ctx context.Context) error {
	for _, s := range c.sides() {
		s.watched = s.watched[:0]
		for range c.effort.sample {
			s.watched = append(s.watched, item{0, c.random.Uint32N(1 << s.bundleBits)})
		}
	}
	for len(c.seams) < c.effort.seams && c.effort.sample > 0 {
		sample, have := c.hardPairs()
		before := len(c.seams)
		if slices.Min(have) >= c.effort.enough {
			break
		}
		if err := c.search(ctx, sample, true); err != nil {
			return err
		}
		for len(c.seams) < min(before+c.effort.picks, c.effort.seams) {
			best, ok := c.beam.pick(have, c.effort.enough+pickAhead, 1, c.seams)
			if !ok {
				break
			}
			if err := c.tabulate(ctx, best, len(c.seams)); err != nil {
				return err
			}
			// The beam sees neither the outer rows of a tall half, nor every member.
			tops, bottoms := c.top.table(len(c.seams)), c.bottom.table(len(c.seams))
			if !slices.ContainsFunc(sample, func(p pair) bool { return p.servedBy(tops, bottoms) == 1 }) {
				break
			}
			c.seams = append(c.seams, best)
		}
		if c.effort.gauged && before < gaugeSeams && len(c.seams) >= gaugeSeams {
			c.width = c.effort.widthFor(c.gauge())
		}
		if len(c.seams) == before || len(c.seams) == c.effort.seams {
			break
		}
		for _, s := range c.sides() {
			s.watch(before, len(c.seams), c.effort.looks, c.random)
		}
	}
	return nil
}

// gauge returns the share of some random pairs that the first gaugeSeams seams do not serve.
func (c *Cover) gauge() float64 {
	var signatures [2][gaugeBundles]signature
	for i, s := range c.sides() {
		for k := range signatures[i] {
			bundle := c.random.Uint32N(1 << s.bundleBits)
			for n := range gaugeSeams {
				signatures[i][k] |= signature(hasLane(s.table(n), bundle)) << n
			}
		}
	}
	left := 0
	for _, top := range &signatures[0] {
		for _, bottom := range &signatures[1] {
			left += oneIf(top&bottom == 0)
		}
	}
	return float64(left) / (gaugeBundles * gaugeBundles)
}

// watch signs the watched bundles with the seams from first to n, and looks for harder
// ones. Hardness comes from a few adjacent cells, so it looks mostly near those that it has.
func (s *side) watch(first, n, looks int, random *rand.Rand) {
	for i := first; i < n; i++ {
		for k, it := range s.watched {
			s.watched[k].signature |= signature(hasLane(s.table(i), it.number)) << i
		}
	}
	known := len(s.watched)
	s.rank(known, random)
	for i := range min(looks, 2*s.blocks()) {
		block := random.IntN(s.blocks())
		if width := bits.Len(uint(s.blocks() - 1)); i%freshLooks != 0 && width > lookBits {
			near := s.watched[random.IntN(len(s.watched))].number
			block = int(near/blockBundles) ^ random.IntN(1<<lookBits)<<random.IntN(width+lookBits-1)>>(lookBits-1)&(s.blocks()-1)
		}
		signatures := s.sign(block, n)
		low := s.graded(signatures, s.watched[known-1].signature.grade())
		start, hardest := random.IntN(blockBundles), noChoice
		for lane := range bitset.Set(low[:]).All() {
			hardest = min(hardest, newChoice(signature(signatures[lane]).grade(), lane, start))
		}
		if lane := hardest.lane(start); hardest != noChoice {
			s.watched = append(s.watched, item{signature(signatures[lane]), uint32(block*blockBundles + lane)})
		}
	}
	s.rank(known, random)
}

// rank keeps the hardest so many of the watched bundles, in order. One whose signature
// is that of another comes last.
func (s *side) rank(keep int, random *rand.Rand) {
	salt, seen := random.Uint64()|1, bitset.New(1<<14)
	keys := make([]uint64, len(s.watched))
	for i, it := range s.watched {
		hash, grade := uint64(it.signature)*salt>>50, it.signature.grade()
		if seen.Has(int(hash)) {
			grade += repeatGrades
		}
		seen.Add(int(hash))
		keys[i] = uint64(grade)<<48 | hash<<32 | uint64(i) // They sort by grade, and then at random.
	}
	slices.Sort(keys)
	all := slices.Clone(s.watched)
	s.watched = s.watched[:keep]
	for i := range s.watched {
		s.watched[i] = all[uint32(keys[i])]
	}
}

// hardPairs gives each of the hardest watched bundles the partner with which it shares
// fewest seams, though not the same one too often. It also returns how few those are.
func (c *Cover) hardPairs() (sample []pair, have []int) {
	watched, used := [2][]item{c.top.watched, c.bottom.watched}, [2][sampleSize]uint8{}
	for i := range c.effort.sample {
		side := i % 2
		own, others := watched[side][i/2], watched[1-side]
		start, worst := c.random.IntN(sampleSize), noChoice
		for k, other := range others {
			worst = min(worst, newChoice(own.signature.shared(other.signature)+int(used[1-side][k]), k, start))
		}
		k := worst.lane(start)
		used[1-side][k]++
		var p pair
		p[side], p[1-side] = own.number, others[k].number
		sample, have = append(sample, p), append(have, own.signature.shared(others[k].signature))
	}
	return sample, have
}

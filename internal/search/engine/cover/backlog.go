package cover

import (
	"context"
	"math/rand/v2"
	"slices"

	"eden/internal/search/engine/seam"
)

// A place is where a table, read as one set of bits, has a bundle. The backlog holds places,
// since it looks each pair up many times.
//
//	bits              ... 9   8 7 6   5 4 3   2 1 0
//	a bundle's number block   bit of a word   word
//	its place         block   word    bit of a word
type place uint32

func placeOf(number uint32) place { return place(number&^(blockBundles-1) | number%8*64 | number/8%64) }

func (p place) number() uint32 { return uint32(p&^(blockBundles-1) | p%64*8 | p/64%8) }

// in returns 1 if a table has the place, and else 0.
func (p place) in(table []uint64) uint64 { return table[p/64] >> (p % 64) & 1 }

// A placedPair is the places of a top and a bottom.
type placedPair struct{ top, bottom place }

// numbered returns the bundles of some pairs.
func numbered(placed []placedPair) []pair {
	pairs := make([]pair, len(placed))
	for i, p := range placed {
		pairs[i] = pair{p.top.number(), p.bottom.number()}
	}
	return pairs
}

// postpone adds to the backlog some pairs of bundles that the page does not serve: some tops with
// one bottom, unless they are swapped. Seams made for a sample of all such pairs serve far more
// than seams made for the first that turns up.
func (c *Cover) postpone(ctx context.Context, as []uint32, b uint32, swapped bool) error {
	for _, a := range as {
		p := placedPair{placeOf(a), placeOf(b)}
		if swapped {
			p = placedPair{p.bottom, p.top}
		}
		c.backlog = append(c.backlog, p)
	}
	if len(c.backlog) < maxBacklog {
		return nil
	}
	// The first few later seams serve most pairs. The others can wait, so that their tables are made less often.
	if err := c.thin(ctx, maxBacklog/thinnedShare); err != nil || len(c.backlog) <= maxBacklog/thinnedShare {
		return err
	}
	return c.workOff(ctx)
}

// workOff empties the backlog: with more seams for whole bundles while their tables
// pay, and then member by member.
func (c *Cover) workOff(ctx context.Context) error {
	if err := c.thin(ctx, c.effort.fewPairs); err != nil {
		return err
	}
	for pairs := range slices.Chunk(c.backlog, maxUnbundled) {
		if err := c.settleMembers(ctx, numbered(pairs)); err != nil {
			return err
		}
	}
	c.backlog = c.backlog[:0]
	return nil
}

// thin tries later seams, old and new, until so few pairs are left or new ones do not pay.
func (c *Cover) thin(ctx context.Context, few int) error {
	if _, err := c.tryLater(ctx, c.later, false, few); err != nil {
		return err
	}
	// Seams for a sample are the better. Those for one state are found even where they are few.
	for _, propose := range []func(context.Context) ([]seam.Seam, error){c.forSample, c.forStates} {
		for gained := true; gained && len(c.backlog) > few; {
			seams, err := propose(ctx)
			if err == nil {
				gained, err = c.tryLater(ctx, seams, true, few)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// tryLater tabulates some seams in turn, and drops from the backlog the pairs that they serve.
// New ones that serve any are kept. It reports whether that cost less than it saved.
func (c *Cover) tryLater(ctx context.Context, seams []seam.Seam, areNew bool, few int) (paid bool, _ error) {
	before := len(c.backlog)
	for _, s := range seams {
		if len(c.backlog) <= few {
			break
		}
		if err := c.tabulate(ctx, s, pageSeams); err != nil {
			return false, err
		}
		if c.dropServed(pageSeams) > 0 && areNew {
			c.later, c.seams = append(c.later, s), append(c.seams, s)
		}
	}
	return before-len(c.backlog) > len(seams)*(c.effort.fewPairs/leastLaterShare+before/lookupsPerPair), nil
}

// dropServed drops from the backlog the pairs that table i of both halves has, and counts them.
func (c *Cover) dropServed(i int) (dropped int) {
	tops, bottoms, kept := words(c.top.table(i)), words(c.bottom.table(i)), 0
	backlog := c.backlog
	for _, p := range backlog {
		backlog[kept] = p
		kept += int(p.top.in(tops)&p.bottom.in(bottoms) ^ 1)
	}
	dropped = len(c.backlog) - kept
	c.backlog = c.backlog[:kept]
	return dropped
}

// forSample proposes a few seams for a sample of the backlog.
func (c *Cover) forSample(ctx context.Context) (seams []seam.Seam, _ error) {
	sample := numbered(sampleOf(c.backlog, sampleSize, c.random))
	if len(c.backlog) < maxBacklog/thinnedShare { // A wide beam no longer pays.
		c.width = min(c.width, c.effort.width)
	}
	if err := c.search(ctx, sample, true); err != nil {
		return nil, err
	}
	for have := make([]int, len(sample)); len(seams) < c.effort.picks; {
		best, ok := c.beam.pick(have, 1, max(len(sample)/leastLaterShare, 1), c.seams)
		if !ok {
			break
		}
		seams = append(seams, best)
	}
	return seams, nil
}

// forStates proposes a seam for each of a few states of the backlog.
func (c *Cover) forStates(ctx context.Context) (seams []seam.Seam, _ error) {
	for _, p := range numbered(sampleOf(c.backlog, proposedStates, c.random)) {
		state := c.first
		for i, s := range c.sides() {
			state = state.Or(s.state(p[i]<<s.memberBits | c.random.Uint32N(1<<s.memberBits)))
		}
		if found := c.box.Beam(state, stateWidth); len(found) > 0 {
			seams = append(seams, found[len(found)-1])
		}
	}
	return seams, c.spend(ctx, workPerStep)
}

// sampleOf picks up to n evenly spaced pairs.
func sampleOf[P any](pairs []P, n int, random *rand.Rand) []P {
	sample, start := make([]P, min(len(pairs), n)), random.IntN(len(pairs))
	for i := range sample {
		sample[i] = pairs[(i*len(pairs)+start)/len(sample)]
	}
	return sample
}

package cover

import (
	"context"
	"math/bits"

	"eden/internal/engine/seam"
)

// This file is the pigeonhole principle. A bundle's grade counts the seams in its
// signature. Of n seams, two bundles whose grades sum to more than n share one. So in
// any other pair one is hard, with a grade of at most n/2. Hard bundles are few, and are
// listed. The others are read from the tables as they are needed, in bands of like grade,
// and the higher a band the fewer hard bundles it has to meet.
//
//	bottom's grade
//	      n ┌──┐
//	  bands ├──┴──┐
//	        ├─────┴──┐
//	    n/2 ├────────┼──┐
//	   hard │        │  ├──┐
//	        │        │  │  ├──┐
//	      0 └────────┴──┴──┴──┘ top's grade
//	           hard    bands

// A grader goes through all the pairs of a tile's bundles, with the n seams of its page.
type grader struct {
	splitter
	n       int
	scratch list
	most    int // hard bundles in a list, give or take a block
}

// settlePage gives the backlog every pair of bundles that the page's tables do not serve.
func (c *Cover) settlePage(ctx context.Context) error {
	g := &c.grader
	g.n, g.spend = len(c.seams), func(work int) error { return c.spend(ctx, work) }
	g.left = func(a, b uint32, swapped bool) error {
		if swapped {
			a, b = b, a
		}
		return c.postpone(ctx, pair{a, b})
	}
	if c.top.bundleBits > c.bottom.bundleBits {
		return g.splitAll(c.bottom, c.top, true)
	}
	return g.splitAll(c.top, c.bottom, false)
}

// splitAll reads a's tables twice and b's once, unless there are too many hard bundles to list at once.
func (g *grader) splitAll(a, b *side, swapped bool) error {
	for next := 0; next < a.blocks(); {
		first := next == 0
		for a.bands.open(g, a, 0, nil); next < a.blocks() && !a.bands.full(hardBand); next++ {
			if err := g.deal(a, next, 0, g.n/2); err != nil {
				return err
			}
		}
		a.hard.sort(a.bands.take(hardBand))
		err := g.stream(b, &a.hard, swapped, func(hard list) error {
			b.hard.sort(hard)
			if err := g.splitHard(&a.hard, g.n/2, hard, swapped); err != nil || !first {
				return err
			}
			return g.stream(a, &b.hard, !swapped, nil)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// stream holds a side's bundles that are not hard against some hard ones of the
// other side. It gives the side's own hard bundles to a function, unless that is nil.
func (g *grader) stream(s *side, others *hardList, swapped bool, hard func(list) error) error {
	least, most := 0, max(g.n-others.least(), g.n/2)
	if hard == nil {
		least = g.n/2 + 1
	}
	s.bands.open(g, s, most, others)
	for block := 0; block < s.blocks() && least <= most; block++ {
		if err := g.deal(s, block, least, most); err != nil {
			return err
		}
		for band := range s.bands.count {
			var err error
			switch {
			case !s.bands.full(band) && block < s.blocks()-1:
			case band != hardBand:
				err = g.splitHard(others, g.partner(band), s.bands.take(band), swapped)
			case hard != nil:
				err = hard(s.bands.take(band))
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// partner returns the highest grade that may share no seam with a bundle of a band.
func (g *grader) partner(band int) int { return g.n - (g.n/2 + 1 + (band-1)*bandGrades) }

// splitHard holds a list, which it overwrites, against the hard bundles up to some grade.
func (g *grader) splitHard(hard *hardList, most int, own list, swapped bool) error {
	n := hard.ends[most]
	if need := 2*n + 3*own.len()/2 + 16*listSlack; g.scratch.room() < need {
		g.scratch = list{} // so that the collector may take it first
		g.scratch = newList(need + need/4)
	}
	others := g.scratch.upTo(n)
	copy(others.signatures, hard.signatures)
	copy(others.numbers, hard.numbers)
	return g.split(others, own, others.after(), swapped)
}

// deal adds to their bands the bundles of a block whose grades are from least to most.
func (g *grader) deal(s *side, block, least, most int) error {
	signatures := s.sign(block, g.n)
	var unwanted seam.Lanes
	if least > 0 {
		unwanted = *s.graded(signatures, least-1)
	}
	wanted := s.graded(signatures, most)
	for w := range wanted {
		wanted[w] &^= unwanted[w]
	}
	s.kernel.deal(&s.bands, signatures, wanted, uint32(block*blockBundles))
	return g.spend(blockBundles)
}

// graded returns a bit for each bundle of a block that has at most some grade. That lasts until the next call.
func (s *side) graded(signatures *block, most int) *seam.Lanes {
	s.kernel.graded(&s.lanes, signatures, most+1)
	if bundles := 1 << s.bundleBits; bundles < blockBundles {
		s.lanes[bundles/64] &= 1<<(bundles%64) - 1
		clear(s.lanes[bundles/64+1:])
	}
	return &s.lanes
}

// hardBand holds the hard bundles. Each later band has bandGrades more grades.
const hardBand = 0

// bands are lists that lie end to end. Each has room for a block more than its limit.
type bands struct {
	list
	count                int
	of                   [pageSeams + 1]uint8 // each grade
	starts, ends, limits [256]uint32
}

// open empties the bands, and makes them for the grades up to most. Each is made long
// enough to be worth holding against its share of some hard bundles.
func (b *bands) open(g *grader, s *side, most int, others *hardList) {
	for grade := range b.of {
		b.of[grade] = uint8(max(grade-g.n/2+bandGrades-1, 0) / bandGrades)
	}
	room, limit := 0, g.most
	b.count = int(b.of[most]) + 1
	for band := range b.count {
		if band != hardBand {
			limit = min(max(bandShare*others.ends[g.partner(band)], leastBand), mostBand)
		}
		b.starts[band], b.ends[band], b.limits[band] = uint32(room), uint32(room), uint32(room+min(limit, 1<<s.bundleBits+1))
		room = int(b.limits[band]) + blockBundles + listSlack
	}
	if b.room() < room {
		b.list = list{}
		b.list = newList(room + room/4)
	}
	b.list = b.upTo(room)
}

func (b *bands) full(band int) bool { return b.ends[band] >= b.limits[band] }

// take empties a band, and returns what it held.
func (b *bands) take(band int) list {
	end := int(b.ends[band])
	b.ends[band] = b.starts[band]
	return b.upTo(end).from(int(b.starts[band]))
}

// A hardList holds hard bundles, sorted by grade.
type hardList struct {
	list
	ends [pageSeams/2 + 1]int // of each grade
}

// sort fills it with the bundles of a list.
func (h *hardList) sort(from list) {
	if h.room() < from.len() {
		h.list = list{}
		h.list = newList(from.len() + from.len()/4)
	}
	var counts [pageSeams + 1]int
	for _, signature := range from.signatures {
		counts[bits.OnesCount64(signature)]++
	}
	start := 0
	for grade := range h.ends {
		h.ends[grade], start = start, start+counts[grade]
	}
	h.list = h.upTo(from.len())
	for i, signature := range from.signatures {
		end := &h.ends[bits.OnesCount64(signature)]
		h.signatures[*end], h.numbers[*end] = signature, from.numbers[i]
		*end++
	}
}

// least returns the lowest grade, or more than any if the list is empty.
func (h *hardList) least() int {
	if h.len() == 0 {
		return pageSeams + 1
	}
	return bits.OnesCount64(h.signatures[0])
}

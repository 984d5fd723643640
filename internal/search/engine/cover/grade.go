package cover

import (
	"context"

	"eden/internal/search/engine/seam"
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
	g.left = func(as []uint32, b uint32, swapped bool) error { return c.postpone(ctx, as, b, swapped) }
	if c.top.bundleBits > c.bottom.bundleBits {
		return g.splitAll(c.bottom, c.top, true)
	}
	return g.splitAll(c.top, c.bottom, false)
}

// splitAll reads a's tables twice and b's once, unless there are too many hard bundles to list at once.
func (g *grader) splitAll(a, b *side, swapped bool) error {
	for next := 0; next < a.blocks(); {
		first := next == 0
		for g.openBands(a, new(hardList)); next < a.blocks() && !a.bands[hardBand].full(); next++ {
			if err := g.deal(a, next, hardBand); err != nil {
				return err
			}
		}
		a.hard.sort(a.bands[hardBand].take())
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
	g.openBands(s, others)
	first := oneIf(hard == nil)
	for block := 0; block < s.blocks() && first < len(s.bands); block++ {
		if err := g.deal(s, block, first); err != nil {
			return err
		}
		for i := first; i < len(s.bands); i++ {
			var err error
			switch b := &s.bands[i]; {
			case !b.full() && block < s.blocks()-1:
			case i != hardBand:
				err = g.splitHard(others, b.partner, b.take(), swapped)
			default:
				err = hard(b.take())
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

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

// deal adds the bundles of a block to their bands, from some band on.
func (g *grader) deal(s *side, block, first int) error {
	signatures := s.sign(block, g.n)
	var below seam.Lanes
	for i := range s.bands {
		b := &s.bands[i]
		upTo := *s.graded(signatures, b.most)
		if i >= first {
			for w := range below {
				s.lanes[w] &^= below[w]
			}
			room := b.upTo(b.len() + blockBundles).from(b.len())
			b.list = b.upTo(b.len() + s.kernel.pack(room, signatures, &s.lanes, uint32(block*blockBundles)))
		}
		below = upTo
	}
	return g.spend(blockBundles)
}

// graded returns a bit for each bundle of a block that has at most some grade. That lasts until the next call.
func (s *side) graded(signatures *block, most int) *seam.Lanes {
	s.kernel.graded(&s.lanes, signatures, most+1)
	if bundles := 1 << s.bundleBits; bundles < blockBundles { // The other lanes of the block repeat these.
		s.lanes[bundles/64] &= 1<<(bundles%64) - 1
		clear(s.lanes[bundles/64+1:])
	}
	return &s.lanes
}

// A band holds bundles up to some grade that no band before it takes. It has room for a block more than its limit.
type band struct {
	list
	most, limit int
	partner     int // the highest grade that may share no seam with one of its bundles
}

// hardBand is the first. Each later one has bandGrades more grades.
const hardBand = 0

// openBands makes a side's empty bands, for its hard bundles and all that some hard ones of the
// other side may miss. Each is long enough to be worth holding against its share of those.
func (g *grader) openBands(s *side, others *hardList) {
	bands, most := s.bands[:cap(s.bands)], g.n-others.least()
	next := band{most: g.n / 2, limit: g.most}
	for i := 0; ; i++ {
		next.limit = min(next.limit, 1<<s.bundleBits+1)
		if i == len(bands) {
			bands = append(bands, band{})
		}
		next.list = bands[i].upTo(0)
		if next.room() < next.limit+blockBundles {
			next.list = newList(next.limit + next.limit/4 + blockBundles)
		}
		bands[i] = next
		if next.most >= most {
			s.bands = bands[:i+1]
			return
		}
		next.most, next.partner = min(next.most+bandGrades, most), g.n-next.most-1
		next.limit = min(max(bandShare*others.ends[next.partner], leastBand), mostBand)
	}
}

func (b *band) full() bool { return b.len() >= b.limit }

// take empties a band, and returns what it held.
func (b *band) take() (held list) {
	held, b.list = b.list, b.upTo(0)
	return held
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
	for _, word := range from.signatures {
		counts[signature(word).grade()]++
	}
	start := 0
	for grade := range h.ends {
		h.ends[grade], start = start, start+counts[grade]
	}
	h.list = h.upTo(from.len())
	for i, word := range from.signatures {
		end := &h.ends[signature(word).grade()]
		h.signatures[*end], h.numbers[*end] = word, from.numbers[i]
		*end++
	}
}

// least returns the lowest grade, or more than any if the list is empty.
func (h *hardList) least() int {
	if h.len() == 0 {
		return pageSeams + 1
	}
	return signature(h.signatures[0]).grade()
}

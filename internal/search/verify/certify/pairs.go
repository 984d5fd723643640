package certify

import (
	"context"
	"math/bits"

	"eden/internal/base/hugepage"
)

// An item is a bundle's number and its signature. That has a bit for each of the first
// seams, which is set only if the seam serves all the bundle's members. Its grade is the
// number of those bits that are set.
type item = struct{ signature, number uint64 }

// pairs goes through all pairs of a top and a bottom bundle. It passes over a
// pair only when both signatures have the same seam.
type pairs struct {
	loops
	ctx    context.Context
	seams  int
	report func(top, bottom int) error

	// Lists are kept from tile to tile.
	hard              [2][]item
	bands             [pageSeams/2/bandGrades + 1][]item
	partners, scratch []item
	few               []uint64
}

// A band has so many grades, and is checked once it has between so many items.
const bandGrades, leastBand, mostBand = 3, 1 << 14, 1 << 19

// check reports each pair of bundles that none of the first n tables serves, once.
//
// Two items whose grades sum to more than n share a seam. Call an item hard if its grade
// is at most n/2. Then in any other pair both are hard, or just the top, or just the bottom.
func (p *pairs) check(ctx context.Context, halves *[2]half, n int, report func(top, bottom int) error) error {
	p.loops, p.ctx, p.seams, p.report = halves[0].loops, ctx, n, report
	if p.scratch == nil && halves[0].bundles()+halves[1].bundles() > mostBand {
		p.scratch, p.partners = hugepage.Make[item](16*mostBand), hugepage.Make[item](4*mostBand)
		for band := range p.bands {
			p.bands[band] = hugepage.Make[item](mostBand + bitmapLanes)
		}
	}
	hardTops, hardBottoms := &p.hard[0], &p.hard[1]
	if err := p.stream(&halves[0], hardTops, nil, false); err != nil {
		return err
	}
	if err := p.stream(&halves[1], hardBottoms, *hardTops, false); err != nil || len(*hardBottoms) == 0 {
		return err
	}
	if err := p.stream(&halves[0], hardTops, *hardBottoms, true); err != nil {
		return err
	}
	return p.split(*hardTops, *hardBottoms, p.scratch, false)
}

func grade(it item) int { return bits.OnesCount64(it.signature) }

// stream lists the hard bundles of a half, and holds the others against the hard ones of
// the other half, which it reorders.
//
// It takes them in bands of a few grades, each against the hard ones that its lowest grade allows.
func (p *pairs) stream(h *half, hard *[]item, others []item, isTop bool) error {
	var partners [len(p.bands)][]item
	var listOf [pageSeams + 1]*[]item
	most := p.seams / 2 // the highest grade that is hard, or has partners
	for g := range p.seams + 1 {
		above := g - p.seams/2 - 1
		if above < 0 {
			listOf[g] = hard
			continue
		}
		others = others[:moveLast(others, func(it item) bool { return grade(it)+g > p.seams })]
		if len(others) > 0 {
			most = g
		}
		listOf[g] = &p.bands[above/bandGrades]
		if above%bandGrades == 0 {
			partners[above/bandGrades] = others
		}
	}
	for _, list := range listOf[:p.seams+1] {
		*list = (*list)[:0]
	}
	signatures, wanted := new(square), new([bitmapLanes]item)
	bundles := h.bundles()
	for k := 0; k*bitmapLanes < bundles; k++ {
		h.signatures(signatures, k, p.seams)
		for _, it := range wanted[:p.upTo(wanted, signatures, k*bitmapLanes, most)] {
			if it.number < uint64(bundles) {
				list := listOf[grade(it)]
				*list = append(*list, it)
			}
		}
		more := (k+1)*bitmapLanes < bundles
		for band, own := range p.bands {
			enough := min(max(32*len(partners[band]), leastBand), mostBand)
			if len(partners[band]) == 0 || more && len(own) < enough {
				continue
			}
			p.partners, p.bands[band] = append(p.partners[:0], partners[band]...), own[:0]
			if err := p.split(p.partners, own, p.scratch, isTop); err != nil {
				return err
			}
		}
	}
	return p.ctx.Err()
}

// moveLast moves some items to the end, and counts the others.
func moveLast(items []item, last func(item) bool) (n int) {
	for i, it := range items {
		if !last(it) {
			items[i], items[n] = items[n], it
			n++
		}
	}
	return n
}

// split checks all pairs of two lists, which it overwrites. a holds the tops, unless they are swapped.
// It makes shorter lists in some room, if that is enough.
func (p *pairs) split(a, b, room []item, swapped bool) error {
	const fewItems, fewPairs = 16, 8192 // too few to be worth choosing a seam
	if len(a) > len(b) {
		a, b, swapped = b, a, !swapped
	}
	if len(a) == 0 {
		return nil
	}
	var seam uint64
	if len(a) > fewItems && len(a)*len(b) > fewPairs {
		if err := p.ctx.Err(); err != nil {
			return err
		}
		seam = goodSeam(a, b)
	}
	if seam == 0 {
		return p.oneByOne(a, b, swapped)
	}
	if len(room) < len(a)+len(b) {
		room = make([]item, len(a)+len(b))
	}
	// The seam leaves the pairs in which it misses either item: an L, which
	// is cut in two so that only part of the shorter list is in both.
	servedA, missedA, room := p.part(a, room, seam)
	copy(a[len(servedA):], missedA) // So a is whole again.
	servedB, missedB, rest := p.part(b, room, seam)
	if err := p.split(a, missedB, rest, swapped); err != nil {
		return err
	}
	return p.split(missedA, servedB, room, swapped)
}

// part moves the items that have a seam to the front, and the others to the front of some room.
func (p *pairs) part(items, room []item, seam uint64) (served, missed, rest []item) {
	n := p.divide(items, room[:len(items)], bits.TrailingZeros64(seam))
	return items[:n], room[:len(items)-n], room[len(items)-n:]
}

// oneByOne tries every pair.
func (p *pairs) oneByOne(a, b []item, swapped bool) error {
	p.few = p.few[:0]
	for i := range (len(a) + 7) &^ 7 {
		p.few = append(p.few, a[min(i, len(a)-1)].signature)
	}
	for b = b[p.disjoint(b, p.few):]; len(b) > 0; b = b[1+p.disjoint(b[1:], p.few):] {
		for _, it := range a {
			if it.signature&b[0].signature != 0 {
				continue
			}
			top, bottom := it.number, b[0].number
			if swapped {
				top, bottom = bottom, top
			}
			if err := p.report(int(top), int(bottom)); err != nil {
				return err
			}
		}
	}
	return nil
}

// goodSeam returns the bit of a seam that serves many pairs, or 0 if it finds
// none. It is a guess, on which only speed depends.
func goodSeam(a, b []item) (seam uint64) {
	sample := min(32+len(b)/128, mostCounted)
	inA, inB := countSeams(a, sample), countSeams(b, sample)
	best := 0
	for s := range pageSeams {
		if served := inA.of(s) * inB.of(s); served > 0 && served >= best {
			best, seam = served, 1<<s
		}
	}
	return seam
}

// seamCounts has a byte for each seam, so that one addition counts eight of them.
//
//	byte:    7   6   5   4   3   2   1   0
//	word 0:  56  48  40  32  24  16  8   0
//	word 1:  57  49  41  33  25  17  9   1   and so on, to word 7
type seamCounts [8]uint64

const mostCounted = 255

func (c *seamCounts) of(seam int) int { return int(uint8(c[seam%8] >> (seam / 8 * 8))) }

// countSeams counts the items that have each seam, in an even sample of at most so many.
func countSeams(items []item, sample int) seamCounts {
	const lowBits = 0x0101010101010101
	var c0, c1, c2, c3, c4, c5, c6, c7 uint64 // Go keeps these in registers, which it would not do for an array.
	stride := (len(items) + sample - 1) / sample
	for k := 0; k < len(items); k += stride {
		s := items[k].signature
		c0, c1, c2, c3 = c0+s&lowBits, c1+s>>1&lowBits, c2+s>>2&lowBits, c3+s>>3&lowBits
		c4, c5, c6, c7 = c4+s>>4&lowBits, c5+s>>5&lowBits, c6+s>>6&lowBits, c7+s>>7&lowBits
	}
	return seamCounts{c0, c1, c2, c3, c4, c5, c6, c7}
}

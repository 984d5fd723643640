package cover

import (
	"context"
	"unsafe"

	"eden/internal/base/hugepage"
	"eden/internal/search/engine/seam"
)

// A side is a half, and the tables of what seams serve of it. A table has a bit for
// each bundle, which is set only if the seam serves all its members.
type side struct {
	*half
	// tables has one for each seam of the page, and a spare. They are read side by side, so
	// stride is odd, or they would fight for the cache.
	tables []seam.Lanes
	stride int

	product        // unless the half is mirrored
	block   *block // on its own, so that it is aligned
	lanes   seam.Lanes

	watched []item
	hard    hardList
	bands   []band
	memo    memo
}

func newSide(h *half) *side {
	s := &side{half: h, block: new(block)}
	s.stride = s.blocks() + groupLefts*len(row{}) + 1 - s.blocks()%2
	s.tables = hugepage.Make[seam.Lanes]((pageSeams + 1) * s.stride)
	if !h.mirrored {
		s.product = newProduct(h)
	}
	return s
}

func (s *side) blocks() int { return 1 << max(s.bundleBits-seam.LaneBits, 0) }

// table returns that of seam i of the page, or the spare for pageSeams.
func (s *side) table(i int) []seam.Lanes { return s.tables[i*s.stride:][:s.stride] }

// words returns a table as one set of bits.
func words(table []seam.Lanes) []uint64 {
	return unsafe.Slice(&table[0][0], len(table)*len(seam.Lanes{}))
}

// sign returns the signatures of a block of bundles, by the first n seams. They last until the next call.
func (s *side) sign(block, n int) *block {
	s.kernel.transpose(s.block, s.tables[block:], s.stride, n)
	return s.block
}

// tabulate fills table i of both halves for a seam.
func (c *Cover) tabulate(ctx context.Context, by seam.Seam, i int) error {
	for _, s := range c.sides() {
		s.left.pin(by)
		s.right.pin(by)
		fill := s.multiply
		if s.mirrored {
			fill = s.meet
		}
		if err := fill(s.table(i), func(work int) error { return c.spend(ctx, work) }); err != nil {
			return err
		}
	}
	return nil
}

// servedBy returns 1 if a table of each half has its bundle of the pair, and else 0.
func (p pair) servedBy(tops, bottoms []seam.Lanes) uint64 {
	return hasLane(tops, p[0]) & hasLane(bottoms, p[1])
}

// meet tabulates a mirrored half, whose quarters have the same index.
func (s *side) meet(table []seam.Lanes, spend func(int) error) error {
	for block := range s.blocks() {
		table[block] = s.automaton.Meet(s.left.sweep(block)[0], s.right.sweep(block)[0])
		if err := spend(len(s.automaton.All())); err != nil {
			return err
		}
	}
	return nil
}

package plan

import (
	"slices"

	"eden/symmetry"
)

// A prefix is some of the highest bits of a state, which a tile fixes, and the breakers that
// take those bits to each other. The shorter it is, the more breakers it has. These are the
// three of 9x9, drawn on its middle rows:
//
//	c b b a a a b b c      a      all eight breakers
//	b b b a a a b b b      a b    the two mirrors, and the half turn
//	+ b b a a a b b +      a b c  the mirror from left to right, which takes tiles to tiles
//
// Of a state and its images, the largest has the largest value of each prefix. So a tile in which
// one of them could be made larger holds no largest image, and need not be searched.
type prefix struct {
	bits     symmetry.State
	breakers []*symmetry.Breaker
}

// findPrefixes starts with all the bits that a tile fixes. If the plan has Prefixes, it goes on
// to each shorter prefix that keeps the breakers so far, and gains some.
func (p *Plan) findPrefixes() {
	var before []*symmetry.Breaker
	for low := p.TileBits; low == p.TileBits || p.Prefixes && low < p.Bits(); low++ {
		bits := symmetry.LowBits(p.Bits()).AndNot(symmetry.LowBits(low))
		moves := func(b *symmetry.Breaker) bool { return b.Apply(bits) != bits }
		breakers := slices.DeleteFunc(p.Breakers(), moves)
		if len(breakers) > len(before) && !slices.ContainsFunc(before, moves) {
			p.prefixes = append(p.prefixes, prefix{bits, breakers})
			before = breakers
		}
	}
}

// TileImages is how a product's tile is weighed: it returns the number of tiles' worth of states
// that the tile stands for, or 0 if others stand for it.
//
// The tiles that share a value of a prefix stand for all its images. The longer prefixes have
// counted the images under their own breakers, so each prefix adds only the factor that is new.
func (p *Plan) TileImages(tile uint64) int {
	first, images := p.First(tile), 1
	var before []*symmetry.Breaker
	for _, prefix := range p.prefixes {
		value := first.And(prefix.bits)
		images *= countImages(prefix.breakers, value)
		if images == 0 {
			return 0
		}
		if before != nil {
			images /= countImages(before, value)
		}
		before = prefix.breakers
	}
	return images
}

// countImages counts those of a state under a group of breakers, or returns 0 unless it is the largest.
func countImages(breakers []*symmetry.Breaker, state symmetry.State) int {
	fixing := 0
	for _, b := range breakers {
		if image := b.Apply(state); image == state {
			fixing++
		} else if state.Less(image) {
			return 0
		}
	}
	return len(breakers) / fixing
}

package dispatch

import (
	"math/big"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// weigh is Plan.Weight for one tile. That looks at every state of a sieve's tile, which takes
// a thirtieth of the time of its search, and a coordinator cannot spend so much for each of
// its workers. But in most tiles the fixed bits alone say which image is the larger.
func weigh(p *plan.Plan, tile uint64) *big.Int {
	if p.Product {
		return p.Weight(gray.Range{First: tile, End: tile + 1})
	}
	first, varying := p.First(tile), symmetry.LowBits(p.TileBits)
	smaller := 0 // the images that are so throughout the tile
	for _, b := range p.Breakers() {
		image, unknown := b.Apply(first), varying.Or(b.Apply(varying))
		differing := first.AndNot(image).Or(image.AndNot(first)).AndNot(unknown)
		switch {
		case !unknown.Less(differing): // A bit that varies comes before any that is known to differ.
		case first.Less(image):
			return new(big.Int)
		default:
			smaller++
		}
	}
	if images := len(p.Breakers()); smaller == images-1 { // One breaker is the identity.
		return new(big.Int).Lsh(big.NewInt(int64(images)), uint(p.TileBits))
	}
	return p.Weight(gray.Range{First: tile, End: tile + 1})
}

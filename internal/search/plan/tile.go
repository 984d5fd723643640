package plan

import (
	"math/big"
	"slices"

	"eden/gray"
	"eden/symmetry"
)

// Tiles returns the range of all tiles. Tile i holds the states whose high bits
// are the Gray code of i.
func (p *Plan) Tiles() gray.Range { return gray.Range{End: 1 << (p.Bits() - p.TileBits)} }

// First returns the least state of a tile.
func (p *Plan) First(tile uint64) symmetry.State {
	return symmetry.Shifted(gray.Code(tile), p.TileBits)
}

// TileOf returns the tile that holds a state.
func (p *Plan) TileOf(state symmetry.State) uint64 { return gray.Index(state.From(p.TileBits)) }

// Finders lists the tiles whose scan finds a class of Gardens, given by its largest image.
// In a product there may be several, since not every symmetry takes tiles to tiles.
func (p *Plan) Finders(largest symmetry.State) (finders []uint64) {
	if !p.Product {
		return []uint64{p.TileOf(largest)}
	}
	for _, b := range p.Breakers() {
		if tile := p.TileOf(b.Apply(largest)); p.TileImages(tile) > 0 && !slices.Contains(finders, tile) {
			finders = append(finders, tile)
		}
	}
	return finders
}

// Representatives marks, in a bitmap of a tile's states, those that are their
// own largest image, and returns the number of states that they stand for. That
// is the tile's weight, unless it is a product. The bitmap may be nil.
func (p *Plan) Representatives(tile uint64, bitmap []uint64) (weight uint64) {
	first, n := p.First(tile), min(p.TileBits, 6)
	for i := range uint64(1) << (p.TileBits - n) {
		mask, states := p.Space.Representatives(first.Or(symmetry.State{Lo: i << n}), n)
		weight += uint64(states)
		if bitmap != nil {
			bitmap[i] = mask
		}
	}
	return weight
}

// Weight counts the states that scanning a range decides, images included. The
// weights of all tiles sum to States.
func (p *Plan) Weight(r gray.Range) *big.Int {
	sum, weight := new(big.Int), new(big.Int)
	for tile := r.First; tile < r.End; tile++ {
		if p.Product {
			weight.Lsh(weight.SetInt64(int64(p.TileImages(tile))), uint(p.TileBits))
		} else {
			weight.SetUint64(p.Representatives(tile, nil))
		}
		sum.Add(sum, weight)
	}
	return sum
}

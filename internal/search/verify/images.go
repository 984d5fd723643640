package verify

import (
	"context"
	"fmt"

	"eden/gray"
	"eden/internal/base/bitset"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
	"eden/symmetry"
)

// checkTiles checks that every finished tile of a cover has a certificate, unless other tiles stand
// for it. In a shard those may be elsewhere. In a whole job it turns the tiles itself, and trusts no weight.
func (v *Verifier) checkTiles(ctx context.Context, c *Check) error {
	certified, missing := v.audit.Certified.Intersect(v.audit.Done), new(tiles.Set)
	v.steps.Begin(c.Name, v.audit.Done.Len())
	c.Checked = v.steps.Add(certified.Len())
	for tile := range members(v.audit.Done.Minus(certified)) {
		c.Checked = v.steps.Add(1)
		if err := ctx.Err(); err != nil {
			return err
		}
		if v.plan.TileImages(tile) > 0 {
			missing.Add(gray.Range{First: tile, End: tile + 1})
			_ = v.found.blame(mismatchf("tile %d has no certificate", tile), tile) // It returns only other errors.
		}
	}
	whole := v.audit.Done.Holds(v.plan.Tiles())
	if whole && missing.Len() == 0 {
		var err error
		if missing, err = unreached(ctx, v.plan, certified); err != nil {
			return err
		}
	}
	if missing.Len() > 0 {
		return mismatchf("tiles %s have no certificate, and nor has any image of them", missing)
	}
	c.Detail = fmt.Sprintf("each of the %d tiles has its images among the %d that have a certificate",
		c.Checked, certified.Len())
	if !whole {
		c.Detail = fmt.Sprintf("the %d finished tiles that stand for their images have certificates", certified.Len())
	}
	return nil
}

// unreached returns the tiles that may have a state with no image in a certified tile.
//
// A transform takes some of the fixed cells to fixed cells. So all states of a tile have their images
// in the tiles that agree on those cells, and the tile is reached once all of those are.
func unreached(ctx context.Context, p *plan.Plan, certified *tiles.Set) (*tiles.Set, error) {
	count := int(p.Tiles().Len())
	reached := bitset.New(count) // by the values of the fixed cells, which are the tile's Gray code
	for tile := range members(certified) {
		reached.Add(int(gray.Code(tile)))
	}
	// A transform can build only on those before it, so the ones that keep more fixed cells go first.
	for _, t := range []symmetry.Transform{
		symmetry.FlipColumns, symmetry.FlipRows, symmetry.FlipRows | symmetry.FlipColumns,
		symmetry.Transpose, symmetry.Transpose | symmetry.FlipRows, symmetry.Transpose | symmetry.FlipColumns,
		symmetry.Transpose | symmetry.FlipRows | symmetry.FlipColumns,
	} {
		// A cover's group is none, h or v: mirrors keep each, and transposing only the first.
		if !p.Template().Keeps(t) || t&symmetry.Transpose != 0 && p.Group() != symmetry.None {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		image := imageOfFixed(p, t)
		shared, lacking := image(count-1), bitset.New(count)
		for code := range count {
			if !reached.Has(code) {
				lacking.Add(code & shared)
			}
		}
		for code := range count {
			if !reached.Has(code) && !lacking.Has(image(code)) {
				reached.Add(code)
			}
		}
	}
	missing := new(tiles.Set)
	for tile := range p.Tiles().End {
		if !reached.Has(int(gray.Code(tile))) {
			missing.Add(gray.Range{First: tile, End: tile + 1})
		}
	}
	return missing, nil
}

// imageOfFixed returns what a transform does to the values of the fixed cells. Those that come from
// a cell that varies are left 0.
func imageOfFixed(p *plan.Plan, t symmetry.Transform) func(code int) int {
	width, height := p.Template().Width(), p.Template().Height()
	images := make([]int, p.Bits()-p.TileBits)
	for cell, from := range p.Order() {
		if to := p.Bit(t.Cell(cell%width, cell/width, width, height)); min(from, to) >= p.TileBits {
			images[from-p.TileBits] = 1 << (to - p.TileBits)
		}
	}
	return func(code int) (image int) {
		for bit := range bitset.Ones(uint64(code)) {
			image |= images[bit]
		}
		return image
	}
}

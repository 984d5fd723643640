package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"eden/gray"
	"eden/internal/search/tiles"
	"eden/symmetry"
)

// members yields the tiles of a set in order.
func members(set *tiles.Set) func(func(uint64) bool) {
	return func(yield func(uint64) bool) {
		for _, run := range set.Runs() {
			for tile := run.First; tile < run.End; tile++ {
				if !yield(tile) {
					return
				}
			}
		}
	}
}

// checkTiles checks that every tile of a cover has a certificate, or is the
// mirror image of one that has. It turns patterns, and trusts no weight.
func (v *Verifier) checkTiles(ctx context.Context, c *Check) error {
	certified := v.audit.Certified.Intersect(v.audit.Done)
	// A cover's group is none, h or v: mirrors keep each, and transposing only the first.
	transforms := slices.DeleteFunc(symmetry.Full.Transforms(), func(t symmetry.Transform) bool {
		return !v.plan.Template().Keeps(t) || t&symmetry.Transpose != 0 && v.plan.Group() != symmetry.None
	})
	whole, missing := v.audit.Done.Holds(v.plan.Tiles()), new(tiles.Set)
	v.steps.Begin(c.Name, v.audit.Done.Len())
	for tile := range members(v.audit.Done) {
		c.Checked = v.steps.Add(1)
		if err := ctx.Err(); err != nil {
			return err
		}
		if certified.Has(tile) || !whole && v.plan.TileImages(tile) == 0 { // Its image may be in another shard.
			continue
		}
		pattern := tilePattern(v.plan, tile)
		if !slices.ContainsFunc(transforms, func(t symmetry.Transform) bool {
			image, ok := tileWith(v.plan, t.Pattern(pattern))
			return ok && certified.Has(image)
		}) {
			missing.Add(gray.Range{First: tile, End: tile + 1})
		}
	}
	if missing.Len() > 0 {
		return v.blameUncertified(missing)
	}
	c.Detail = fmt.Sprintf("each of the %d tiles is, or is an image of, one of %d that have a certificate",
		c.Checked, certified.Len())
	if !whole {
		c.Detail = fmt.Sprintf("the %d finished tiles that stand for their images have certificates", certified.Len())
	}
	return nil
}

// blameUncertified blames those of some tiles that should have had a certificate.
func (v *Verifier) blameUncertified(missing *tiles.Set) error {
	for tile := range members(missing) {
		if v.plan.TileImages(tile) > 0 {
			_ = v.found.blame(mismatchf("tile %d has no certificate", tile), tile) // It returns only other errors.
		}
	}
	return mismatchf("tiles %s have no certificate, and nor has any image of them", missing)
}

// checkCertificates derives the result of tiles again: the states that their
// seams leave uncovered must be listed Gardens.
func (v *Verifier) checkCertificates(ctx context.Context, c *Check) error {
	certified := v.audit.Done // A tile with no certificate must have nothing to decide.
	if v.plan.Product {       // There checkTiles has dealt with those.
		certified = certified.Intersect(v.audit.Certified)
	}
	all := certified.Len()
	certified = certified.Intersect(cmp.Or(v.Shard, tiles.Whole).Tiles(v.plan.Tiles().Len()))
	chosen := v.choose(v.Tiles, certified.Len())
	c.Checked, c.Sampled = chosen.wanted, chosen.wanted < all
	v.steps.Begin(c.Name, c.Checked)
	c.Detail = fmt.Sprintf("in %d of the %d tiles, every state but the listed Gardens has a predecessor", c.Checked, all)
	return inParallel(ctx, v, func() func(context.Context, uint64) error {
		checker := NewTileChecker(v.plan)
		return func(ctx context.Context, tile uint64) error {
			certificate, err := v.store.Certificate(tile)
			if err != nil {
				return err
			}
			return v.found.blame(checker.CheckCovered(ctx, tile, certificate, v.count.Gardens, v.listed), tile)
		}
	}, func(give func(uint64) bool) error {
		for tile := range members(certified) {
			if chosen.next() && !give(tile) {
				break
			}
		}
		return nil
	})
}

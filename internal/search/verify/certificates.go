package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"eden/gray"
	"eden/internal/search/plan"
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
	certified, err := v.store.Certified()
	if err != nil {
		return err
	}
	// A cover's group is none, h or v: mirrors keep each, and transposing only the first.
	transforms := slices.DeleteFunc(symmetry.Full.Transforms(), func(t symmetry.Transform) bool {
		return !v.plan.Template().Keeps(t) || t&symmetry.Transpose != 0 && v.plan.Group() != symmetry.None
	})
	whole, missing := v.tally.Done.Holds(v.plan.Tiles()), new(tiles.Set)
	v.steps.Begin(c.Name, v.tally.Done.Len())
	for tile := range members(v.tally.Done) {
		if c.Checked = v.steps.Add(1); ctx.Err() != nil {
			return ctx.Err()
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
		return mismatchf("tiles %s have no certificate, and nor has any image of them", missing)
	}
	c.Detail = fmt.Sprintf("each of the %d tiles is, or is an image of, one of %d that have a certificate", c.Checked, certified.Len())
	if !whole {
		c.Detail = fmt.Sprintf("the %d finished tiles that stand for their images have certificates", certified.Len())
	}
	return nil
}

// checkCertificates derives the result of tiles again: the states that their
// seams leave uncovered must be listed Gardens.
func (v *Verifier) checkCertificates(ctx context.Context, c *Check) error {
	certified, err := v.store.Certified()
	if err != nil {
		return err
	}
	if !v.plan.Product { // A tile with none must have nothing to decide.
		certified = v.tally.Done
	}
	all, others := certified.Len(), certified.Minus(cmp.Or(v.Shard, tiles.Whole).Tiles(v.plan.Tiles().Len()))
	certified = certified.Minus(others)
	chosen := v.choose(v.Tiles, certified.Len())
	c.Checked, c.Sampled = chosen.wanted, chosen.wanted < all
	v.steps.Begin(c.Name, c.Checked)
	c.Detail = fmt.Sprintf("in %d of the %d tiles, every state but the listed Gardens has a predecessor", c.Checked, all)
	return inParallel(ctx, v, func() func(context.Context, uint64) error {
		checker := NewTileChecker(v.plan)
		return func(ctx context.Context, tile uint64) error { return v.checkCertificate(ctx, tile, checker) }
	}, func(give func(uint64) bool) error {
		for tile := range members(certified) {
			if chosen.next() && !give(tile) {
				break
			}
		}
		return nil
	})
}

func (v *Verifier) checkCertificate(ctx context.Context, tile uint64, checker *TileChecker) error {
	certificate, err := v.store.Certificate(tile)
	if err != nil {
		return err
	}
	// More states than there are Gardens cannot all be Gardens.
	uncovered, err := checker.Uncovered(ctx, tile, certificate, int(min(v.tally.Gardens, plan.MaxGardens))+1)
	if err != nil {
		return cmp.Or(ctx.Err(), mismatchf("tile %d: %w", tile, err))
	}
	for _, low := range uncovered {
		state := v.plan.First(tile).Or(symmetry.State{Lo: low})
		if listed, err := v.listed(state); err != nil {
			return err
		} else if !listed {
			return mismatchf("tile %d: its certificate does not cover %q, and it is not a listed Garden", tile, v.plan.Pattern(state).Rows())
		}
	}
	return nil
}

package verify

import (
	"cmp"
	"context"
	"fmt"

	"eden/internal/search/tiles"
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

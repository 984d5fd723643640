package dispatch

import (
	"context"
	"fmt"
	"slices"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/preimage"
	"eden/symmetry"
)

// maxCompared is the most tiles of one repeat that are looked up, as commits wait meanwhile.
const maxCompared = 1 << 12

// compare holds a report of tiles that are already on disk to the Gardens there. If
// they differ, a solver says who is wrong, and that worker is caught.
func (c *Search) compare(ctx context.Context, repeat *plan.Result) error {
	state, listedFirst, err := c.firstDifference(repeat)
	if state == nil || err != nil {
		return err
	}
	p := c.store.Plan
	truth, err := preimage.Check(ctx, p.Rule, p.Pattern(*state), preimage.Options{})
	if err != nil || truth.Verdict == preimage.Unknown {
		return fmt.Errorf("two workers disagree on whether %q is a Garden, and the run ended before that was settled",
			p.Pattern(*state).Rows())
	}
	garden, wrong := truth.Verdict == preimage.Garden, repeat.By
	if garden != listedFirst {
		// Every tile that finds a class has missed it if it is not listed, but any one may have listed it.
		suspects := []uint64{p.TileOf(*state)}
		if listedFirst {
			suspects = p.Finders(*state)
		}
		set := new(tiles.Set)
		for _, tile := range suspects {
			set.Add(gray.Range{First: tile, End: tile + 1})
		}
		shares, err := c.store.Shares(ctx, set)
		if err != nil {
			return err
		}
		if !oneMachine(shares) {
			c.log.Error("a false Garden is struck out, and it is not known who listed it",
				"pattern", p.Pattern(*state).Rows(), "tiles", set.String())
			return c.strikeTiles(ctx, set)
		}
		wrong = shares[0].By
	}
	cause := fmt.Sprintf("in tiles that were done twice, it took %q for a Garden", p.Pattern(*state).Rows())
	if garden {
		cause = fmt.Sprintf("in tiles that were done twice, it missed the Garden %q", p.Pattern(*state).Rows())
	}
	if wrong == nil {
		return fmt.Errorf("%s must not be trusted: it does not say which worker that was, but %s", c.store.Path, cause)
	}
	c.mu.Lock()
	f := c.bar(wrong, cause)
	c.mu.Unlock()
	return c.strike(ctx, f)
}

// oneMachine reports whether to catch the worker of the first share would catch those of all.
func oneMachine(shares []store.Share) bool {
	first := shares[0].By
	return !slices.ContainsFunc(shares, func(other store.Share) bool {
		if first == nil || other.By == nil {
			return first != other.By
		}
		return !first.Like(other.By)
	})
}

// firstDifference returns a state that only one of the disk and a repeat lists, or nil.
// Each is held to the classes whose largest image is in a tile that both have.
func (c *Search) firstDifference(repeat *plan.Result) (state *symmetry.State, listedFirst bool, err error) {
	p, again := c.store.Plan, map[uint64]map[symmetry.State]bool{}
	for _, g := range repeat.Gardens {
		largest, _ := p.Class(g)
		tile := p.TileOf(largest.State)
		if again[tile] == nil {
			again[tile] = map[symmetry.State]bool{}
		}
		again[tile][largest.State] = true
	}
	for tile := repeat.Range.First; tile < min(repeat.Range.End, repeat.Range.First+maxCompared); tile++ {
		if !c.tally.Done.Has(tile) { // Only this goroutine changes the tally.
			continue
		}
		first, err := c.store.GardensOf(tile)
		if err != nil {
			return nil, false, err
		}
		for _, state := range first {
			if !again[tile][state] {
				return &state, true, nil
			}
			delete(again[tile], state)
		}
		for state := range again[tile] {
			return &state, false, nil
		}
	}
	return nil, false, nil
}

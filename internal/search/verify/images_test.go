package verify

import (
	"testing"

	"eden/gray"
	"eden/internal/search/engine/cover"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
	"eden/life"
	"eden/symmetry"
)

// The tiles that the search scans must reach all others, and none of them may be spare.
func TestTheScannedTilesOfASquareReachAllOthers(t *testing.T) {
	for side := 2; side <= 6; side++ {
		box, _ := symmetry.Box(side, side)
		p, err := cover.SquareLayout(plan.Job{Template: box, Rule: life.Conway})
		if err != nil {
			t.Fatal(err)
		}
		scanned := new(tiles.Set)
		for tile := range p.Tiles().End {
			if p.TileImages(tile) > 0 {
				scanned.Add(gray.Range{First: tile, End: tile + 1})
			}
		}
		if missing, err := unreached(t.Context(), p, scanned); err != nil || missing.Len() > 0 {
			t.Fatalf("%s: tiles %v are not reached: %v", p, missing, err)
		}
		for i := uint64(0); i < scanned.Len(); i += 1 + scanned.Len()/100 {
			tile := scanned.Nth(i)
			one := gray.Range{First: tile, End: tile + 1}
			scanned.Remove(one)
			if missing, _ := unreached(t.Context(), p, scanned); !missing.Has(tile) {
				t.Errorf("%s: tile %d is reached with no certificate", p, tile)
			}
			scanned.Add(one)
		}
	}
}

package engine

import (
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/cover"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

func TestCoverMatchesTheOracle(t *testing.T) {
	const quickTiles, quickBits, quickGardens = 256, 20, 4500
	const needleGardens = 2 // The row of rare.tsv with two Gardens in 2^30 states always runs.
	kernels := seam.Kernels()
	for i, row := range append(oracle.Gardens(), oracle.Rare()...) {
		p, err := Layout(t.Context(), plan.Job{Template: row.Template, Group: row.Group, Rule: row.Rule}, "cover")
		if row.Group > symmetry.Vertical {
			if err == nil {
				t.Errorf("%s: the cover takes a symmetry that joins its halves", row)
			}
			continue
		}
		t.Run(row.String(), func(t *testing.T) {
			if err != nil {
				t.Fatal(err)
			}
			slow := p.Tiles().End > quickTiles || p.Bits() > quickBits || row.GardenClasses > quickGardens
			if slow && !thorough && row.Gardens != needleGardens {
				t.Skip("set EDEN_ORACLE=all to run the slow rows")
			}
			var gardens uint64
			classes := map[symmetry.State]bool{}
			for _, g := range scanAll(t, p, newScanner(p, kernels[i%len(kernels)])).Gardens {
				if largest, images := p.Class(g); !classes[largest.State] {
					classes[largest.State] = true
					gardens += uint64(images)
				}
			}
			if gardens != row.Gardens || uint64(len(classes)) != row.GardenClasses {
				t.Errorf("got %d Gardens in %d classes, want %d in %d", gardens, len(classes), row.Gardens, row.GardenClasses)
			}
		})
	}
}

// 9x9 is laid out as these boxes are. scanAll checks that the weights sum to 2^k.
func TestTheSquareLayoutMatchesTheOracle(t *testing.T) {
	for _, row := range oracle.Squares() {
		p := must(cover.SquareLayout(plan.Job{Template: row.Template, Rule: row.Rule}))
		r := scanAll(t, p, newScanner(p, seam.Kernels()[0]))
		var gardens, classes uint64
		for _, g := range r.Gardens { // Each class's largest image must itself be found, and only once.
			if largest, images := p.Class(g); largest.State == g.State {
				gardens += uint64(images)
				classes++
			}
		}
		if gardens != row.Gardens || classes != row.GardenClasses {
			t.Errorf("%s: got %d Gardens in %d classes, want %d in %d", row, gardens, classes, row.Gardens, row.GardenClasses)
		}
	}
}

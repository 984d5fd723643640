package cover

import (
	"slices"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/verify"
	"eden/life"
	"eden/symmetry"
)

func TestLayouts(t *testing.T) {
	for _, c := range []struct {
		width, height int
		group         symmetry.Group
		cut           plan.Cut
		top, bottom   int
	}{
		{8, 8, symmetry.None, plan.Cut{Width: 8, Height: 8}, 24, 24},
		{9, 7, symmetry.None, plan.Cut{Width: 7, Height: 9, Turned: true}, 21, 28},
		{8, 9, symmetry.None, plan.Cut{Width: 9, Height: 8, Turned: true}, 27, 27},
		{9, 9, symmetry.None, plan.Cut{Width: 9, Height: 9}, 27, 27},
		{10, 6, symmetry.None, plan.Cut{Width: 6, Height: 10, Turned: true}, 24, 24},
		{11, 6, symmetry.None, plan.Cut{Width: 6, Height: 11, Turned: true}, 24, 24}, // as the first release's workers need
		{18, 8, symmetry.Vertical, plan.Cut{Width: 18, Height: 8}, 24, 24},
	} {
		template, _ := symmetry.Box(c.width, c.height)
		p, err := Engine{}.Layout(plan.Job{Template: template, Group: c.group, Rule: life.Conway})
		if err != nil {
			t.Fatal(err)
		}
		if p.Cut != c.cut || p.BottomBits() != c.bottom || p.TileBits != c.top+c.bottom {
			t.Errorf("%s: got %+v, with halves of %d and %d bits", p, p.Cut, p.TileBits-p.BottomBits(), p.BottomBits())
		}
	}
}

// The 10x10 Garden of Hartman, Heule, Kwekkeboom and Noels, with 28 cells of its top half open.
const openGarden = `++++++++++
++++++++++
++++O.++++
.O.OOOOO.O
O..O..OOOO
OOOO..O..O
O.OOOOO.O.
.OO..OOO.O
O..O.O.O..
..O.OOO.O.`

// In one tile the half has the largest bundles, and its certificate is checked. Its pieces, which
// package search holds to the sieve, wait for make oracle.
func TestTheLargestHalfMatchesTheOracle(t *testing.T) {
	template, err := symmetry.ReadTemplate(strings.NewReader(openGarden))
	if err != nil {
		t.Fatal(err)
	}
	job := plan.Job{Template: template, Rule: life.Conway}
	var found [2][]string
	for i, halfBits := range []int{maxHalfBits, smallHalfBits} {
		if i > 0 && !oracle.All() {
			found[i] = found[0]
			break
		}
		p, err := Engine{}.layOut(job, job.LongCut(), halfBits)
		if err != nil || p.TileBits != halfBits {
			t.Fatal(p.TileBits, err)
		}
		scan, checker := Engine{}.NewScan(p, seam.Kernels()[0], new(meter.Meter)), verify.NewTileChecker(p)
		for tile := range p.Tiles().End {
			finding, err := scan(t.Context(), tile, nil)
			if err != nil {
				t.Fatal(err)
			}
			for _, g := range finding.Gardens {
				found[i] = append(found[i], p.Pattern(g.State).String())
			}
			if i > 0 {
				continue
			}
			if left, err := checker.Uncovered(t.Context(), tile, finding.Seams, len(finding.Gardens)); err != nil || len(left) != len(finding.Gardens) {
				t.Errorf("the certificate leaves %d states of %d Gardens: %v", len(left), len(finding.Gardens), err)
			}
		}
		slices.Sort(found[i])
	}
	if len(found[0]) == 0 || !slices.Equal(found[0], found[1]) {
		t.Errorf("%d Gardens in one tile, and %d in pieces", len(found[0]), len(found[1]))
	}
}

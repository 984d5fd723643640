package cover

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"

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
		{9, 9, symmetry.None, plan.Cut{Width: 9, Height: 9}, 27, 29},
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

// The sieve, which shares no table with the cover, finds so many Gardens in openGarden. The digest
// starts the SHA-256 of their sorted lines, each a Garden's rows joined by slashes.
const openGardens, openDigest = 100, "8dbe6bf482fc8e58"

// The half has the largest bundles that there are, and its certificate is checked.
func TestTheLargestHalfMatchesTheOracle(t *testing.T) {
	template, err := symmetry.ReadTemplate(strings.NewReader(openGarden))
	if err != nil {
		t.Fatal(err)
	}
	job := plan.Job{Template: template, Rule: life.Conway}
	p, err := Engine{}.layOut(job, job.LongCut(), maxHalfBits)
	if err != nil || p.TileBits != maxHalfBits {
		t.Fatal(p, err)
	}
	finding, err := Engine{}.NewScan(p, seam.Kernels()[0], new(meter.Meter))(t.Context(), 0, nil)
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, g := range finding.Gardens {
		lines = append(lines, strings.Join(p.Pattern(g.State).Rows(), "/")+"\n")
	}
	slices.Sort(lines)
	digest := fmt.Sprintf("%.8x", sha256.Sum256([]byte(strings.Join(lines, ""))))
	if len(lines) != openGardens || digest != openDigest {
		t.Errorf("got %d Gardens with digest %s, want %d with %s", len(lines), digest, openGardens, openDigest)
	}
	left, err := verify.NewTileChecker(p).Uncovered(t.Context(), 0, finding.Seams, openGardens)
	if err != nil || len(left) != openGardens {
		t.Errorf("the certificate leaves %d states: %v", len(left), err)
	}
}

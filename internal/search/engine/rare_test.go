package engine

import (
	"slices"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// rareGardens has one Garden for each row of rare.tsv.
var rareGardens = []string{
	"OOOOOO OO.O.O OOOOOO O.O.OO OOOOOO",
	"OOOOOO OOO.OO OO.O.O O.OOO. OO.O.O ..O.OO",
}

// The rows of rare.tsv are too slow for the sieve, or for both engines, so each
// scans the tile that holds a Garden, and must find it among so many other states.
func TestRareGardensAreFoundInTheirTiles(t *testing.T) {
	for i, row := range oracle.Rare() {
		for _, name := range []string{"sieve", "cover"} {
			p, rows := layOut(row.Template, row.Group, row.Rule, name), strings.Fields(rareGardens[i])
			var known plan.Garden
			for cell, bit := range p.Order() {
				if rows[cell/len(rows[0])][cell%len(rows[0])] == 'O' {
					known.State = known.State.Or(symmetry.Shifted(1, bit))
				}
			}
			known, _ = p.Class(known)
			r := plan.NewResult(p.TileOf(known.State))
			if err := newScanner(p, seam.Kernels()[0]).Extend(t.Context(), r); err != nil {
				t.Fatal(err)
			}
			if !slices.ContainsFunc(r.Gardens, func(g plan.Garden) bool { return g.State == known.State }) {
				t.Errorf("%s: the %s missed the Garden", row, name)
			}
			for _, g := range r.Gardens {
				if hasPredecessor(t, p.Rule, p.Pattern(g.State)) {
					t.Errorf("%s: the %s lists %q, which has a predecessor", row, name, p.Pattern(g.State).Rows())
				}
			}
		}
	}
}

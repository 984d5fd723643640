package search_test

import (
	"path/filepath"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/life"
	"eden/search"
	"eden/symmetry"
)

// The 10x10 Garden of Hartman, Heule, Kwekkeboom and Noels, with 26 cells of its top
// half open: too many for one tile of the cover.
const openGarden = `++++++++++
++++++++++
+++OO..+++
.O.OOOOO.O
O..O..OOOO
OOOO..O..O
O.OOOOO.O.
.OO..OOO.O
O..O.O.O..
..O.OOO.O.`

// openGardens is what the sieve counts in it. make oracle has the sieve count again.
const openGardens = 100

func TestTheCoverInPiecesMatchesTheSieve(t *testing.T) {
	template, err := symmetry.ReadTemplate(strings.NewReader(openGarden))
	if err != nil {
		t.Fatal(err)
	}
	engines := []string{"cover"}
	if oracle.All() {
		engines = append(engines, "sieve")
	}
	for _, engine := range engines {
		o := search.Options{Checkpoint: filepath.Join(t.TempDir(), "job.eden")}
		got, err := search.Run(t.Context(), &search.Job{Template: template, Rule: life.Conway, Engine: engine}, o)
		if err != nil || engine == "cover" && !derived(t, o.Checkpoint) {
			t.Fatalf("%s: %v, or it was not derived", engine, err)
		}
		if got.Gardens != openGardens {
			t.Errorf("%s: got %d Gardens, want %d", engine, got.Gardens, openGardens)
		}
	}
}

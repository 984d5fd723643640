package dispatch

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/symmetry"
)

// In the cover, the tile that holds a false Garden's largest image need not be the one that listed it.
func TestAFalseGardenThatEitherOfTwoMachinesListedCatchesNeither(t *testing.T) {
	w := &world{simulatedJob: newSimulatedJob(t, "B3/S", "cover"), t: t, random: rand.New(rand.NewPCG(1, 1))}
	var invented symmetry.State
	for ; ; invented.Lo++ {
		largest, _ := w.Class(plan.Garden{State: invented})
		if largest.State == invented && len(w.Finders(invented)) == 2 && !slices.Contains(w.gardens, invented) {
			break
		}
	}
	var results []*plan.Result
	for i, tile := range w.Finders(invented) {
		by := &plan.Worker{Token: string(rune('a' + i))}
		results = append(results, w.report(gray.Range{First: tile, End: tile + 1}, by))
		if tile != w.TileOf(invented) {
			results[i].Gardens = append(results[i].Gardens, plan.Garden{State: invented, Core: symmetry.LowBits(w.Bits())})
		}
	}
	path := filepath.Join(t.TempDir(), "job.eden")
	s := must(store.Create(path, w.Plan, tiles.Whole))
	must(s.Commit(results, 0))
	w.ok(s.Close())

	c := must(Open(t.Context(), Options{Checkpoint: path}))
	defer func() { _ = c.Close() }()
	tile := w.TileOf(invented)
	w.ok(c.compare(t.Context(), w.report(gray.Range{First: tile, End: tile + 1}, &plan.Worker{Token: "c"})))
	if len(c.faults) > 0 || c.left != w.Tiles().Len() || c.ledger.todo.Len() != c.left || c.tally.Classes > 0 {
		t.Errorf("%d workers were caught, %d tiles are left, and it lists %s", len(c.faults), c.left, c.tally.Count)
	}
}

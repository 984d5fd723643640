package store_test

import (
	"encoding/json"
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"eden/coordinator"
	"eden/gray"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/internal/search/verify"
	"eden/life"
	"eden/search"
	"eden/symmetry"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// copyOf puts a fixture where it may be changed, under a name that a URI would mangle.
func copyOf(t *testing.T, fixture string) string {
	path := filepath.Join(t.TempDir(), "a b#c%20&"+fixture)
	if err := os.WriteFile(path, must(os.ReadFile(filepath.Join("testdata", fixture))), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Every release must finish, and verify, what any earlier one began. Each fixture
// is a part of a job from the oracle. Never remake one: add another.
func TestFixturesResume(t *testing.T) {
	for fixture, want := range map[string]store.Count{
		"v1-sieve.eden":     {Gardens: 852, Classes: 483},
		"v1-sat.eden":       {Gardens: 124, Classes: 70},
		"v1-cover.eden":     {Gardens: 12, Classes: 3},
		"v2-certified.eden": {Gardens: 852, Classes: 483},
		"v3-checked.eden":   {Gardens: 12, Classes: 3},
	} {
		path := copyOf(t, fixture)
		before := must(search.Read(path))
		after := must(search.Run(t.Context(), nil, search.Options{Checkpoint: path, Threads: 2}))
		ended := after.Complete && after.Gardens == want.Gardens && after.GardenClasses == want.Classes
		if before.Complete || before.Gardens == 0 || !ended {
			t.Errorf("%s went from %+v to %+v", fixture, before.Summary, after.Summary)
		}
		s := must(store.Open(path))
		o := verify.Options{States: 100, Gardens: verify.All, Tiles: verify.All, Threads: 2}
		err := verify.New(s, o).Run(t.Context(), func(c verify.Check) {
			if !c.OK {
				t.Errorf("%s: %s", fixture, c.Detail)
			}
		})
		if err := errors.Join(err, s.Close()); err != nil {
			t.Error(err)
		}
	}
}

// Which tiles a shard holds is part of the format too.
func TestAStoredShardIsStillComplete(t *testing.T) {
	if status := must(coordinator.ReadStatus(copyOf(t, "v1-shard.eden"))); status.Shard == nil || !status.Shard.Complete {
		t.Errorf("got %s", must(json.Marshal(status.Summary)))
	}
}

func TestUnfitFilesAreRefusedUntouched(t *testing.T) {
	for cause, spoil := range map[string]func([]byte) []byte{
		"has checkpoint format 4":   func(b []byte) []byte { b[63] = 4; return b },
		"is cut short":              func(b []byte) []byte { return b[:len(b)-2000] },
		"is not an Eden checkpoint": func(b []byte) []byte { b[68] = 0; return b },
		"is damaged":                func(b []byte) []byte { return b[:5000] },
	} {
		path := copyOf(t, "v1-sieve.eden")
		spoiled := spoil(must(os.ReadFile(path)))
		_ = os.WriteFile(path, spoiled, 0o600)
		_, err := coordinator.Open(t.Context(), coordinator.Options{Checkpoint: path})
		if !errors.Is(err, coordinator.ErrBadJob) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
		if !slices.Equal(must(os.ReadFile(path)), spoiled) || len(must(os.ReadDir(filepath.Dir(path)))) != 1 {
			t.Errorf("%s: the folder changed", cause)
		}
	}
}

func newStore(t *testing.T, size int) *store.Store {
	job := plan.Job{Template: must(symmetry.Box(size, size)), Group: symmetry.QuarterTurn, Rule: life.Conway}
	p := must(engine.Layout(t.Context(), job, "sat"))
	s := must(store.Create(filepath.Join(t.TempDir(), "job.eden"), p, tiles.Whole))
	t.Cleanup(func() { _ = s.Close() })
	return s
}

func result(p *plan.Plan, first, end uint64, states ...uint64) []*plan.Result {
	r := &plan.Result{Range: gray.Range{First: first, End: end}}
	r.Weight = p.Weight(r.Range)
	for _, state := range states {
		core := symmetry.State{Lo: state * 7}.And(symmetry.LowBits(p.Bits()))
		r.Gardens = append(r.Gardens, plan.Garden{State: symmetry.State{Lo: state}, Core: core})
	}
	return []*plan.Result{r}
}

func TestACommitIsAllOrNothing(t *testing.T) {
	s := newStore(t, 6)
	must(s.Commit(result(s.Plan, 0, 1), 0))
	if _, err := s.Commit(slices.Concat(result(s.Plan, 1, 2, 5), result(s.Plan, 0, 1)), 0); err == nil {
		t.Error("a range was stored twice")
	}
	if tally := must(s.Tally()); tally.Done.Len() != 1 || tally.Classes != 0 || len(must(s.Smallest(1))) != 0 {
		t.Errorf("a failed commit left %+v", tally)
	}
}

func TestMergeWeighsRangesThatOverlapInPart(t *testing.T) {
	a, b := newStore(t, 6), newStore(t, 6)
	all := a.Plan.Tiles().End
	must(a.Commit(result(a.Plan, all/4, all/2+3, 9), 0))
	must(b.Commit(result(b.Plan, 0, all, 9, 511), 0))
	out := filepath.Join(t.TempDir(), "out.eden")
	gaps := must(store.Merge(t.Context(), out, []string{a.Path, b.Path}))
	got := must(coordinator.ReadStatus(out))
	if gaps.Tiles.Len() != 0 || !got.Complete || got.States != big.NewInt(512).String() || got.GardenClasses != 2 {
		t.Errorf("got %+v", got.Summary)
	}
}

func TestSelectionsFilterAndSort(t *testing.T) {
	s := newStore(t, 8)
	var states []uint64
	for state := range uint64(3000) { // more than a page
		states = append(states, state*21)
	}
	must(s.Commit(result(s.Plan, 0, 1, states...), 0))
	density := func(g store.Garden) float64 { return float64(g.OrphanLive) / float64(max(g.OrphanDefined, 1)) }
	for order, key := range map[store.Order]func(store.Garden) float64{
		store.FewestDefined: func(g store.Garden) float64 { return float64(g.OrphanDefined) },
		store.FewestLive:    func(g store.Garden) float64 { return float64(g.OrphanLive) },
		store.LowestDensity: density,
	} {
		var got, want []float64
		for g, err := range s.Gardens() {
			must(0, err)
			if g.OrphanDefined <= 44 && g.OrphanLive <= 24 && density(g) <= 0.7 {
				want = append(want, key(g))
			}
		}
		query := store.Query{Order: order, MaxDefined: 44, MaxLive: 24, MaxDensity: 0.7, Limit: 1200}
		for g, err := range must(s.Select(query)).All() {
			got = append(got, key(must(g, err)))
		}
		slices.Sort(want)
		if !slices.Equal(got, want[:1200]) {
			t.Errorf("by %s: got %d results, from %v", order, len(got), got[:5])
		}
	}
}

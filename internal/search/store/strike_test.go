package store_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"eden/gray"
	"eden/internal/search/engine"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/life"
	"eden/symmetry"
)

// A richJob is a cover of a square, so that many classes of Gardens are found by two tiles.
type richJob struct {
	*plan.Plan
	t      *testing.T
	halves [2]*tiles.Set
}

func newRichJob(t *testing.T) *richJob {
	job := plan.Job{Template: must(symmetry.Box(4, 4)), Rule: must(life.ParseRule("B3/S"))}
	j := &richJob{Plan: must(engine.Layout(t.Context(), job, "cover")), t: t}
	for i := range j.halves {
		j.halves[i] = tiles.Shard{Index: i, Count: 2}.Tiles(j.Tiles().End)
	}
	return j
}

func workerOn(machine, token string) *plan.Worker {
	return &plan.Worker{Token: token, Name: token, Machine: machine, Build: "one", Kernel: "portable"}
}

// scan does some tiles soundly.
func (j *richJob) scan(set *tiles.Set, by *plan.Worker) (results []*plan.Result) {
	scanner := must(engine.NewScanner(j.Plan, seam.Kernels()[0]))
	for _, run := range set.Runs() {
		r := plan.NewResult(run.First)
		r.By = by
		for r.Range.End < run.End {
			must(0, scanner.Extend(j.t.Context(), r))
		}
		results = append(results, r)
	}
	return results
}

func (j *richJob) store(results ...[]*plan.Result) *store.Store {
	s := must(store.Create(filepath.Join(j.t.TempDir(), "job.eden"), j.Plan, tiles.Whole))
	j.t.Cleanup(func() { _ = s.Close() })
	must(s.Commit(slices.Concat(results...), 0))
	return s
}

func statesOf(s *store.Store) (states []symmetry.State) {
	for g, err := range s.Gardens() {
		states = append(states, must(g, err).State)
	}
	return states
}

// wantOnly holds a store to one that was only ever given sound work on some tiles.
func (j *richJob) wantOnly(s *store.Store, set *tiles.Set) {
	j.t.Helper()
	sound := j.store(j.scan(set, nil))
	got, want := must(s.Audit(j.t.Context())), must(sound.Audit(j.t.Context()))
	if !slices.Equal(got.Done.Runs(), set.Runs()) || got.Weight.Cmp(want.Weight) != 0 || len(got.Bad) > 0 {
		j.t.Errorf("it has tiles %s of weight %s, want %s of %s; bad: %v", got.Done, got.Weight, set, want.Weight, got.Bad)
	}
	if !slices.Equal(got.Certified.Runs(), want.Certified.Runs()) {
		j.t.Errorf("tiles %s have certificates, want %s", got.Certified, want.Certified)
	}
	if !slices.Equal(statesOf(s), statesOf(sound)) || got.Count != want.Count {
		j.t.Errorf("it has %s, want %s", got.Count, want.Count)
	}
	if err := s.CheckGardens(j.t.Context()); err != nil {
		j.t.Error(err)
	}
}

// straddler returns a state of the second half whose class the first half decides too.
func (j *richJob) straddler(garden bool) symmetry.State {
	gardens := statesOf(j.store(j.scan(j.halves[0], nil)))
	for n := range uint64(1) << j.Bits() {
		state := symmetry.State{Lo: n}
		largest, _ := j.Class(plan.Garden{State: state})
		finders := j.Finders(largest.State)
		if j.halves[1].Has(j.TileOf(state)) && slices.Contains(finders, j.TileOf(state)) &&
			slices.ContainsFunc(finders, j.halves[0].Has) && slices.Contains(gardens, largest.State) == garden {
			return state
		}
	}
	panic("no class lies in both halves")
}

// faultyHalf is the second half, with a Garden that is made up and one whose core is too small.
func (j *richJob) faultyHalf(by *plan.Worker) []*plan.Result {
	results := j.scan(j.halves[1], by)
	results[0].Gardens = append([]plan.Garden{
		{State: j.straddler(false), Core: symmetry.LowBits(j.Bits())},
		{State: j.straddler(true)},
	}, results[0].Gardens...)
	return results
}

func TestACatchLeavesJustTheSoundWork(t *testing.T) {
	j := newRichJob(t)
	s := j.store(j.faultyHalf(workerOn("bad", "earlier")), j.scan(j.halves[0], workerOn("good", "sound")))
	if struck := must(s.Catch(workerOn("bad", "later"), "it owned up")); !slices.Equal(struck.Runs(), j.halves[1].Runs()) {
		t.Errorf("struck %s", struck)
	}
	j.wantOnly(s, j.halves[0])
	largest, _ := j.Class(plan.Garden{State: j.straddler(true)})
	if g := must(s.Lookup(largest.State)); g.Core == (symmetry.State{}) {
		t.Error("a Garden kept the false core that a struck tile gave it")
	}
	must(s.Commit(j.scan(j.halves[1], workerOn("good", "sound")), 0))
	j.wantOnly(s, tiles.Of(j.Tiles()))
}

func TestAStrikeCutsARange(t *testing.T) {
	j := newRichJob(t)
	all := j.Tiles().End
	done := tiles.Of(gray.Range{End: all - 10})
	s := j.store(j.scan(done, workerOn("good", "sound")))
	asked := tiles.Of(gray.Range{First: 5, End: 9}, gray.Range{First: all - 50, End: all})
	if struck := must(s.Strike(t.Context(), asked)); !slices.Equal(struck.Runs(), asked.Intersect(done).Runs()) {
		t.Errorf("struck %s", struck)
	}
	j.wantOnly(s, done.Minus(asked))
	if w := must(s.Tally()).Workers[0]; w.StruckTiles != 44 || w.Caught != "" {
		t.Errorf("the worker is %+v", w)
	}
}

func TestAMergeLeavesOutACaughtMachineInAnyOrder(t *testing.T) {
	j := newRichJob(t)
	sound := j.store(j.scan(j.halves[0], workerOn("good", "sound"))).Path
	faulty := j.store(j.faultyHalf(workerOn("bad", "earlier"))).Path
	catch := j.store()
	must(catch.Catch(workerOn("bad", "later"), "it owned up"))
	for _, merges := range [][][]string{
		{{faulty, sound, catch.Path}},
		{{catch.Path}, {sound}, {faulty}},
		{{faulty}, {catch.Path}, {sound}},
	} {
		out := filepath.Join(t.TempDir(), "out.eden")
		for _, inputs := range merges {
			must(store.Merge(t.Context(), out, inputs))
		}
		s := must(store.Open(out))
		j.wantOnly(s, j.halves[0])
		must(0, s.Close())
	}
}

func TestAMergeKeepsAMachineThatWasAdmittedAgain(t *testing.T) {
	j := newRichJob(t)
	mended := j.store()
	must(mended.Catch(workerOn("bad", "earlier"), "it owned up"))
	must(mended.Commit(j.scan(j.halves[0], workerOn("bad", "mended")), 0))
	out := j.store()
	must(store.Merge(t.Context(), out.Path, []string{mended.Path}))
	must(store.Merge(t.Context(), out.Path, []string{mended.Path}))
	j.wantOnly(out, j.halves[0])
}

func TestAMergeRefusesWorkThatDisagrees(t *testing.T) {
	j := newRichJob(t)
	sound := j.store(j.scan(j.halves[1], workerOn("good", "sound"))).Path
	faulty := j.store(j.faultyHalf(workerOn("bad", "faulty"))).Path
	for _, inputs := range [][]string{{sound, faulty}, {faulty, sound}} {
		_, err := store.Merge(t.Context(), filepath.Join(t.TempDir(), "out.eden"), inputs)
		if err == nil || !strings.Contains(err.Error(), "disagrees") {
			t.Errorf("got %v", err)
		}
	}
}

// A fuse is a context that ends once it has been asked so many times whether it has.
// The goroutines of database/sql ask too, so the count differs a little between runs.
type fuse struct {
	context.Context
	limit int64
	asked atomic.Int64
}

func (f *fuse) Err() error {
	if f.asked.Add(1) > f.limit {
		return context.Canceled
	}
	return nil
}

func TestAMergeHeedsItsContextAtEveryGarden(t *testing.T) {
	j := newRichJob(t)
	in := j.store(j.scan(tiles.Of(j.Tiles()), workerOn("good", "sound")))
	whole := &fuse{Context: context.Background(), limit: 1 << 30}
	must(store.Merge(whole, filepath.Join(t.TempDir(), "out.eden"), []string{in.Path}))
	asked := whole.asked.Load()
	// It passes over the input's Gardens once to check them, and once to copy them.
	if classes := int64(len(statesOf(in))); asked < 2*classes {
		t.Errorf("it asked %d times for %d classes", asked, classes)
	}
	for _, limit := range []int64{0, asked / 2, asked * 3 / 4} {
		out := filepath.Join(t.TempDir(), "out.eden")
		_, err := store.Merge(&fuse{Context: context.Background(), limit: limit}, out, []string{in.Path})
		if _, statErr := os.Stat(out); !errors.Is(err, context.Canceled) || statErr == nil {
			t.Errorf("after %d: got %v, and the output was left: %t", limit, err, statErr == nil)
		}
	}
}

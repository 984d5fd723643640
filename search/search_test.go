package search_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"testing"
	"time"

	"eden/coordinator"
	"eden/hunt"
	"eden/internal/search/orphans"
	"eden/life"
	"eden/search"
	"eden/symmetry"
	"eden/worker"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestStagesSettleEveryStateOnce(t *testing.T) {
	for _, engine := range []string{"sieve", "cover"} {
		job := smallJob()
		job.Engine = engine
		outcome := must(search.Run(t.Context(), job, search.Options{Checkpoint: filepath.Join(t.TempDir(), "job")}))
		states, seconds := new(big.Int), 0.0
		for _, stage := range outcome.Stats {
			n, _ := new(big.Int).SetString(stage.States, 10)
			states, seconds = states.Add(states, n), seconds+stage.Seconds
		}
		if states.String() != outcome.TotalStates || math.Abs(seconds-outcome.CoreSeconds) > 1e-6 {
			t.Errorf("%s: the stages have %v states in %v s, want %s in %v",
				engine, states, seconds, outcome.TotalStates, outcome.CoreSeconds)
		}
	}
}

// A caller who looks only at the error must never take a cut run for a theorem.
func TestAnUnfinishedRunIsAnErrorAndResumes(t *testing.T) {
	t.Chdir(t.TempDir())
	late, cancel := context.WithDeadline(t.Context(), time.Now())
	defer cancel()
	cut, err := search.Run(late, smallJob(), search.Options{})
	if !errors.Is(err, context.DeadlineExceeded) || cut.Complete || cut.Checkpoint != "5x4-none-B2S0.eden" {
		t.Fatalf("got %+v, %v", cut, err)
	}
	if report := must(search.Verify(t.Context(), cut.Checkpoint, search.VerifyOptions{})); report.OK {
		t.Error("an unfinished search verifies")
	}
	whole := must(search.Run(t.Context(), nil, search.Options{Checkpoint: cut.Checkpoint}))
	if !whole.Complete || whole.Gardens != 12 {
		t.Errorf("resuming gave %+v", whole)
	}
}

func TestEachListStartsAfresh(t *testing.T) {
	outcome := must(search.Run(t.Context(), smallJob(), search.Options{Checkpoint: filepath.Join(t.TempDir(), "job")}))
	c := must(search.Open(outcome.Checkpoint))
	defer func() { _ = c.Close() }()
	count := func(q search.Query) (n int) {
		for _, err := range c.List(t.Context(), q) {
			n += must(1, err)
		}
		return n
	}
	first, second := count(search.Query{Distinct: true}), count(search.Query{Distinct: true})
	if first == 0 || first != second {
		t.Errorf("%d distinct orphans, and then %d", first, second)
	}
	all, two, none := count(search.Query{}), count(search.Query{Limit: new(2)}), count(search.Query{MaxDefined: new(0)})
	if all != 3 || two != 2 || none != 0 {
		t.Errorf("got %d, %d and %d Gardens", all, two, none)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	t.Chdir(t.TempDir())
	unknown := smallJob()
	unknown.Engine = "steam"
	for name, err := range map[string]error{
		"no job":      second(search.Run(t.Context(), nil, search.Options{})),
		"engine":      second(search.Run(t.Context(), unknown, search.Options{})),
		"empty job":   second(search.Run(t.Context(), &search.Job{}, search.Options{})),
		"shard":       second(search.Run(t.Context(), smallJob(), search.Options{Shard: 2, Shards: 2})),
		"estimate":    second(search.Estimate(t.Context(), unknown, search.EstimateOptions{})),
		"open":        second(search.Open("missing")),
		"verify":      second(search.Verify(t.Context(), "missing", search.VerifyOptions{})),
		"merge":       second(search.Merge(t.Context(), "out", "missing")),
		"merge, none": second(search.Merge(t.Context(), "out")),
	} {
		if !errors.Is(err, search.ErrBadJob) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func second[T any](_ T, err error) error { return err }

func TestZeroValuesAreRefusedAndLeaveNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, err := range map[string]error{
		"an estimate of no job":       second(search.Estimate(t.Context(), nil, search.EstimateOptions{})),
		"an estimate of an empty job": second(search.Estimate(t.Context(), &search.Job{}, search.EstimateOptions{})),
		"a run of an empty job":       second(search.Run(t.Context(), &search.Job{}, search.Options{})),
		"a coordinator of nothing":    second(coordinator.Open(t.Context(), coordinator.Options{})),
		"a hunt for nothing":          second(hunt.Run(t.Context(), &hunt.Job{}, hunt.Options{})),
		"a served hunt for nothing":   second(coordinator.OpenHunt(coordinator.HuntOptions{})),
		"a worker for nobody":         worker.Run(t.Context(), worker.Options{}),
	} {
		if !errors.Is(err, search.ErrBadJob) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if left := must(os.ReadDir(".")); len(left) > 0 {
		t.Errorf("they left %v", left)
	}
}

func TestALimitMinimisesDistinctCores(t *testing.T) {
	job := &search.Job{Template: must(symmetry.Box(5, 4)), Rule: must(life.ParseRule("B2/S"))}
	outcome := must(search.Run(t.Context(), job, search.Options{Checkpoint: filepath.Join(t.TempDir(), "job")}))
	found := must(search.Open(outcome.Checkpoint))
	defer func() { _ = found.Close() }()
	count := func(q search.Query) int {
		keys := map[string]bool{}
		for g, err := range found.List(t.Context(), q) {
			keys[orphans.Key(must(g, err).Orphan)] = true
		}
		return len(keys)
	}
	plain := count(search.Query{Limit: new(12)})
	if minimised := count(search.Query{Limit: new(12), Minimize: true}); minimised <= plain {
		t.Errorf("got %d distinct orphans, and the first 12 Gardens have %d cores", minimised, plain)
	}
}

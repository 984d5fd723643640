package crew

import (
	"context"
	"log/slog"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/test/bufconn"

	"eden/internal/cluster/client"
	"eden/internal/cluster/server"
	"eden/internal/search/dispatch"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/life"
	"eden/symmetry"
)

// The peaks are those of docs/performance.md.
func TestTheEstimateIsAboveThePeaksAndNearThem(t *testing.T) {
	for _, c := range []struct {
		width, height int
		group         symmetry.Group
		search, check uint64
	}{
		{8, 8, symmetry.None, 180, 180},
		{9, 7, symmetry.None, 222, 222},
		{11, 8, symmetry.Horizontal, 140, 211},
		{9, 8, symmetry.None, 774, 826},
		{13, 5, symmetry.None, 295, 1002},
		{9, 9, symmetry.None, 847, 1800},
	} {
		job := plan.Job{Template: must(symmetry.Box(c.width, c.height)), Group: c.group, Rule: life.Conway}
		p := must(engine.Layout(t.Context(), job, "cover"))
		for checks, peak := range map[bool]uint64{false: c.search, true: c.check} {
			if got := threadBytes(p, checks) / megabyte; got < peak || got > 3*peak+300 {
				t.Errorf("%v, with checks %t: the estimate is %d MB, and the peak %d", p, checks, got, peak)
			}
		}
	}
}

func TestAWorkerThatIsShortOfMemoryFinishesWithFewerThreads(t *testing.T) {
	job := &dispatch.Job{
		Template: must(symmetry.Box(6, 6)), Symmetry: symmetry.QuarterTurn, Rule: must(life.ParseRule("B1/S1")),
	}
	path := filepath.Join(t.TempDir(), "job.eden")
	var log strings.Builder
	logger := slog.New(slog.NewTextHandler(&log, nil))
	c := must(dispatch.Open(t.Context(), dispatch.Options{Checkpoint: path, Job: job, Log: logger}))
	listener := bufconn.Listen(1 << 20)
	serving, stopServing := context.WithCancel(t.Context())
	served := make(chan error)
	go func() { served <- server.ServeJob(serving, listener, nil, c) }()
	var said string
	w := must(client.New(client.Options{
		Threads:    64,
		Patience:   time.Minute,
		FreeMemory: func() uint64 { return 400 * megabyte },
		Warn:       func(text string) { said += text },
		Locate: func() (client.Endpoint, error) {
			return client.Endpoint{Address: "memory", Dial: listener.DialContext}, nil
		},
	}, NewRole))
	err := w.Run(t.Context())
	stopServing()
	must(0, <-served)
	must(0, c.Close())
	saved := must(store.Open(path))
	tally := must(saved.Tally())
	must(0, saved.Close())
	if err != nil || !tally.Complete(saved.Plan) || tally.Gardens != 124 ||
		!strings.HasPrefix(said, "only 2 of 64 threads") {
		t.Errorf("got %v, %q and %+v", err, said, tally)
	}
	if !strings.Contains(log.String(), " threads=2 ") {
		t.Errorf("the coordinator was not told:\n%s", &log)
	}
}

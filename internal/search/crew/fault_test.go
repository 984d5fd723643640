package crew

import (
	"context"
	"errors"
	"log/slog"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc/test/bufconn"

	"eden/internal/cluster/client"
	"eden/internal/cluster/server"
	"eden/internal/search/dispatch"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/life"
	"eden/symmetry"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// goneBad lets one worker of a machine hand in some ranges. It then runs another under
// a different name, which spoil makes faulty, and returns what the checkpoint then holds.
func goneBad(t *testing.T, spoil func(*role)) *store.Tally {
	t.Helper()
	t.Setenv("EDEN_MACHINE", "one")
	path := filepath.Join(t.TempDir(), "job.eden")
	job := &dispatch.Job{
		Template: must(symmetry.Box(11, 11)), Symmetry: symmetry.QuarterTurn, Rule: life.Conway, Engine: "sieve",
	}
	c := must(dispatch.Open(t.Context(), dispatch.Options{Checkpoint: path, Job: job}))
	listener := bufconn.Listen(1 << 20)
	serving, stopServing := context.WithCancel(t.Context())
	served := make(chan error)
	go func() { served <- server.ServeJob(serving, listener, nil, c) }()
	o := client.Options{Threads: 1, Patience: time.Hour, Locate: func() (client.Endpoint, error) {
		return client.Endpoint{Address: "memory", Dial: listener.DialContext}, nil
	}}

	earlier := must(client.New(o, NewRole))
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	earlier.Progress = func(w *client.Worker) {
		if w.Ranges > 0 {
			stop()
		}
	}
	if err := earlier.Run(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("the earlier worker ended with %v", err)
	}
	faulty := must(client.New(o, func(w *client.Worker) client.Role {
		r := NewRole(w).(*role)
		spoil(r)
		return r
	}))
	if err := faulty.Run(t.Context()); !errors.Is(err, plan.ErrFault) {
		t.Errorf("the faulty worker ended with %v", err)
	}
	stopServing()
	must(0, errors.Join(<-served, c.Close()))
	file := must(store.Open(path))
	defer func() { _ = file.Close() }()
	return must(file.Tally())
}

func TestAFaultyWorkerOwnsUp(t *testing.T) {
	miscount := func(r *role) { r.kernel.Count = func([]uint64) int { return -1 } }
	for name, spoil := range map[string]func(*role){
		"as it joins": miscount,
		"at work": func(r *role) {
			r.Log = slog.New(slog.NewTextHandler(onWrite(func() { miscount(r) }), nil)) // It logs that it has joined.
		},
		"after a cut link": func(r *role) { r.Fault = plan.Faultf("it failed its self-test") },
	} {
		tally := goneBad(t, spoil)
		caught := tally.Workers
		if len(caught) != 2 || caught[0].StruckTiles == 0 || !strings.Contains(caught[1].Caught, "self-test") {
			t.Errorf("%s: caught %+v", name, caught)
		}
		if tally.Done.Len() != 0 {
			t.Errorf("%s: the tiles %s of the faulty machine still stand", name, tally.Done)
		}
	}
}

type onWrite func()

func (f onWrite) Write(p []byte) (int, error) {
	f()
	return len(p), nil
}

package worker

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/grpc/test/bufconn"

	"eden/coordinator"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/life"
	"eden/proto"
	"eden/symmetry"
)

func TestAMachineIsItsHost(t *testing.T) {
	t.Setenv("EDEN_MACHINE", "")
	if host, _ := os.Hostname(); thisMachine() != host {
		t.Errorf("got %q on the host %q", thisMachine(), host)
	}
	t.Setenv("EDEN_MACHINE", "node\xe9")
	if got := thisMachine(); got != "node\uFFFD" {
		t.Errorf("got %q from the environment", got)
	}
}

// goneBad lets one worker of a machine hand in some ranges. It then runs another under
// a different name, which spoil makes faulty, and returns whom the coordinator caught.
func goneBad(t *testing.T, spoil func(*worker)) []coordinator.CaughtWorker {
	t.Helper()
	template, _ := symmetry.Box(11, 11)
	c, err := coordinator.Open(t.Context(), coordinator.Options{
		Checkpoint: filepath.Join(t.TempDir(), "job.eden"),
		Job:        &coordinator.Job{Template: template, Symmetry: symmetry.QuarterTurn, Rule: life.Conway, Engine: "sieve"},
	})
	if err != nil {
		t.Fatal(err)
	}
	listener := bufconn.Listen(1 << 20)
	serving, stopServing := context.WithCancel(t.Context())
	served := make(chan error)
	go func() { served <- c.Serve(serving, listener, nil) }()
	endpoint := Endpoint{Address: "memory", Dial: listener.DialContext}

	for _, name := range []string{"earlier", "faulty"} {
		ctx, stop := context.WithCancel(t.Context())
		w := &worker{
			Options: Options{Threads: 1, Log: slog.New(slog.DiscardHandler)},
			kernel:  seam.Kernels()[0],
			tally:   Tally{States: "0"},
			hello:   &proto.Hello{Protocol: proto.Version, Id: name, Name: name, Threads: 1, Machine: "one", Evidence: true},
		}
		want := ErrRefused
		if name == "earlier" {
			w.Progress = func(Tally) { stop() }
			want = context.Canceled
		} else {
			spoil(w)
		}
		if _, err := w.attend(ctx, endpoint); !errors.Is(err, want) {
			t.Errorf("the %s worker ended with %v, want %v", name, err, want)
		}
		stop()
		w.crew.disband()
	}
	stopServing()
	if err := errors.Join(<-served, c.Close()); err != nil {
		t.Fatal(err)
	}
	if states := c.Status().States; states != "0" {
		t.Errorf("%s states of the faulty machine still stand", states)
	}
	return c.Status().Caught
}

func TestAFaultyWorkerOwnsUp(t *testing.T) {
	miscount := func(w *worker) { w.kernel.Count = func([]uint64) int { return -1 } }
	for name, spoil := range map[string]func(*worker){
		"as it joins": miscount,
		"at work": func(w *worker) {
			w.Log = slog.New(slog.NewTextHandler(onWrite(func() { miscount(w) }), nil)) // It logs that it has joined.
		},
		"after a cut link": func(w *worker) { w.fault = plan.Faultf("it failed its self-test") },
	} {
		caught := goneBad(t, spoil)
		if len(caught) != 2 || caught[0].Tiles == 0 || !strings.Contains(caught[1].Cause, "self-test") {
			t.Errorf("%s: caught %+v", name, caught)
		}
	}
}

type onWrite func()

func (f onWrite) Write(p []byte) (int, error) {
	f()
	return len(p), nil
}

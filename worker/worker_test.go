package worker_test

import (
	"context"
	"errors"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/grpc/test/bufconn"

	"eden/coordinator"
	"eden/internal/oracle"
	"eden/worker"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A served coordinator has the job of a row of the oracle, and listens in memory.
type served struct {
	*coordinator.Coordinator
	row      oracle.Row
	listener *bufconn.Listener
	stop     func()
}

// serve starts on 7x7 with quarter turns, in the nth rule that has Gardens there.
func serve(t *testing.T, n int) *served {
	t.Helper()
	var rows []oracle.Row
	for _, row := range oracle.Gardens() {
		if row.Template.Width() == 7 && row.Group.String() == "90" && row.Gardens > 0 {
			rows = append(rows, row)
		}
	}
	s := &served{row: rows[n], listener: bufconn.Listen(1 << 20)}
	var err error
	s.Coordinator, err = coordinator.Open(t.Context(), coordinator.Options{
		Checkpoint: filepath.Join(t.TempDir(), "job.eden"),
		Job:        &coordinator.Job{Template: s.row.Template, Symmetry: s.row.Group, Rule: s.row.Rule, Engine: "sat"},
	})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() { ended <- s.Serve(ctx, s.listener, nil) }()
	s.stop = sync.OnceFunc(func() {
		cancel()
		if err := errors.Join(<-ended, s.Close()); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(s.stop)
	return s
}

func (s *served) wantOracle(t *testing.T) {
	t.Helper()
	if got := s.Status(); !got.Complete || got.Gardens != s.row.Gardens || got.GardenClasses != s.row.GardenClasses {
		t.Errorf("%v: got %+v", s.row, got.Summary)
	}
}

func dialing(dial func(context.Context) (net.Conn, error)) worker.Options {
	return worker.Options{Threads: 2, Locate: func() (worker.Endpoint, error) {
		return worker.Endpoint{Address: "memory", Dial: dial}, nil
	}}
}

// A fragile connection breaks in the midst of a write, after so many bytes.
type fragile struct {
	net.Conn
	left int
}

func (f *fragile) Write(p []byte) (int, error) {
	if len(p) <= f.left {
		f.left -= len(p)
		return f.Conn.Write(p)
	}
	n, _ := f.Conn.Write(p[:f.left])
	return n, errors.Join(errors.New("the link is cut"), f.Close())
}

func TestCutLinksLoseNothingAndCountNothingTwice(t *testing.T) {
	s := serve(t, 0)
	var dials atomic.Int64
	err := worker.Run(t.Context(), dialing(func(ctx context.Context) (net.Conn, error) {
		c, err := s.listener.DialContext(ctx)
		return &fragile{c, 100 << dials.Add(1)}, err
	}))
	if err != nil || dials.Load() < 3 {
		t.Errorf("after %d connections: %v", dials.Load(), err)
	}
	s.wantOracle(t)
}

// The two jobs have the same tiles, so only the worker can keep them apart.
func TestOneJobsResultsNeverReachTheNext(t *testing.T) {
	first, second := serve(t, 0), serve(t, 1)
	var current atomic.Pointer[served]
	current.Store(first)
	o := dialing(func(ctx context.Context) (net.Conn, error) { return current.Load().listener.DialContext(ctx) })
	o.Progress = func(tally worker.Tally) {
		if tally.Ranges > 0 {
			current.Store(second)
			first.stop()
		}
	}
	if err := worker.Run(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	second.wantOracle(t)
}

func TestAStoppedWorkerHandsInWhatItSays(t *testing.T) {
	s := serve(t, 0)
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	var last worker.Tally
	o := dialing(s.listener.DialContext)
	o.Progress = func(tally worker.Tally) {
		if last = tally; tally.Ranges > 0 {
			stop()
		}
	}
	err := worker.Run(ctx, o)
	// On a slow disk the whole job may be in before the first acknowledgement.
	if got := s.Status(); !got.Complete && (!errors.Is(err, context.Canceled) || got.States != last.States) {
		t.Errorf("the worker says %+v, %v, and the coordinator %+v", last, err, got.Summary)
	}
	if err := worker.Run(t.Context(), dialing(s.listener.DialContext)); err != nil {
		t.Fatal(err)
	}
	s.wantOracle(t)
}

func TestNames(t *testing.T) {
	s := serve(t, 0)
	o := dialing(s.listener.DialContext)
	o.Name, o.Patience = strings.Repeat("long", 100), time.Minute
	if err := worker.Run(t.Context(), o); !errors.Is(err, worker.ErrRefused) || !strings.Contains(err.Error(), "name") {
		t.Errorf("a long name: got %v", err)
	}
	o.Name = "caf\xe9"
	if err := worker.Run(t.Context(), o); err != nil || s.Status().Workers[0].Name != "caf\uFFFD" {
		t.Errorf("a name in Latin-1: got %v and %+v", err, s.Status().Workers)
	}
}

// Exit status 0 ends a Kubernetes Job, so only a complete job may give it.
func TestWaitingForACoordinator(t *testing.T) {
	for _, complete := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			start := time.Now()
			err := worker.Run(t.Context(), worker.Options{Locate: func() (worker.Endpoint, error) {
				return worker.Endpoint{Complete: complete}, os.ErrNotExist
			}})
			waited := time.Since(start) // by the bubble's clock
			if complete && (err != nil || waited < time.Second || waited > time.Minute) ||
				!complete && (!errors.Is(err, os.ErrNotExist) || waited < worker.DefaultPatience) {
				t.Errorf("complete %t: got %v after %v", complete, err, waited)
			}
		})
	}
}

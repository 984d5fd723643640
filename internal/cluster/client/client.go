// Package client is a worker's connection to its coordinator. It finds the coordinator, and
// connects again when the link breaks. Each kind of job has a Role, which holds the conversation.
// The client starts the role that the coordinator asks for, and knows nothing of what it does.
package client

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"math/big"
	mathrand "math/rand/v2"
	"os"
	"strings"
	"time"

	"eden/internal/base/blame"
	"eden/internal/base/build"
	"eden/internal/base/freemem"
	"eden/internal/cpu"
	"eden/proto"
)

const (
	// The pause between attempts to connect doubles from the first to the last.
	// A coordinator stays up for longer than the last once its job is complete.
	firstPause, lastPause = 50 * time.Millisecond, 2 * time.Second
	// staleTime is how long a worker doubts an endpoint that says Complete: a new
	// coordinator that was started with it may not have replaced that yet.
	staleTime = 3 * time.Second
)

// ErrRefused matches the error of a worker that the coordinator will not admit,
// or that does not trust the coordinator.
var ErrRefused = errors.New("refused")

// A Failure is an error of the worker itself, which connecting again cannot mend.
type Failure struct{ Cause error }

func (f Failure) Error() string { return f.Cause.Error() }
func (f Failure) Unwrap() error { return f.Cause }

// Options say how a worker runs. Package worker describes them.
type Options struct {
	Locate   func() (Endpoint, error)
	Threads  int
	Name     string
	Patience time.Duration
	Log      *slog.Logger
	Progress func(*Worker)

	LowPriority bool
	// Warn hears that memory is short. By default Log does.
	Warn func(text string)
	// FreeMemory is by default freemem.Bytes.
	FreeMemory func() uint64
}

// A Worker is what a worker's roles share. It is owned by the goroutine that calls Run.
type Worker struct {
	Options
	Hello  *proto.Hello
	Kernel cpu.Kernel
	// Fault is what it has caught itself at, if anything.
	Fault error

	// Ranges, States and CoreSeconds are the work of its that a coordinator has taken.
	Ranges      uint64
	States      big.Int
	CoreSeconds float64

	roles        []Role
	lastShortage string // of memory
}

// New returns a worker that can play some roles. Every conversation begins with the first.
func New(o Options, roles ...func(*Worker) Role) (*Worker, error) {
	kernel, err := cpu.Choose()
	if err != nil {
		return nil, blame.Job(err)
	}
	machine := thisMachine()
	o.Name = strings.ToValidUTF8(cmp.Or(o.Name, fmt.Sprintf("%s:%d", machine, os.Getpid())), "\uFFFD")
	o.Threads = cmp.Or(max(o.Threads, 0), cpu.Threads())
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	if o.Warn == nil {
		o.Warn = func(text string) { o.Log.Warn(text) }
	}
	if o.FreeMemory == nil {
		o.FreeMemory = freemem.Bytes
	}
	w := &Worker{Options: o, Kernel: kernel, Hello: &proto.Hello{
		Protocol: proto.Version,
		Id:       rand.Text(),
		Name:     o.Name,
		Threads:  uint32(o.Threads),
		Kernel:   kernel.String(),
		Build:    build.Name(),
		Machine:  machine,
		Evidence: true,
		Prefixes: true,
	}}
	for _, newRole := range roles {
		w.roles = append(w.roles, newRole(w))
	}
	return w, nil
}

// thisMachine names the hardware that this process runs on. A coordinator that catches
// one worker distrusts the others of its machine. In a container the host's name is the
// container's own, so EDEN_MACHINE may replace it.
func thisMachine() string {
	host, _ := os.Hostname() // A worker with no machine is like no other.
	return strings.ToValidUTF8(cmp.Or(os.Getenv("EDEN_MACHINE"), host), "\uFFFD")
}

// Tell passes on that the counts of its work have grown.
func (w *Worker) Tell() {
	if w.Progress != nil {
		w.Progress(w)
	}
}

// Run works until the job is complete, and returns nil. If ctx is done first it
// hands in what it has finished, and returns ctx's error.
func (w *Worker) Run(ctx context.Context) error {
	w.Tell()
	err := w.keepConnecting(ctx)
	w.Rest()
	if w.Fault != nil {
		return fmt.Errorf("this machine or this build of Eden is faulty, and none of its work may be trusted: %w", w.Fault)
	}
	return err
}

func (w *Worker) keepConnecting(ctx context.Context) error {
	pause, lastSeen, lastCause := firstPause, time.Now(), ""
	for {
		endpoint, err := w.Locate()
		if err == nil {
			var joined bool
			joined, err = w.attend(ctx, endpoint)
			if joined {
				pause, lastSeen, lastCause = firstPause, time.Now(), ""
			}
		}
		switch {
		case err == nil || endpoint.Complete && time.Since(lastSeen) > staleTime:
			w.Log.Info("the job is complete")
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, ErrRefused) || errors.As(err, &Failure{}):
			return err
		case time.Since(lastSeen) > w.Patience:
			return fmt.Errorf("gave up after %s without a coordinator: %w", w.Patience, err)
		case err.Error() != lastCause && !endpoint.Complete:
			lastCause = err.Error()
			w.Log.Warn("no coordinator; trying again", "cause", err, "for", w.Patience)
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause/2 + mathrand.N(pause/2)):
		}
		pause = min(2*pause, lastPause)
	}
}

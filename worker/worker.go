// Package worker scans the ranges that a coordinator leases to it, or hunts for one
// that runs a hunt.
//
// A worker keeps each result until the coordinator says that it is on disk. If
// the connection breaks it goes on scanning, connects again, and claims its
// leases back, so neither a cut link nor a restarted coordinator loses work.
package worker

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	mathrand "math/rand/v2"
	"os"
	"strings"
	"time"

	"eden/internal/base/build"
	"eden/internal/cpu"
	"eden/internal/search/engine/seam"
	"eden/proto"
)

// DefaultPatience is how long a worker tries to reach its coordinator.
const DefaultPatience = time.Hour

const (
	// The pause between attempts to connect doubles from the first to the last.
	// A coordinator stays up for longer than the last once its job is complete.
	firstPause, lastPause = 50 * time.Millisecond, 2 * time.Second
	// handInTime bounds how long a stopping worker waits for acknowledgements.
	// Schedulers allow 30 seconds before they kill.
	handInTime = 20 * time.Second
	// staleTime is how long a worker doubts an endpoint that says Complete: a new
	// coordinator that was started with it may not have replaced that yet.
	staleTime = 3 * time.Second
)

// ErrRefused matches the error of a worker that the coordinator will not admit,
// or that does not trust the coordinator. Trying again would not help.
var ErrRefused = errors.New("refused")

// Options say how a worker runs. Only Locate is needed.
type Options struct {
	// Locate is called before each attempt to connect, since a coordinator may move.
	Locate func() (Endpoint, error)
	// Threads is by default the processors that the process may use.
	Threads int
	// Name is by default the host's, with the process number. The protocol carries
	// only UTF-8, so other bytes become U+FFFD.
	Name string
	// Patience replaces DefaultPatience if it is not 0.
	Patience time.Duration
	// Log may be nil.
	Log *slog.Logger
	// Progress, unless nil, hears the tally at the start, and whenever it grows.
	Progress func(Tally)
}

// A worker is owned by the goroutine that calls Run.
type worker struct {
	Options
	hello  *proto.Hello
	kernel *seam.Kernel
	crew   *crew  // nil before the first welcome
	party  *party // nil before the first hunt
	tally  Tally
	fault  error // what it has caught itself at, if anything
}

// Run works until the job is complete, and returns nil. If ctx is done first it
// hands in the tiles that it has finished, and returns ctx's error.
func Run(ctx context.Context, o Options) (err error) {
	kernel, err := seam.ChooseKernel()
	if err != nil {
		return err
	}
	machine := thisMachine()
	o.Name = strings.ToValidUTF8(cmp.Or(o.Name, fmt.Sprintf("%s:%d", machine, os.Getpid())), "\uFFFD")
	o.Threads, o.Patience = cmp.Or(o.Threads, cpu.Threads()), cmp.Or(o.Patience, DefaultPatience)
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	w := &worker{Options: o, kernel: kernel, hello: &proto.Hello{
		Protocol: proto.Version, Id: rand.Text(), Name: o.Name, Threads: uint32(o.Threads), Kernel: kernel.String(),
		Build: build.Name(), Machine: machine, Evidence: true,
	}}
	defer func() { w.crew.disband(); w.party.disband() }()
	defer func() { err = cmp.Or(w.faultError(), err) }()
	w.tally = Tally{Name: o.Name, Threads: o.Threads, Kernel: kernel.String(), States: "0"}
	w.tell()

	pause, lastSeen, lastCause := firstPause, time.Now(), ""
	for {
		endpoint, err := o.Locate()
		if err == nil {
			var welcomed bool
			if welcomed, err = w.attend(ctx, endpoint); welcomed {
				pause, lastSeen, lastCause = firstPause, time.Now(), ""
			}
		}
		switch {
		case err == nil || endpoint.Complete && time.Since(lastSeen) > staleTime:
			o.Log.Info("the job is complete")
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, ErrRefused) || errors.As(err, &scanError{}):
			return err
		case time.Since(lastSeen) > o.Patience:
			return fmt.Errorf("gave up after %s without a coordinator: %w", o.Patience, err)
		case err.Error() != lastCause && !endpoint.Complete:
			lastCause = err.Error()
			o.Log.Warn("no coordinator; trying again", "cause", err, "for", o.Patience)
		}
		select {
		case <-ctx.Done():
		case <-time.After(pause/2 + mathrand.N(pause/2)):
		}
		pause = min(2*pause, lastPause)
	}
}

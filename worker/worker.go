// Package worker works for a coordinator, whatever kind of job that serves.
//
// A worker keeps each result until the coordinator says that it is on disk. If
// the connection breaks it goes on working, connects again, and claims its
// leases back, so neither a cut link nor a restarted coordinator loses work.
package worker

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"time"

	"eden/internal/base/blame"
	"eden/internal/cluster/client"
	"eden/internal/kinds"
)

// DefaultPatience is how long a worker tries to reach its coordinator.
const DefaultPatience = time.Hour

// ErrRefused matches the error of a worker that the coordinator will not admit,
// or that does not trust the coordinator. Trying again would not help.
var ErrRefused = client.ErrRefused

// Options say how a worker runs. Only Locate is needed.
type Options struct {
	// Locate is called before each attempt to connect, since a coordinator may move.
	Locate func() (Endpoint, error)
	// Threads is by default the processors that the process may use. A job gets fewer
	// if they would not fit in the memory that is free, and the log says so.
	Threads int
	// Name is by default the host's, with the process number. The protocol carries
	// only UTF-8, so other bytes become U+FFFD.
	Name string
	// Patience replaces DefaultPatience if it is not 0.
	Patience time.Duration
	// LowPriority has the worker give way to other programs once it joins a campaign. That
	// lowers the priority of the whole process, for as long as the process lives.
	LowPriority bool
	// Log may be nil.
	Log *slog.Logger
	// Progress, unless nil, hears the tally at the start, and whenever it grows.
	Progress func(Tally)
}

// A Tally is a worker's name, and the work of its that is on a coordinator's disk.
type Tally struct {
	// Name, Threads and Kernel are what it tells the coordinator of itself.
	Name    string `json:"name"`
	Threads int    `json:"threads"`
	Kernel  string `json:"kernel"`
	// Ranges counts those that it has searched.
	Ranges uint64 `json:"ranges"`
	// States is those decided, images included, in decimal.
	States string `json:"states"`
	// CoreSeconds is the processor time of all its work.
	CoreSeconds float64 `json:"core_seconds"`
}

// Run works until the job is complete, and returns nil. If ctx is done first it
// hands in the work that it has finished, and returns ctx's error.
func Run(ctx context.Context, o Options) error {
	if o.Locate == nil {
		return blame.Job(errors.New("a worker needs a way to locate its coordinator"))
	}
	options := client.Options{
		Threads:     o.Threads,
		Name:        o.Name,
		Patience:    cmp.Or(o.Patience, DefaultPatience),
		Log:         o.Log,
		LowPriority: o.LowPriority,
		Locate: func() (client.Endpoint, error) {
			endpoint, err := o.Locate()
			return client.Endpoint(endpoint), err
		},
	}
	if o.Progress != nil {
		options.Progress = func(w *client.Worker) {
			o.Progress(Tally{w.Name, w.Threads, w.Hello.Kernel, w.Ranges, w.States.String(), w.CoreSeconds})
		}
	}
	w, err := client.New(options, kinds.Roles()...)
	if err != nil {
		return err
	}
	return w.Run(ctx)
}

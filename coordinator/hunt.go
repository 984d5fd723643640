package coordinator

import (
	"context"
	"log/slog"
	"net"

	"eden/hunt"
	"eden/internal/cluster/server"
	"eden/internal/hunt/keeper"
	"eden/internal/hunt/trade"
)

// HuntOptions say what a Hunt runs.
type HuntOptions struct {
	// Checkpoint is the file to resume, or to create.
	Checkpoint string
	// Job may be nil if the checkpoint exists. Otherwise the two must agree.
	Job *hunt.Job
	// Goal, unless 0, ends the hunt at a find that costs so much or less.
	Goal int
	// Seed is where the workers' seeds start.
	Seed *uint64
	// Log may be nil.
	Log *slog.Logger
}

// A Hunt coordinates a hunt for small orphans, and holds its checkpoint from
// OpenHunt to Close. Workers hunt apart. It proves the best that they claim, and
// passes that on to all.
type Hunt struct{ job *trade.Hunt }

// OpenHunt locks a hunt's checkpoint, and creates it or reads what it holds.
func OpenHunt(o HuntOptions) (*Hunt, error) {
	job, err := trade.Open(keeper.Options{Checkpoint: o.Checkpoint, Job: o.Job, Goal: o.Goal, Seed: o.Seed}, o.Log)
	if err != nil {
		return nil, err
	}
	return &Hunt{job}, nil
}

// Serve trades with the workers that reach a listener, until ctx is done or the
// checkpoint cannot be written. It is like [Coordinator.Serve] in all else.
func (h *Hunt) Serve(ctx context.Context, listener net.Listener, access *Access) error {
	return server.ServeJob(ctx, listener, access.identity(), h.job)
}

// Done is closed once the goal is met, or End has been called.
func (h *Hunt) Done() <-chan struct{} { return h.job.Done() }

// End tells the workers that the hunt is over, and stops its clock. If Serve just
// stops, they wait for it to start again.
func (h *Hunt) End() { h.job.End() }

// Status returns the finds and the workers.
func (h *Hunt) Status() hunt.Status { return h.job.Status().(hunt.Status) }

// Close releases the checkpoint. Serve must have returned.
func (h *Hunt) Close() error { return h.job.Close() }

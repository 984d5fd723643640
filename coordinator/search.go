package coordinator

import (
	"context"
	"log/slog"
	"net"
	"time"

	"eden/internal/cluster/server"
	"eden/internal/search/dispatch"
	"eden/jobs"
	"eden/search"
)

// These are other names for the types of packages search and jobs.
type (
	// A Job is a space of patterns to search.
	Job = search.Job
	// A Summary is what a checkpoint has settled.
	Summary = search.Summary
	// A ShardSummary is how far one shard has come.
	ShardSummary = search.ShardSummary
	// A CaughtWorker was found to be faulty.
	CaughtWorker = search.CaughtWorker
	// A Status is a Summary, and how the work goes.
	Status = search.Status
	// A MapPart is one stretch of tiles.
	MapPart = search.MapPart
	// A Stage is one line of the statistics.
	Stage = search.Stage
	// A WorkerStatus describes a worker.
	WorkerStatus = jobs.WorkerStatus
)

// ErrBadJob matches the error of a job that cannot be run as asked, or of a
// file that cannot be its checkpoint. Nothing on disk has changed.
var ErrBadJob = jobs.ErrBadJob

// DefaultLease is how long a range may go without progress before it is taken away.
const DefaultLease = dispatch.DefaultLease

// Options say what a Coordinator runs.
type Options struct {
	// Checkpoint is the file to resume, or to create.
	Checkpoint string
	// Job may be nil if the checkpoint exists. Otherwise the two must agree.
	Job *Job
	// If Shards is not 0, only part Shard of so many is searched, counting from 0.
	Shard, Shards int
	// Lease replaces DefaultLease if it is not 0.
	Lease time.Duration
	// Certify keeps a certificate for every tile of a new job. A checkpoint that
	// exists must have been started so; one that was goes on so in any case.
	Certify bool
	// RequireWitnesses turns away workers of releases that give no witnesses.
	RequireWitnesses bool
	// Log may be nil.
	Log *slog.Logger
}

// A Coordinator serves a search. It cuts the job into ranges of tiles, leases them to
// workers, and commits their results to a checkpoint, which it holds from Open to Close.
type Coordinator struct{ job *dispatch.Search }

// Open locks a checkpoint, and creates it or reads what it holds.
func Open(ctx context.Context, o Options) (*Coordinator, error) {
	job, err := dispatch.Open(ctx, dispatch.Options{
		Checkpoint:       o.Checkpoint,
		Job:              (*dispatch.Job)(o.Job),
		Shard:            o.Shard,
		Shards:           o.Shards,
		Lease:            o.Lease,
		Certify:          o.Certify,
		RequireWitnesses: o.RequireWitnesses,
		Log:              o.Log,
	})
	if err != nil {
		return nil, err
	}
	return &Coordinator{job}, nil
}

// Serve hands out ranges to the workers that reach a listener, until ctx is done, which
// is no error, or the checkpoint cannot be written. It goes on after Done, to tell late
// workers so. When it returns, every result that it accepted is on disk, unless
// the error says that another program held the checkpoint to the end.
//
// Without access, anyone who reaches the listener is admitted, so one that
// reaches beyond loopback is refused. Call Serve once; it closes the listener.
func (c *Coordinator) Serve(ctx context.Context, listener net.Listener, access *Access) error {
	return server.ServeJob(ctx, listener, access.identity(), c.job)
}

// Done is closed once every tile of the job, or of its shard, is on disk.
func (c *Coordinator) Done() <-chan struct{} { return c.job.Done() }

// Status returns what is on disk, and the workers.
func (c *Coordinator) Status() Status { return c.job.Status().(Status) }

// Stats says where the work since Open has gone.
func (c *Coordinator) Stats() []Stage { return c.job.Stats() }

// Close releases the checkpoint. Serve must have returned.
func (c *Coordinator) Close() error { return c.job.Close() }

// ReadStatus is search.Read.
func ReadStatus(checkpoint string) (Status, error) { return search.Read(checkpoint) }

package crew

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"eden/gray"
	"eden/internal/cluster/client"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/wire"
	"eden/proto"
)

// unacknowledged is how many results a thread may have waiting for the
// coordinator's disk before it rests. It stays below the ledger's limit.
const unacknowledged = 16

// A crew is the threads that work on one job, and their leases. It outlives
// connections. Only the worker's own goroutine calls it.
type crew struct {
	job      *proto.Plan
	plan     *plan.Plan
	kernel   *seam.Kernel
	threads  int
	idlers   []*thread
	busy     int     // threads
	tasks    []*task // every lease that is neither acknowledged nor revoked
	finished chan *task
	running  sync.WaitGroup
}

// A task is a lease, and once its thread has finished, the result.
type task struct {
	id     uint64
	tiles  gray.Range
	thread *thread // nil once the crew has collected it
	steps  uint64  // the scanner's, at the last beat
	stop   context.CancelFunc
	result *plan.Result
	err    error
	// asked is nil unless the lease is a check, and checked is then its result.
	asked   *proto.Check
	checked *proto.Report
}

func newCrew(job *proto.Plan, p *plan.Plan, kernel *seam.Kernel, threads int) *crew {
	return &crew{job: job, plan: p, kernel: kernel, threads: threads, finished: make(chan *task, threads)}
}

// idle counts the threads that could take a lease now.
func (c *crew) idle() int {
	gardens := 0
	for _, t := range c.tasks {
		if t.thread == nil {
			gardens += len(t.result.Gardens)
		}
	}
	if gardens > wire.EnoughGardens*c.threads {
		return 0
	}
	return min(c.threads-c.busy, unacknowledged*c.threads-len(c.tasks))
}

// start works on a lease, on a thread of its own. If ctx is done it stops early.
func (c *crew) start(ctx context.Context, lease *proto.Lease) error {
	t := &task{
		id:     lease.Id,
		tiles:  gray.Range{First: lease.First, End: lease.End},
		result: plan.NewResult(lease.First),
		asked:  lease.Check,
		thread: &thread{plan: c.plan},
	}
	stray := slices.ContainsFunc(t.asked.GetCertificates(), func(c *proto.Certificate) bool {
		return !t.tiles.Contains(c.Tile)
	})
	if c.busy == c.threads || t.tiles.End > c.plan.Tiles().End || stray {
		return errors.New("the coordinator sent a lease that the worker cannot take")
	}
	if last := len(c.idlers) - 1; last >= 0 {
		t.thread, c.idlers = c.idlers[last], c.idlers[:last]
	}
	if err := t.thread.prepare(t.asked != nil, c.kernel); err != nil {
		return client.Failure{Cause: err}
	}
	ctx, t.stop = context.WithCancel(ctx)
	c.tasks = append(c.tasks, t)
	c.busy++
	work := t.scan
	if t.asked != nil {
		work = t.check
	}
	c.running.Go(func() {
		defer t.stop()
		work(ctx, time.Now().Add(time.Duration(lease.Seconds*float64(time.Second))))
		c.finished <- t
	})
	return nil
}

// scan finishes at least one tile, unless it is stopped.
func (t *task) scan(ctx context.Context, deadline time.Time) {
	for r, seamBytes := t.result, 0; r.Range.End < t.tiles.End; {
		certificates := len(r.Certificates)
		if err := t.thread.extend(ctx, t.id, r); err != nil {
			if ctx.Err() == nil || errors.Is(err, plan.ErrFault) {
				t.err = client.Failure{Cause: err}
			}
			return
		}
		for _, c := range r.Certificates[certificates:] {
			seamBytes += len(c.Seams)
		}
		full := len(r.Gardens) >= wire.EnoughGardens || len(r.Certificates) >= wire.EnoughCertificates ||
			seamBytes >= wire.EnoughSeamBytes
		if full || time.Now().After(deadline) {
			return
		}
	}
}

// collect takes back a finished task's thread, and reports whether its lease still stands.
func (c *crew) collect(t *task) bool {
	c.idlers = append(c.idlers, t.thread)
	c.busy--
	t.thread = nil
	return slices.Contains(c.tasks, t)
}

// forget drops a lease that was acknowledged or revoked.
func (c *crew) forget(id uint64) {
	c.tasks = slices.DeleteFunc(c.tasks, func(t *task) bool {
		if t.id == id {
			t.stop()
		}
		return t.id == id
	})
}

// advancing lists the leases whose threads have made progress since the last call.
func (c *crew) advancing() (ids []uint64) {
	for _, t := range c.tasks {
		if t.thread == nil {
			continue
		}
		if t.asked != nil { // A checker counts no steps.
			ids = append(ids, t.id)
		} else if steps := t.thread.scanner.Steps(); steps != t.steps {
			t.steps, ids = steps, append(ids, t.id)
		}
	}
	return ids
}

// disband stops the threads of a crew, which may be nil, and waits for them.
func (c *crew) disband() {
	if c == nil {
		return
	}
	for _, t := range c.tasks {
		t.stop()
	}
	c.running.Wait()
}

package coordinator

import (
	"context"
	"fmt"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
)

// A worker is caught when it owns up to a fault, when a witness of its is false, or
// when it is wrong about a range that was done twice. It is turned away, with any
// other that is Like it, and all that they did is done again.
//
// The checkpoint bars the caught processes for good. Others like them are admitted
// again once the coordinator restarts, since the machine may have been mended.

// A CaughtWorker is one that was found to be faulty.
type CaughtWorker struct {
	ID     string `json:"id"`
	Name   string `json:"name"`
	Build  string `json:"build"`
	Kernel string `json:"kernel"`
	Cause  string `json:"cause"`
	// Tiles counts those that it had finished, which are done again.
	Tiles uint64 `json:"tiles"`
}

func caughtWorkers(tally *store.Tally) (caught []CaughtWorker) {
	for _, w := range tally.Workers {
		if w.Caught != "" {
			caught = append(caught, CaughtWorker{w.Token, w.Name, w.Build, w.Kernel, w.Caught, w.StruckTiles})
		}
	}
	return caught
}

// A fault is why a worker is caught.
type fault struct {
	of    *plan.Worker
	cause string
}

// refusal is what the worker is told.
func (f *fault) refusal() error {
	return status.Errorf(codes.FailedPrecondition, "the worker %s was caught, and all its ranges are done again: %s; its machine or its build is faulty", f.of.Name, f.cause)
}

// barring returns the fault that keeps a worker out, or nil. The caller holds the mutex.
func (c *Coordinator) barring(w *plan.Worker) *fault {
	if i := slices.IndexFunc(c.faults, func(f *fault) bool { return f.of.Like(w) }); i >= 0 {
		return c.faults[i]
	}
	return nil
}

// bar turns a worker away. Its fault must then be passed to strike, and until that
// the job is not done. The caller holds the mutex.
func (c *Coordinator) bar(w *plan.Worker, cause string) *fault {
	f := &fault{w, cause}
	c.faults, c.unstruck = append(c.faults, f), c.unstruck+1
	c.log.Error("worker caught", "worker", w.Name, "build", w.Build, "kernel", w.Kernel, "cause", cause)
	for _, s := range c.holders {
		if s.by.Like(w) {
			s.end(f.refusal())
			s.leave()
		}
	}
	return f
}

// strike takes a barred worker's ranges off the disk, and leases them again.
func (c *Coordinator) strike(ctx context.Context, f *fault) error {
	var struck *tiles.Set
	if err := c.persist(ctx, func() (err error) { struck, err = c.store.Catch(f.of, f.cause); return err }); err != nil {
		return fmt.Errorf("the worker %s was caught (%s), but its ranges are still in the checkpoint, which must not be trusted: %w", f.of.Name, f.cause, err)
	}
	tally, err := c.store.Tally()
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.tally, c.caught, c.left, c.unstruck = tally, caughtWorkers(tally), c.left+struck.Len(), c.unstruck-1
	c.ledger.redo(struck.Runs()...)
	if c.isDone() && c.left > 0 {
		return fmt.Errorf("the worker %s was caught after the job had ended (%s), so %s is incomplete after all: run it again", f.of.Name, f.cause, c.store.Path)
	}
	return nil
}

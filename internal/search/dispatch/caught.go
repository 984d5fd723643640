package dispatch

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/internal/cluster/server"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
	"eden/proto"
)

// A worker is caught when it fails its known-answer test, when it owns up to a fault,
// when a witness of its is false, or when it is wrong about a range that was done twice.
// It is turned away, with any other that is Like it, and all that they did is done again.
//
// The checkpoint bars the caught processes for good. Others like them are admitted
// again once the coordinator restarts, since the machine may have been mended.

// A fault is why a worker is caught.
type fault struct {
	of    *plan.Worker
	cause string
	// volunteer names the worker's person, if that is one. The whole person is then caught.
	volunteer string
}

// bars reports whether a fault keeps a worker out.
func (f *fault) bars(w *plan.Worker) bool {
	return f.of.Like(w) || f.volunteer != "" && f.volunteer == w.Person()
}

// refusal is what the worker is told.
func (f *fault) refusal() error {
	if f.volunteer != "" {
		return server.Caught(f.volunteer, f.cause)
	}
	return status.Errorf(codes.FailedPrecondition,
		"the worker %s was caught, and all its ranges are done again: %s; its machine or its build is faulty",
		f.of.Name, f.cause)
}

// workerOf returns a worker as it describes itself.
func workerOf(hello *proto.Hello) *plan.Worker {
	return &plan.Worker{
		Token: hello.Id, Name: hello.Name, Machine: hello.Machine, Build: hello.Build, Kernel: hello.Kernel,
		Witnessed: hello.Evidence,
	}
}

// ownCause returns what a worker says of its fault, cut to a length that is fit to keep.
func ownCause(f *proto.Fault) string {
	return fmt.Sprintf("%.1000s", cmp.Or(f.GetCause(), "it reported a fault"))
}

// judgeAnswer returns nil if a worker's reply to the known-answer test is right, and else
// its refusal. A wrong answer catches it, since its machine may have done ranges before.
func (c *Search) judgeAnswer(w *plan.Worker, reply *proto.FromWorker) error {
	var cause string
	switch m := reply.Message.(type) {
	case *proto.FromWorker_Answer:
		got := plan.Answer{Weight: m.Answer.GetWeight(), Gardens: m.Answer.GetGardens(), Sum: m.Answer.GetSum()}
		if got == c.challenge.Answer {
			return nil
		}
		cause = fmt.Sprintf("it failed its known-answer test on the %q kernel: it got %+v, not %+v",
			w.Kernel, got, c.challenge.Answer)
	case *proto.FromWorker_Fault:
		cause = ownCause(m.Fault)
	default:
		return status.Error(codes.FailedPrecondition, "the worker did not answer its known-answer test")
	}
	c.mu.Lock()
	if known := c.barring(w); known != nil {
		c.mu.Unlock()
		return known.refusal()
	}
	f := c.bar(w, cause)
	c.mu.Unlock()
	c.commits <- commit{fault: f}
	return f.refusal()
}

// barring returns the fault that keeps a worker out, or nil. The caller holds the mutex.
func (c *Search) barring(w *plan.Worker) *fault {
	if i := slices.IndexFunc(c.faults, func(f *fault) bool { return f.bars(w) }); i >= 0 {
		return c.faults[i]
	}
	return nil
}

// bar turns a worker away. Its fault must then be passed to strike, and until that
// the job is not done. The caller holds the mutex.
func (c *Search) bar(w *plan.Worker, cause string) *fault {
	f := &fault{of: w, cause: cause, volunteer: c.volunteerOf(w)}
	c.faults = append(c.faults, f)
	c.unstruck++
	c.log.Error("worker caught", "worker", w.Name, "build", w.Build, "kernel", w.Kernel, "cause", cause)
	for _, s := range c.holders {
		if f.bars(s.by) {
			s.member.Caught = true
			s.end(f.refusal())
			s.leave()
		}
	}
	return f
}

// strike takes a barred worker's ranges off the disk, and leases them again.
func (c *Search) strike(ctx context.Context, f *fault) error {
	var struck *tiles.Set
	err := c.persist(ctx, func() (err error) {
		if f.volunteer == "" {
			struck, err = c.store.Catch(f.of, f.cause)
		} else if err = c.terms.Catch(f.volunteer, f.cause); err == nil {
			struck, err = c.store.Disown(context.WithoutCancel(ctx), f.volunteer)
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("the worker %s was caught (%s), but its ranges are still in the checkpoint, "+
			"which must not be trusted: %w", f.of.Name, f.cause, err)
	}
	c.mu.Lock()
	c.unstruck--
	c.mu.Unlock()
	return c.redo(struck, fmt.Sprintf("the worker %s was caught (%s)", f.of.Name, f.cause))
}

// strikeTiles takes some tiles off the disk and leases them again, and catches nobody.
func (c *Search) strikeTiles(ctx context.Context, set *tiles.Set) error {
	var struck *tiles.Set
	err := c.persist(ctx, func() (err error) {
		struck, err = c.store.Strike(context.WithoutCancel(ctx), set)
		return err
	})
	if err != nil {
		return fmt.Errorf("tiles %s are wrong, but are still in the checkpoint, which must not be trusted: %w", set, err)
	}
	return c.redo(struck, fmt.Sprintf("tiles %s were found to be wrong", struck))
}

// redo leases again the tiles that an event has struck from the disk. Only the goroutine that
// commits may call it, so the job cannot be found done between the strike and this.
func (c *Search) redo(struck *tiles.Set, event string) error {
	tally, err := c.store.Tally()
	if err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.tally = tally
	c.left += struck.Len()
	c.ledger.redo(struck.Runs()...)
	c.openChecks()
	if c.isDone() && !c.settled() && c.terms == nil { // A campaign reads the file again, and goes on.
		return fmt.Errorf("%s after the job had ended, so %s is incomplete after all: run it again", event, c.store.Path)
	}
	return nil
}

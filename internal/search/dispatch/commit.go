package dispatch

import (
	"context"
	"errors"
	"fmt"
	"time"

	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/wire"
)

const (
	// commitQueue is how many results may wait for the disk before workers do.
	commitQueue = 4096
	// commitEvery spaces the transactions, each of which syncs the disk several times.
	commitEvery = 50 * time.Millisecond
	// longestRest bounds the wait after a slow one.
	longestRest = 200 * time.Millisecond
)

// A commit is what a session leaves for the disk: an accepted result, and whom to
// tell once it is there; or a repeat of tiles that were accepted before; or a fault;
// or in a campaign, a check.
type commit struct {
	result *plan.Result
	from   *session
	lease  *lease
	repeat bool
	fault  *fault
	review *review
}

// commitAll stores results in batches until the channel closes, or the disk fails.
// Once ctx is done it waits for no other program.
func (c *Search) commitAll(ctx context.Context) error {
	for first := range c.commits {
		batch, gardens := []commit{first}, first.gardens()
		for len(c.commits) > 0 && gardens < wire.EnoughGardens {
			next := <-c.commits
			batch, gardens = append(batch, next), gardens+next.gardens()
		}
		start := time.Now()
		if err := c.settle(ctx, batch); err != nil {
			return err
		}
		// Resting for as long as a small commit took lets the next batch grow.
		if len(c.commits) < commitQueue/2 && gardens < wire.EnoughGardens && !c.isDone() {
			select {
			case <-time.After(min(max(commitEvery, time.Since(start)), longestRest)):
			case <-c.allReported:
			}
		}
	}
	return c.stopClock(ctx)
}

func (entry commit) gardens() int {
	if entry.result == nil {
		return 0
	}
	return len(entry.result.Gardens)
}

// settle deals with a batch. Repeats come last, as they may be of its own results.
func (c *Search) settle(ctx context.Context, batch []commit) error {
	var accepted []commit
	c.mu.Lock()
	for _, entry := range batch {
		switch {
		case entry.fault != nil || entry.repeat || entry.review != nil:
		case c.barring(entry.result.By) != nil:
			c.ledger.redo(entry.result.Range)
		default:
			accepted = append(accepted, entry)
		}
	}
	c.mu.Unlock()
	if len(accepted) > 0 {
		if err := c.commit(ctx, accepted); err != nil {
			return err
		}
	}
	if err := c.settleChecks(ctx, batch); err != nil {
		return err
	}
	for _, entry := range batch {
		var err error
		if entry.fault != nil {
			err = c.strike(ctx, entry.fault)
		} else if entry.repeat {
			err = c.compare(ctx, entry.result)
		}
		if err != nil {
			return err
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.terms != nil { // There may now be tiles to check, or workers to let go.
		c.feedHungry(time.Now())
	}
	return c.checkDone()
}

// persist tries a write until no other program holds it up, or ctx is done.
func (c *Search) persist(ctx context.Context, write func() error) error {
	const tellEvery = 60 // tries, each of a second
	for try := 1; ; try++ {
		if err := write(); !errors.Is(err, store.ErrBusy) || ctx.Err() != nil {
			return err
		} else if try%tellEvery == 0 {
			c.log.Warn("waiting for the checkpoint", "cause", err)
		}
	}
}

// stopClock saves the wall time since the last commit, which the status has shown.
// If a reader is in the way, that time is dropped, since no work is at stake.
func (c *Search) stopClock(ctx context.Context) (err error) {
	if c.left > 0 { // Only this goroutine changes that.
		if err = c.commit(ctx, nil); errors.Is(err, store.ErrBusy) {
			return nil
		}
	}
	return err
}

func (c *Search) commit(ctx context.Context, batch []commit) error {
	results := make([]*plan.Result, len(batch))
	for i, entry := range batch {
		results[i] = entry.result
	}
	var now time.Time
	var added store.Count
	if err := c.persist(ctx, func() (err error) {
		now = time.Now()
		added, err = c.store.Commit(results, now.Sub(c.saved).Seconds())
		return err
	}); err != nil {
		return err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.tally.Count = c.tally.Plus(added)
	c.tally.Seconds += now.Sub(c.saved).Seconds()
	c.saved = now
	for _, entry := range batch {
		r := entry.result
		c.tally.Add(r)
		c.stats.AddAll(r.Stats)
		c.left -= r.Range.Len()
		entry.from.member.Ranges++
		entry.from.member.CoreSeconds += r.Seconds
		if !entry.lease.claimed { // It may be the work of a whole outage.
			states, _ := r.Weight.Float64()
			c.roster.Credit(entry.from.member, states, entry.lease.granted, now)
			c.pace.Add(r.Seconds, entry.lease.granted, now)
		}
		c.awaitCheck(r)
		entry.from.answer(entry.lease.id, true)
	}
	c.log.Debug("committed", "ranges", len(batch), "gardens", added.Gardens)
	return nil
}

// settled reports whether nothing is left to do.
func (c *Search) settled() bool {
	return c.left == 0 && c.unstruck == 0 && (c.checks == nil || c.tally.Review.Left() == 0)
}

// checkDone tells everyone if the work is over, after the last check of all.
func (c *Search) checkDone() error {
	if !c.settled() || c.isDone() {
		return nil
	}
	if p := c.store.Plan; c.tally.Done.Holds(p.Tiles()) && !c.tally.Complete(p) {
		return fmt.Errorf("every tile of %s is reported, but their weights sum to %s, not %s: "+
			"the result cannot be trusted",
			c.store.Path, c.tally.Weight, p.States())
	}
	close(c.done)
	for _, s := range c.holders {
		s.send(doneMessage)
	}
	return nil
}

func (c *Search) isDone() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

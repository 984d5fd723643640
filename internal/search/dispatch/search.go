// Package dispatch is the coordinator's side of a search. It cuts a job into ranges of
// tiles, leases them to workers, and commits their results to a checkpoint.
//
// A job is done when committed ranges cover every tile and their weights sum to
// the number of states, never when all have been handed out. The ledger, which
// keeps that account, is a state machine with no clock and no I/O; the rest of
// the package wraps it in gRPC and SQLite.
//
// In a campaign the workers are not trusted. What they report is vetted before it is
// stored, and the check of each tile's certificate is leased to a second person.
package dispatch

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"sync"
	"time"

	"eden/internal/base/blame"
	"eden/internal/checkpoint"
	"eden/internal/cluster/server"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/internal/search/wire"
	"eden/proto"
)

const (
	// DefaultLease is how long a range may go without progress before it is taken away.
	DefaultLease = 30 * time.Second
	// tickEvery is how often leases are checked, and waiting workers served.
	tickEvery = 250 * time.Millisecond
)

// Options say what a Search runs. Package coordinator describes them.
type Options struct {
	Checkpoint       string
	Job              *Job
	Shard, Shards    int
	Lease            time.Duration
	Certify          bool
	RequireWitnesses bool
	Log              *slog.Logger
	// terms is nil outside a campaign.
	terms *server.Terms
}

// A Search is a server.Job. It holds one checkpoint, from Open to Close.
type Search struct {
	store       *store.Store
	unlock      func()
	log         *slog.Logger
	share       *tiles.Set // the shard's tiles
	challenge   *engine.Challenge
	welcome     *proto.Welcome
	commits     chan commit
	allReported chan struct{} // cuts a rest between commits short
	strict      bool          // whether workers must give evidence
	done        chan struct{} // closed when all of share is on disk, and in a campaign, checked
	terms       *server.Terms // nil outside a campaign
	examiner    *examiner

	mu       sync.Mutex
	ledger   *ledger
	tally    *store.Tally // of what is on disk
	left     uint64       // tiles of share that are not
	saved    time.Time    // when the wall time in tally was brought up to date
	stopped  bool         // whether that time has ceased to run
	faults   []*fault     // of the workers that are barred
	unstruck int          // those whose ranges are still on disk
	stats    plan.Stats   // of this run
	roster   *server.Roster
	sessions map[string]*session // by worker
	holders  map[*holder]*session
	hungry   []*session   // those that want leases, longest waiting first
	checks   *checkDesk   // nil unless the tiles are to be checked
	pace     server.Meter // of core-seconds
}

// Open locks a checkpoint, and creates it or reads what it holds.
func Open(ctx context.Context, o Options) (*Search, error) {
	if o.Checkpoint == "" {
		return nil, blame.Job(errors.New("a search needs a checkpoint"))
	}
	unlock, err := store.Lock(o.Checkpoint)
	if err != nil {
		return nil, err
	}
	c := &Search{
		unlock:      unlock,
		log:         cmp.Or(o.Log, slog.New(slog.DiscardHandler)),
		commits:     make(chan commit, commitQueue),
		allReported: make(chan struct{}, 1),
		strict:      o.RequireWitnesses,
		done:        make(chan struct{}),
		terms:       o.terms,
		stats:       plan.Stats{},
		sessions:    map[string]*session{},
		holders:     map[*holder]*session{},
	}
	if c.store, err = openStore(ctx, o); err != nil {
		unlock()
		return nil, err
	}
	if err := c.load(cmp.Or(max(o.Lease, 0), DefaultLease)); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func (c *Search) load(lease time.Duration) (err error) {
	p := c.store.Plan
	if c.tally, err = c.store.Tally(); err != nil {
		return err
	}
	if c.terms != nil {
		if err := c.joinCampaign(); err != nil {
			return err
		}
	}
	if c.challenge, err = engine.ChallengeFor(p); err != nil {
		return checkpoint.Refuse(c.store.Path, "cannot be searched by this release: %v", err)
	}
	for _, w := range c.tally.Workers {
		if w.Caught != "" {
			c.faults = append(c.faults, &fault{of: &plan.Worker{Token: w.Token, Name: w.Name}, cause: w.Caught})
		}
	}
	c.share = c.store.Shard.Tiles(p.Tiles().Len())
	c.saved = time.Now()
	c.ledger = newLedger(c.share.Minus(c.tally.Done), p.Tiles(), rand.Uint64(), lease, c.saved)
	c.left = c.ledger.todo.Len()
	c.roster = server.NewRoster(lease / 2) // That is three beats.
	c.welcome = &proto.Welcome{Plan: wire.FromPlan(p), BeatSeconds: lease.Seconds() / 6}
	c.pace = server.NewMeter(c.saved)
	c.openChecks()
	return c.checkDone()
}

// Run commits results and minds the leases. When it returns, every result that was accepted
// is on disk, unless the error says that another program held the checkpoint to the end.
func (c *Search) Run(ctx context.Context, hungUp <-chan struct{}) error {
	failed := make(chan error)
	go func() {
		failed <- c.commitAll(ctx)
		for range c.commits { //nolint:revive // These were never acknowledged, so they will be done again.
		}
	}()
	go func() {
		<-hungUp
		close(c.commits)
	}()
	for ticks := time.Tick(tickEvery); ; {
		select {
		case <-ticks:
			c.tick()
		case err := <-failed:
			c.mu.Lock()
			defer c.mu.Unlock()
			c.stopped = true
			return err
		}
	}
}

// Done is closed once every tile of the job, or of its shard, is on disk.
func (c *Search) Done() <-chan struct{} { return c.done }

// Log returns the search's logger.
func (c *Search) Log() *slog.Logger { return c.log }

// Close releases the checkpoint.
func (c *Search) Close() error {
	defer c.unlock()
	return c.store.Close()
}

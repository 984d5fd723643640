package coordinator

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"math/rand/v2"
	"sync"
	"time"

	"eden/internal/checkpoint"
	"eden/internal/cluster/wire"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/proto"
)

// DefaultLease is how long a range may go without progress before it is taken away.
const DefaultLease = 30 * time.Second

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

// A Coordinator holds one checkpoint, from Open to Close.
type Coordinator struct {
	store       *store.Store
	unlock      func()
	log         *slog.Logger
	share       *tiles.Set // the shard's tiles
	challenge   *engine.Challenge
	welcome     *proto.Welcome
	commits     chan commit
	allReported chan struct{} // cuts a rest between commits short
	strict      bool          // whether workers must give evidence
	done        chan struct{} // closed when all of share is on disk

	mu       sync.Mutex
	ledger   *ledger
	tally    *store.Tally // of what is on disk
	left     uint64       // tiles of share that are not
	saved    time.Time    // when the wall time in tally was brought up to date
	stopped  bool         // whether that time has ceased to run
	faults   []*fault     // of the workers that are barred
	unstruck int          // those whose ranges are still on disk
	caught   []CaughtWorker
	rate     meter
	stats    plan.Stats          // of this run
	sessions map[string]*session // by worker; some have disconnected
	holders  map[*holder]*session
	hungry   []*session // those that want leases, longest waiting first
}

// Open locks a checkpoint, and creates it or reads what it holds.
func Open(ctx context.Context, o Options) (*Coordinator, error) {
	unlock, err := store.Lock(o.Checkpoint)
	if err != nil {
		return nil, err
	}
	c := &Coordinator{
		unlock: unlock, log: cmp.Or(o.Log, slog.New(slog.DiscardHandler)),
		commits: make(chan commit, commitQueue), allReported: make(chan struct{}, 1), done: make(chan struct{}),
		stats: plan.Stats{}, sessions: map[string]*session{}, holders: map[*holder]*session{},
	}
	if c.store, err = openStore(ctx, o); err != nil {
		unlock()
		return nil, err
	}
	c.strict = o.RequireWitnesses
	if err := c.load(cmp.Or(o.Lease, DefaultLease)); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func (c *Coordinator) load(lease time.Duration) (err error) {
	p := c.store.Plan
	if c.tally, err = c.store.Tally(); err != nil {
		return err
	}
	if c.challenge, err = engine.ChallengeFor(p); err != nil {
		return checkpoint.Refuse(c.store.Path, "cannot be searched by this release: %v", err)
	}
	c.caught = caughtWorkers(c.tally)
	for _, w := range c.caught {
		c.faults = append(c.faults, &fault{&plan.Worker{Token: w.ID, Name: w.Name}, w.Cause})
	}
	c.share, c.saved = c.store.Shard.Tiles(p.Tiles().Len()), time.Now()
	c.ledger = newLedger(c.share.Minus(c.tally.Done), p.Tiles(), rand.Uint64(), lease, c.saved)
	c.left, c.rate = c.ledger.todo.Len(), newMeter(c.saved)
	c.welcome = &proto.Welcome{Plan: wire.FromPlan(p), BeatSeconds: lease.Seconds() / 6}
	return c.checkDone()
}

// Done is closed once every tile of the job, or of its shard, is on disk.
func (c *Coordinator) Done() <-chan struct{} { return c.done }

// Close releases the checkpoint. Serve must have returned.
func (c *Coordinator) Close() error {
	defer c.unlock()
	return c.store.Close()
}

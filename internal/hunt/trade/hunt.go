// Package trade is the coordinator's side of a hunt. Each worker hunts on its own. The coordinator
// proves the best find that any of them claims, and passes it on to all the others. A hunt has no
// ranges to cover, so it has no leases.
package trade

import (
	"cmp"
	"context"
	"log/slog"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"eden/internal/cluster/server"
	"eden/internal/hunt/keeper"
	"eden/jobs"
)

const (
	// A state may be megabytes, so only one worker at a time is asked for its own.
	collectEvery = time.Second
	// collectAgain spaces the requests to one worker.
	collectAgain = 20 * time.Second
	// patience is how long all workers may be silent before the hunt has stalled. Each
	// speaks every five seconds.
	patience = 15 * time.Second
)

// A Hunt is a server.Job. It holds one checkpoint, from Open to Close.
type Hunt struct {
	keeper  *keeper.Keeper
	log     *slog.Logger
	terms   server.Terms  // zero outside a campaign
	ready   chan struct{} // closed once the pools hold no claim that is not proved
	ended   chan struct{}
	end     func()
	failed  chan error // of a save in the middle of a worker's call
	proving sync.Mutex // One claim at a time, since most are beaten while they wait.
	// serving is set before ready is closed. A proof outlives the worker that made the claim.
	serving context.Context

	mu      sync.Mutex
	roster  *server.Roster
	pace    server.Meter // of core-seconds
	hunters map[*hunter]bool
	joined  uint64 // connections so far
}

// Open locks a hunt's checkpoint, and creates it or reads what it holds. The log may be nil.
func Open(o keeper.Options, log *slog.Logger) (*Hunt, error) {
	k, err := keeper.Open(o)
	if err != nil {
		return nil, err
	}
	h := &Hunt{
		keeper:  k,
		log:     cmp.Or(log, slog.New(slog.DiscardHandler)),
		ready:   make(chan struct{}),
		ended:   make(chan struct{}),
		failed:  make(chan error, 1),
		pace:    server.NewMeter(time.Now()),
		roster:  server.NewRoster(patience),
		hunters: map[*hunter]bool{},
	}
	h.end = sync.OnceFunc(func() { close(h.ended) })
	return h, nil
}

// Done is closed once the goal is met, or End has been called.
func (h *Hunt) Done() <-chan struct{} { return h.ended }

// End tells the workers that the hunt is over, and stops its clock.
func (h *Hunt) End() {
	h.keeper.Stop()
	h.save()
	h.end()
}

// save writes the checkpoint, or else makes Run fail.
func (h *Hunt) save() {
	if err := h.keeper.Save(); err != nil {
		h.fail(err)
	}
}

func (h *Hunt) fail(err error) {
	select {
	case h.failed <- err:
	default:
	}
}

// Log returns the hunt's logger.
func (h *Hunt) Log() *slog.Logger { return h.log }

// Close releases the checkpoint.
func (h *Hunt) Close() error {
	h.keeper.Close()
	return nil
}

// Run keeps the checkpoint, and collects the workers' states.
func (h *Hunt) Run(ctx context.Context, hungUp <-chan struct{}) error {
	defer h.keeper.Stop()
	h.serving = ctx
	parts, running := errgroup.WithContext(ctx)
	parts.Go(func() error { return h.keeper.KeepSaving(running) })
	parts.Go(func() error { return h.watch(running) })
	if err := parts.Wait(); err != nil {
		return err
	}
	<-hungUp
	h.keeper.Stop()
	return h.keeper.Save()
}

func (h *Hunt) watch(ctx context.Context) error {
	if err := h.keeper.Finish(ctx); err != nil && ctx.Err() == nil {
		return err
	}
	close(h.ready)
	for ticks, met := time.Tick(collectEvery), h.keeper.Done(); ; {
		select {
		case <-ctx.Done():
			return nil
		case err := <-h.failed:
			return err
		case <-met:
			met = nil
			h.End()
		case <-ticks:
			h.collect()
			if h.Wants(server.Person{}) && spent(h.keeper.Snapshot(), h.terms) {
				h.End()
			}
		}
	}
}

// collect asks for the state of the worker that was asked longest ago.
func (h *Hunt) collect() {
	h.mu.Lock()
	defer h.mu.Unlock()
	now := time.Now()
	h.roster.Forget(now)
	if h.proving.TryLock() {
		h.proving.Unlock()
	} else { // A worker is not heard while its claim is being proved.
		h.roster.Progress(now)
	}
	var next *hunter
	for w := range h.hunters {
		if !w.caller.Volunteer && now.Sub(w.asked) > collectAgain && (next == nil || w.asked.Before(next.asked)) {
			next = w
		}
	}
	if next != nil {
		next.asked = now
		select {
		case next.wanted <- struct{}{}:
		default:
		}
	}
}

// Status returns the finds and the workers.
func (h *Hunt) Status() jobs.Status {
	s := h.keeper.Snapshot()
	h.mu.Lock()
	defer h.mu.Unlock()
	now := time.Now()
	s.Workers = h.roster.Workers(now)
	if !s.State.Ended() {
		s.State = h.roster.State(now)
	}
	return keeper.Describe(s)
}

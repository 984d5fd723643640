package keeper

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"eden/internal/hunt/portfolio"
	"eden/internal/hunt/team"
)

const (
	// A young hunt improves many times a second, and a proof takes longer than that.
	// So the work between proofs doubles, from about a second's to half a minute's.
	// It is counted, not timed, so that a seed repeats its finds.
	firstGap, lastGap = 1 << 27, 1 << 32
	// grace is how long a hunt that must stop goes on proving its last claim.
	grace = 4 * time.Second
)

// Run hunts on this machine until the goal is met or ctx is done. Neither is an error.
func (k *Keeper) Run(ctx context.Context, threads int) error {
	hunting, stopHunting := context.WithCancel(ctx)
	defer stopHunting()
	proving, stopProving := context.WithCancel(context.WithoutCancel(ctx))
	defer stopProving()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, stopProving) })()

	var parts errgroup.Group
	parts.Go(func() error {
		defer stopHunting()
		return k.KeepSaving(hunting)
	})
	parts.Go(func() error {
		defer stopHunting()
		if err := k.Finish(proving); err != nil || k.Snapshot().GoalMet {
			return err
		}
		if err := k.hunt(hunting, proving, threads, stopProving); err != nil {
			return err
		}
		return k.Prove(proving, k.Pools.Status().Best, "")
	})
	err := parts.Wait()
	k.Stop()
	switch {
	case errors.Is(err, ErrFalseClaim):
		err = fmt.Errorf("the hunt and a fresh solver disagree, so this build or this machine is faulty: %w", err)
	case errors.Is(err, errGoalMet) || errors.Is(err, context.Canceled):
		err = nil // A claim that is not proved stays in the pools, for the next run.
	}
	return cmp.Or(err, k.Save()) // It saves in any case.
}

var errGoalMet = errors.New("the goal is met")

func (k *Keeper) hunt(hunting, proving context.Context, threads int, stopProving func()) error {
	k.mu.Lock()
	seed := k.journal.Seed
	s := schedule{target: target(k.journal), tried: math.MaxInt, gap: firstGap, last: k.Pools.Status().Work}
	k.mu.Unlock()
	return team.Run(hunting, k.Pools, threads, seed, func(status portfolio.Status, coreSeconds float64) error {
		k.Credit(coreSeconds, 1)
		if !k.Improves(status.Best) || !s.due(status) {
			return nil
		}
		if err := k.Prove(proving, status.Best, ""); err != nil || !k.Snapshot().GoalMet {
			return err
		}
		stopProving()
		return errGoalMet
	})
}

// A schedule says when the best claim is worth a proof.
type schedule struct {
	target int

	mu        sync.Mutex
	tried     int   // the least cost that a thread has set out to prove
	gap, last int64 // in work
}

func (s *schedule) due(status portfolio.Status) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if status.Cost >= s.tried || s.tried <= s.target || status.Cost > s.target && status.Work-s.last < s.gap {
		return false
	}
	s.tried, s.last, s.gap = status.Cost, status.Work, min(2*s.gap, lastGap)
	return true
}

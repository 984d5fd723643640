package keeper

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"eden/hunt/saved"
	"eden/hunt/spec"
	"eden/internal/base/cputime"
	"eden/internal/hunt/beam"
	"eden/internal/hunt/cascade"
	"eden/internal/hunt/journal"
	"eden/internal/hunt/portfolio"
	"eden/life"
	"eden/preimage"
)

// Improves reports whether a pattern, if it is a Garden, beats every find.
func (k *Keeper) Improves(p *life.Pattern) bool {
	best, _ := k.Best()
	cost := k.Pools.Job().Cost
	return p != nil && (best == nil || cost(p) < cost(best))
}

// Best returns the best find, or nil, and a channel that is closed at the next.
func (k *Keeper) Best() (*life.Pattern, <-chan struct{}) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if b := best(k.journal); b != nil {
		return b.Pattern, k.changed
	}
	return nil, k.changed
}

// Prove takes a claim, which may be nil. If it would be the best, Prove shrinks it,
// has a fresh solver confirm that, and saves the orphan. If ctx ends first, it saves what part
// has been proved by then, or else returns ctx's error.
func (k *Keeper) Prove(ctx context.Context, claim *life.Pattern, worker string) error {
	if !k.Improves(claim) {
		return nil
	}
	err := k.prove(ctx, saved.Find{Pattern: claim, Worker: worker})
	if errors.Is(err, ErrFalseClaim) {
		k.Pools.Drop(claim) // If it stayed in the pools, every later run would claim it again.
	}
	return err
}

// Finish completes what an earlier run left: a better pattern in the pools that is not
// yet proved, and a best find that is not yet minimal. A false pattern is dropped, since
// it says nothing of this machine.
func (k *Keeper) Finish(ctx context.Context) error {
	for claim := k.Pools.Status().Best; k.Improves(claim); claim = k.Pools.Status().Best {
		if err := k.Prove(ctx, claim, ""); !errors.Is(err, ErrFalseClaim) {
			return err
		}
	}
	k.mu.Lock()
	b := best(k.journal)
	k.mu.Unlock()
	if b == nil || b.Minimal {
		return nil
	}
	return k.shrink(ctx, *b, b.Pattern)
}

// prove files a claim. A sweep shrinks one in a moment. Any other is filed as it is, and then shrunk.
func (k *Keeper) prove(ctx context.Context, f saved.Find) error {
	job, pools := k.Pools.Job(), k.Pools.Status()
	if err := fits(job, f.Pattern); err != nil {
		return fmt.Errorf("%w: %w", ErrFalseClaim, err)
	}
	f.Minimal = pools.Minimal && pools.Best.Equal(f.Pattern)
	f.Pattern = f.Pattern.Trim(life.Free)
	if k.sweeps(f.Pattern) {
		return k.shrink(ctx, f, nil)
	}
	if err := k.confirm(ctx, &f); err != nil {
		return err
	}
	f, err := k.file(f, nil, f.Minimal)
	if err != nil || f.Minimal {
		return err
	}
	err = k.shrink(ctx, f, f.Pattern)
	k.announce()
	return err
}

// sweeps reports whether sweeping is the quickest way to shrink a pattern.
func (k *Keeper) sweeps(p *life.Pattern) bool {
	job := k.Pools.Job()
	return job.Height != 0 || job.Depth() == 1 && p.Height() < spec.MaxHeight
}

// shrink files a claim's orphan, in place of an older find or else as a new best.
func (k *Keeper) shrink(ctx context.Context, f saved.Find, older *life.Pattern) error {
	var orphan preimage.Orphan
	var err error
	k.Credit(cputime.Measure(func() { orphan, err = k.orphanOf(ctx, f.Pattern) }), 0)
	if errors.Is(err, preimage.ErrNotGarden) {
		return errHasAncestor(k.Pools.Job(), f.Pattern)
	} else if orphan.Pattern == nil {
		return cmp.Or(err, ctx.Err())
	}
	f.Pattern, f.Minimal = orphan.Pattern.Trim(life.Free), orphan.Minimal
	if !f.Pattern.Equal(older) {
		if err := k.confirm(ctx, &f); err != nil {
			return err
		}
	}
	_, err = k.file(f, older, true)
	return err
}

func (k *Keeper) orphanOf(ctx context.Context, claim *life.Pattern) (preimage.Orphan, error) {
	job := k.Pools.Job()
	if !k.sweeps(claim) {
		return cascade.Shrink(ctx, job.Rule, job.Depth(), claim, k.Pools.Status().Ticks())
	}
	shrunk, err := beam.Shrink(ctx, job.Rule, claim)
	if shrunk == nil && err == nil {
		return preimage.Shrink(ctx, job.Rule, claim, preimage.Options{})
	}
	return preimage.Orphan{Pattern: shrunk, Minimal: true}, err
}

// confirm has fresh solvers prove a find, and gives it its ancestor.
func (k *Keeper) confirm(ctx context.Context, f *saved.Find) (err error) {
	job := k.Pools.Job()
	k.Credit(cputime.Measure(func() {
		if f.Ancestor, err = ancestorOf(ctx, job, f.Pattern); err == nil {
			err = refute(ctx, job, f.Pattern, 1)
		}
	}), 0)
	return err
}

// file saves a proved find, in place of an older one or else if it is the best, and returns it
// with its times. One that is not final is yet to be shrunk, so it does not end the hunt.
func (k *Keeper) file(f saved.Find, older *life.Pattern, final bool) (saved.Find, error) {
	k.mu.Lock()
	j := k.journal
	if older == nil {
		sum := total(j)
		f.Seed, f.Seconds, f.CoreSeconds = j.Seed, sum.Seconds, sum.CoreSeconds
	}
	if b := best(j); older != nil || b == nil || j.Job.Cost(f.Pattern) < j.Job.Cost(b.Pattern) {
		j.Finds = slices.DeleteFunc(j.Finds, func(other saved.Find) bool { return other.Pattern == older })
		insert(j, f)
		close(k.changed)
		k.changed = make(chan struct{})
	}
	k.mu.Unlock()
	k.Pools.Share(f.Pattern)
	if err := k.Save(); err != nil {
		return f, err
	}
	if final {
		k.announce()
	}
	return f, nil
}

// insert adds a proved find, and keeps the best last.
func insert(j *journal.Journal, f saved.Find) {
	j.Finds = append(j.Finds, f)
	slices.SortStableFunc(j.Finds, func(a, b saved.Find) int {
		p, q := a.Pattern, b.Pattern
		return -cmp.Or(j.Job.Cost(p)-j.Job.Cost(q), p.Defined()-q.Defined(), p.Live()-q.Live())
	})
}

// Absorb takes in the pools of another hunt of the job. Their best
// is proved first, so that they can never claim more than the finds do.
func (k *Keeper) Absorb(ctx context.Context, state []byte, worker string) error {
	other, err := portfolio.Unmarshal(k.Pools.Job(), state)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrFalseClaim, err)
	}
	if err := k.Prove(ctx, other.Status().Best, worker); err != nil {
		return err
	}
	return k.Pools.Merge(state)
}

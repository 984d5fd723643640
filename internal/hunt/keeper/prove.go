package keeper

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"eden/hunt/saved"
	"eden/internal/base/cputime"
	"eden/internal/hunt/beam"
	"eden/internal/hunt/journal"
	"eden/life"
	"eden/preimage"
)

// Improves reports whether a pattern, if it is a Garden, beats every find.
func (k *Keeper) Improves(p *life.Pattern) bool {
	best, _ := k.Best()
	cost := k.Beam.Job().Objective.Cost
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
	err := k.shrink(ctx, claim, saved.Find{Worker: worker}, nil)
	if errors.Is(err, ErrFalseClaim) {
		k.Beam.Drop(claim) // If it stayed in the pools, every later run would claim it again.
	}
	return err
}

// Finish completes what an earlier run left: a better pattern in the pools that is not
// yet proved, and a best find that is not yet minimal. A false pattern is dropped, since
// it says nothing of this machine.
func (k *Keeper) Finish(ctx context.Context) error {
	for claim := k.Beam.Status().Best; k.Improves(claim); claim = k.Beam.Status().Best {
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
	return k.shrink(ctx, b.Pattern, *b, b.Pattern)
}

// shrink files a claim's orphan, in place of an older find or else as a new best.
func (k *Keeper) shrink(ctx context.Context, claim *life.Pattern, f saved.Find, older *life.Pattern) error {
	job := k.Beam.Job()
	if err := fits(job, claim); err != nil {
		return fmt.Errorf("%w: %w", ErrFalseClaim, err)
	}
	var orphan preimage.Orphan
	var err error
	seconds := cputime.Measure(func() { orphan, err = orphanOf(ctx, job.Rule, claim.Trim(life.Free)) })
	k.Credit(seconds, 0)
	if errors.Is(err, preimage.ErrNotGarden) {
		return fmt.Errorf("%w: the pattern %q has a predecessor", ErrFalseClaim, claim.Rows())
	} else if orphan.Pattern == nil {
		return cmp.Or(err, ctx.Err())
	}
	f.Pattern, f.Minimal = orphan.Pattern.Trim(life.Free), orphan.Minimal

	k.mu.Lock()
	j := k.journal
	if older == nil {
		sum := total(j)
		f.Seed, f.Seconds, f.CoreSeconds = j.Seed, sum.Seconds, sum.CoreSeconds
	}
	if b := best(j); older != nil || b == nil || job.Objective.Cost(f.Pattern) < job.Objective.Cost(b.Pattern) {
		j.Finds = slices.DeleteFunc(j.Finds, func(other saved.Find) bool { return other.Pattern == older })
		insert(j, f)
		close(k.changed)
		k.changed = make(chan struct{})
	}
	k.mu.Unlock()
	k.Beam.Share(f.Pattern)
	if err := k.Save(); err != nil {
		return err
	}
	k.announce()
	return nil
}

// orphanOf shrinks by sweeps where it can, since a solver takes many times as long.
func orphanOf(ctx context.Context, rule life.Rule, claim *life.Pattern) (preimage.Orphan, error) {
	shrunk, err := beam.Shrink(ctx, rule, claim)
	if err != nil {
		return preimage.Orphan{}, err
	} else if shrunk == nil {
		return preimage.Shrink(ctx, rule, claim, preimage.Options{})
	}
	switch result, err := preimage.Check(ctx, rule, shrunk, preimage.Options{}); result.Verdict {
	case preimage.Garden:
		return preimage.Orphan{Pattern: shrunk, Minimal: true}, nil
	case preimage.HasPredecessor:
		return preimage.Orphan{}, preimage.ErrNotGarden
	default:
		return preimage.Orphan{}, err
	}
}

// insert adds a proved find, and keeps the best last.
func insert(j *journal.Journal, f saved.Find) {
	j.Finds = append(j.Finds, f)
	slices.SortStableFunc(j.Finds, func(a, b saved.Find) int {
		p, q := a.Pattern, b.Pattern
		return -cmp.Or(j.Job.Objective.Cost(p)-j.Job.Objective.Cost(q), p.Defined()-q.Defined(), p.Live()-q.Live())
	})
}

// fits checks that a pattern's defined cells lie within a job's height and template.
func fits(job beam.Job, p *life.Pattern) error {
	if p.Defined() == 0 {
		return errors.New("the pattern has no defined cell")
	}
	if p = p.Trim(life.Free); p.Height() > job.Height || p.Width() > beam.MaxWidth {
		return fmt.Errorf("a pattern of %dx%d is too large for the hunt", p.Width(), p.Height())
	}
	if job.Template == nil {
		return nil
	}
	for top := range job.Template.Height() - p.Height() + 1 {
		for left := range job.Template.Width() - p.Width() + 1 {
			if covers(job.Template.Crop(left, top, p.Width(), p.Height()), p) {
				return nil
			}
		}
	}
	return errors.New("the pattern does not fit the hunt's template")
}

// covers reports whether a shape defines every cell that a pattern of its size does.
func covers(shape, p *life.Pattern) bool {
	for y := range p.Height() {
		for x := range p.Width() {
			if p.At(x, y) != life.Free && shape.At(x, y) == life.Free {
				return false
			}
		}
	}
	return true
}

// Absorb takes in the pools and weights of another hunt of the job. Their best
// is proved first, so that they can never claim more than the finds do.
func (k *Keeper) Absorb(ctx context.Context, state []byte, worker string) error {
	other, err := beam.Unmarshal(k.Beam.Job(), state)
	if err != nil {
		return fmt.Errorf("%w: %w", ErrFalseClaim, err)
	}
	if err := k.Prove(ctx, other.Status().Best, worker); err != nil {
		return err
	}
	return k.Beam.Merge(state)
}

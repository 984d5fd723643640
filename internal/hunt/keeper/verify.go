package keeper

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"eden/hunt/saved"
	"eden/hunt/spec"
	"eden/life"
	"eden/preimage"
)

// Confirm checks all that a stored find claims.
func Confirm(ctx context.Context, job spec.Job, f saved.Find, threads int) error {
	if err := fits(job, f.Pattern); err != nil {
		return fmt.Errorf("%w: %w", ErrFalseClaim, err)
	}
	if job.Depth() > 1 && !evolves(job, f.Ancestor, f.Pattern) {
		return fmt.Errorf("%w: its %s does not evolve into it", ErrFalseClaim, preimage.Relative(job.Depth()-1))
	}
	if err := refute(ctx, job, f.Pattern, threads); err != nil || !f.Minimal {
		return err
	}
	orphan, err := pastOf(job, f.Pattern).Shrink(ctx, preimage.ShrinkOptions{Options: preimage.Options{Workers: threads}})
	if err != nil || !orphan.Minimal {
		return cmp.Or(err, ctx.Err())
	}
	for y := range f.Pattern.Height() {
		for x := range f.Pattern.Width() {
			if orphan.Pattern.At(x, y) != f.Pattern.At(x, y) {
				return fmt.Errorf("%w: it is not minimal, for it needs no cell at (%d, %d)", ErrFalseClaim, x, y)
			}
		}
	}
	return nil
}

func pastOf(job spec.Job, p *life.Pattern) preimage.Past {
	return preimage.Past{Rule: job.Rule, Target: p, Generations: job.Depth()}
}

// refute has a fresh solver show that a pattern has no ancestor as far back as a job asks.
func refute(ctx context.Context, job spec.Job, p *life.Pattern, threads int) error {
	result, err := pastOf(job, p).Check(ctx, preimage.Options{Workers: threads})
	switch result.Verdict {
	case preimage.Garden:
		return nil
	case preimage.HasPredecessor:
		return errHasAncestor(job, p)
	}
	return cmp.Or(err, ctx.Err())
}

func errHasAncestor(job spec.Job, p *life.Pattern) error {
	relative := "predecessor"
	if job.Depth() > 1 {
		relative = preimage.Relative(job.Depth())
	}
	return &falseClaim{pattern: p, fault: "has a " + relative}
}

// A falseClaim is a pattern that goes back too far, or not far enough.
type falseClaim struct {
	pattern *life.Pattern
	fault   string
	shallow bool // It does not go back far enough.
}

func (e *falseClaim) Error() string {
	return fmt.Sprintf("%v: the pattern %q %s", ErrFalseClaim, e.pattern.Rows(), e.fault)
}

func (*falseClaim) Unwrap() error { return ErrFalseClaim }

// ancestorOf finds the ancestor that a find must have, one generation short of the job's.
// It has been stepped forward. With one generation there is none.
func ancestorOf(ctx context.Context, job spec.Job, p *life.Pattern) (*life.Pattern, error) {
	if job.Depth() == 1 {
		return nil, nil
	}
	nearer := pastOf(job, p)
	nearer.Generations--
	result, err := nearer.Check(ctx, preimage.Options{})
	switch result.Verdict {
	case preimage.HasPredecessor:
		return result.Predecessor, nil
	case preimage.Garden:
		return nil, &falseClaim{pattern: p, fault: "has no " + preimage.Relative(nearer.Generations), shallow: true}
	}
	return nil, cmp.Or(err, ctx.Err())
}

// evolves steps a find's ancestor forward.
func evolves(job spec.Job, ancestor, p *life.Pattern) bool {
	for range job.Depth() - 2 {
		ancestor = job.Rule.Step(ancestor).Pad(-1)
	}
	return job.Rule.Precedes(ancestor, p)
}

// fits checks that a pattern's defined cells lie within a job's height, size and template.
func fits(job spec.Job, p *life.Pattern) error {
	if p.Defined() == 0 {
		return errors.New("the pattern has no defined cell")
	}
	p = p.Trim(life.Free)
	size := cmp.Or(job.Size, spec.MaxSize)
	if p.Height() > min(size, cmp.Or(job.Height, size)) || p.Width() > size {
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

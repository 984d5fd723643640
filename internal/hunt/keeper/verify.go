package keeper

import (
	"cmp"
	"context"
	"fmt"

	"eden/hunt/saved"
	"eden/internal/hunt/beam"
	"eden/life"
	"eden/preimage"
)

// Confirm checks all that a stored find claims.
func Confirm(ctx context.Context, job beam.Job, f saved.Find, threads int) error {
	if err := fits(job, f.Pattern); err != nil {
		return fmt.Errorf("%w: %w", ErrFalseClaim, err)
	}
	options := preimage.Options{Workers: threads}
	result, err := preimage.Check(ctx, job.Rule, f.Pattern, options)
	switch {
	case result.Verdict == preimage.HasPredecessor:
		return fmt.Errorf("%w: it has a predecessor", ErrFalseClaim)
	case result.Verdict != preimage.Garden:
		return cmp.Or(err, ctx.Err())
	case !f.Minimal:
		return nil
	}
	for y := range f.Pattern.Height() {
		for x := range f.Pattern.Width() {
			if f.Pattern.At(x, y) == life.Free {
				continue
			}
			rest := f.Pattern.Clone()
			rest.Set(x, y, life.Free)
			if result, err := preimage.Check(ctx, job.Rule, rest, options); result.Verdict == preimage.Garden {
				return fmt.Errorf("%w: it is not minimal, for it needs no cell at (%d, %d)", ErrFalseClaim, x, y)
			} else if result.Verdict != preimage.HasPredecessor {
				return cmp.Or(err, ctx.Err())
			}
		}
	}
	return nil
}

package preimage

import (
	"context"
	"errors"
	"time"

	"eden/life"
)

// firstPatience is how long Widen first spends on one margin.
const firstPatience = 2 * time.Second

// Widen tries margins from 0 up to r.Margin, or the widest that MaxCells allows,
// until one holds an ancestor. It minimises within that margin.
//
// Refuting a narrow margin can take far longer than finding an ancestor in a wide
// one, so Widen goes on after a while, and comes round again with more patience.
func (r Reversal) Widen(ctx context.Context, options ReverseOptions) (Ancestry, error) {
	return r.widen(ctx, options, firstPatience, nil)
}

// widen is to Widen as solve is to Solve.
func (r Reversal) widen(
	ctx context.Context, options ReverseOptions, patience time.Duration, aside func(time.Duration),
) (Ancestry, error) {
	for r.Margin > 0 && errors.Is(r.Validate(), ErrTooLarge) {
		r.Margin = min(r.Margin-1, MaxCells)
	}
	narrowest, widest := 0, r.Margin
	for ; ctx.Err() == nil; patience *= 4 {
		for r.Margin = narrowest; r.Margin <= widest && ctx.Err() == nil; r.Margin++ {
			var answer Ancestry
			var err error
			if narrowest == widest {
				answer, err = r.solve(ctx, options, aside)
			} else {
				answer, err = r.attempt(ctx, options, patience, aside)
			}
			if err != nil || answer.History != nil || answer.None && r.Margin == widest {
				return answer, err
			}
			if answer.None {
				narrowest = r.Margin + 1
				if options.OnNone != nil {
					options.OnNone(r.Margin)
				}
			}
		}
	}
	return Ancestry{Margin: narrowest}, nil
}

// attempt is solve, but gives up if it finds no ancestor in time.
func (r Reversal) attempt(
	ctx context.Context, options ReverseOptions, patience time.Duration, aside func(time.Duration),
) (Ancestry, error) {
	limited, giveUp := context.WithCancel(ctx)
	defer giveUp()
	timer, watched := time.AfterFunc(patience, giveUp), options
	defer timer.Stop()
	watched.OnAncestor = func(ancestor *life.Pattern) {
		timer.Stop()
		if options.OnAncestor != nil {
			options.OnAncestor(ancestor)
		}
	}
	answer, err := r.solve(limited, watched, aside)
	if err == nil && answer.History != nil && options.Minimize && !answer.Optimal && ctx.Err() == nil {
		return r.solve(ctx, options, aside) // The first ancestor came just as patience ran out.
	}
	return answer, err
}

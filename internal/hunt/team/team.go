// Package team runs a hunt on several threads, and times them.
package team

import (
	"context"

	"golang.org/x/sync/errgroup"

	"eden/internal/base/cputime"
	"eden/internal/hunt/portfolio"
)

// Run steps so many hunters until ctx ends, which is no error, or until after fails.
// It calls after at the end of each step, on that step's thread, with its cost.
func Run(
	ctx context.Context, hunt *portfolio.Hunt, threads int, seed uint64,
	after func(s portfolio.Status, coreSeconds float64) error,
) error {
	team, ctx := errgroup.WithContext(ctx)
	for thread := range threads {
		hunter := hunt.Hunter(seed, thread)
		team.Go(func() error {
			for ctx.Err() == nil {
				var err error
				seconds := cputime.Measure(func() { err = hunter.Step(ctx) })
				if err != nil && ctx.Err() == nil {
					return err
				}
				if err := after(hunt.Status(), seconds); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return team.Wait()
}

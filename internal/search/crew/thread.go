package crew

import (
	"context"
	"math/big"

	"eden/internal/base/cputime"
	"eden/internal/search/engine"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/verify/witness"
)

// A thread is a scanner, and the prover that checks its witnesses.
type thread struct {
	*engine.Scanner
	plan   *plan.Plan
	prover *witness.Prover
}

func newThread(p *plan.Plan, kernel *seam.Kernel) (*thread, error) {
	scanner, err := engine.NewScanner(p, kernel)
	if err != nil {
		return nil, err
	}
	return &thread{scanner, p, witness.NewProver(p)}, nil
}

// extend adds the next tile of a lease to its result. If ctx is done first, the result
// is unchanged.
func (t *thread) extend(ctx context.Context, lease uint64, r *plan.Result) (err error) {
	checked := len(r.Witnesses)
	err = t.Extend(ctx, r, witness.Draw(t.plan, lease, r.Range.First, r.Range.End)...)
	if err != nil || len(r.Witnesses) == checked {
		return err
	}
	// The tile is in the result now, so its witnesses must follow. They take milliseconds.
	seconds := cputime.Measure(func() {
		err = t.prover.Complete(context.WithoutCancel(ctx), t.plan, r.Witnesses[checked:])
	})
	r.Stats.Add(plan.Witnesses, new(big.Int), seconds)
	r.Seconds += seconds
	return err
}

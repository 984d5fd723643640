package crew

import (
	"context"
	"math/big"
	"runtime"

	"eden/internal/base/cputime"
	"eden/internal/search/engine"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/verify"
	"eden/internal/search/verify/witness"
)

// largeTileBits is the size of tile from which a thread does not keep the tables of a search
// beside those of a check.
const largeTileBits = 44

// A thread is what one goroutine needs to search tiles, or to check them.
type thread struct {
	plan    *plan.Plan
	scanner *engine.Scanner // nil until it is needed, like the checker
	prover  *witness.Prover // checks the scanner's witnesses
	checker *verify.TileChecker
}

// prepare makes the thread ready to check, or else to search.
func (t *thread) prepare(check bool, kernel *seam.Kernel) (err error) {
	if check && t.checker != nil || !check && t.scanner != nil {
		return nil
	}
	if t.plan.TileBits >= largeTileBits && (t.scanner != nil || t.checker != nil) {
		*t = thread{plan: t.plan}
		runtime.GC() // The new tables take the place of the old.
	}
	if check {
		t.checker = verify.NewTileChecker(t.plan)
		return nil
	}
	t.prover = witness.NewProver(t.plan)
	t.scanner, err = engine.NewScanner(t.plan, kernel)
	return err
}

// extend adds the next tile of a lease to its result. If ctx is done first, the result
// is unchanged.
func (t *thread) extend(ctx context.Context, lease uint64, r *plan.Result) (err error) {
	checked := len(r.Witnesses)
	err = t.scanner.Extend(ctx, r, witness.Draw(t.plan, lease, r.Range.First, r.Range.End)...)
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

// Package incremental is the engine named sat: the method of Hartman, Heule,
// Kwekkeboom and Noels (2013). One solver holds the clauses of a predecessor and
// keeps all that it learns. Each state is a set of assumptions, and states come
// in Gray order, so that one assumption changes at a time:
//
//	cells   a b c
//	        0 0 0   satisfiable: it has a predecessor
//	        0 0 1   the last model needs little repair
//	        0 1 1   unsatisfiable: a Garden, and the failed assumptions are its core
//
// It takes any job, and is the reference for the other engines.
package incremental

import (
	"context"
	"math/big"
	"slices"

	"eden/gray"
	"eden/internal/base/centre"
	"eden/internal/search/engine/judge"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/preimage"
	"eden/symmetry"
)

// Engine is this package's row in the table of engines.
type Engine struct{}

// Name is as users give it.
func (Engine) Name() string { return "sat" }

// Layout flips the corners most often, since the solver repairs those fastest.
// Tiles are as small as may be.
func (e Engine) Layout(job plan.Job) (*plan.Plan, error) {
	space, err := job.Space(centre.Distance(job.Template.Width(), job.Template.Height()))
	if err != nil {
		return nil, err
	}
	return plan.New(space, job.Rule, e.Name(), job.LongCut(), plan.FitTileBits(space, 0))
}

// Takes refuses nothing.
func (Engine) Takes(*plan.Plan) error { return nil }

// Suits is always true, since this is the last resort.
func (Engine) Suits(context.Context, *plan.Plan) (bool, error) { return true, nil }

// SelfTest is the same for all jobs.
func (Engine) SelfTest(*plan.Plan) plan.SelfTest {
	return plan.SelfTest{
		Width: 4, Height: 4, Group: symmetry.HalfTurn, Rule: "B3/S", TileBits: 7, Tile: 1,
		Answer: plan.Answer{Weight: 240, Gardens: 16, Sum: 3659},
	}
}

// NewScan returns a scan with a solver of its own.
func (Engine) NewScan(p *plan.Plan, _ *seam.Kernel, m *meter.Meter) plan.Scan {
	solver, size := judge.NewSolver(p, preimage.PaperEncoding, m), uint64(1)<<p.TileBits
	open := make([]uint64, (size+63)/64)
	return func(ctx context.Context, tile uint64, watched []symmetry.State) (plan.Finding, error) {
		found := plan.Finding{Weight: new(big.Int).SetUint64(p.Representatives(tile, open))}
		if p.Certify && found.Weight.Sign() > 0 {
			found.Seams = []byte{plan.OfPredecessors}
		}
		for i := range size {
			low := gray.Code(tile*size+i) & (size - 1)
			if open[low/64]>>(low%64)&1 == 0 {
				continue
			}
			state := p.First(tile).Or(symmetry.State{Lo: low})
			garden, err := solver.Solve(ctx, state)
			if err != nil {
				return plan.Finding{}, err
			}
			m.Settle(plan.Solver, 1)
			if garden != nil {
				found.Gardens = append(found.Gardens, *garden)
				continue
			}
			if slices.Contains(watched, state) {
				found.Witnesses = append(found.Witnesses, plan.Witness{State: state, Predecessor: solver.Predecessor()})
			}
			if p.Certify {
				found.Seams = plan.AppendCells(found.Seams, solver.Predecessor())
			}
		}
		m.SettleRest(plan.Images, p.TileBits)
		return found, nil
	}
}

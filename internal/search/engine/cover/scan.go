package cover

import (
	"context"
	"math/big"
	"slices"

	"eden/internal/search/engine/judge"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// NewScan returns a scan that covers each tile, and writes its certificate.
func (Engine) NewScan(p *plan.Plan, kernel *seam.Kernel, m *meter.Meter) plan.Scan {
	j := judge.New(p, kernel, m)
	cover := New(p, kernel, j.Box, func(ctx context.Context, state symmetry.State) ([]seam.Seam, *plan.Garden, error) {
		for _, known := range j.Cores {
			if state.And(known.Core) == known.State.And(known.Core) {
				m.Settle(plan.Cores, 1)
				return nil, &plan.Garden{State: state, Core: known.Core}, nil
			}
		}
		ruling, err := j.Decide(ctx, state)
		if ruling.Garden != nil {
			m.Settle(ruling.By, 1)
		}
		return ruling.Seams, ruling.Garden, err
	}, m.Step)
	return func(ctx context.Context, tile uint64, watched []symmetry.State) (plan.Finding, error) {
		weight := big.NewInt(int64(p.TileImages(tile)))
		if weight.Sign() == 0 {
			m.SettleRest(plan.Images, p.TileBits)
			return plan.Finding{Weight: weight}, nil
		}
		if err := j.SelfTest(kernelFor(kernel).selfTest, cover.top.automaton.SelfTest, cover.bottom.automaton.SelfTest); err != nil {
			return plan.Finding{}, err
		}
		m.Enter(plan.Seams)
		gardens, seams, err := cover.Tile(ctx, tile)
		if m.SettleRest(plan.Seams, p.TileBits); err != nil {
			return plan.Finding{}, err
		}
		found := plan.Finding{Weight: weight.Lsh(weight, uint(p.TileBits)), Gardens: gardens, Seams: []byte{}}
		for _, s := range seams {
			found.Seams = j.Box.AppendSeam(found.Seams, s)
		}
		for _, state := range watched {
			if i := slices.IndexFunc(seams, func(s seam.Seam) bool { return j.Box.Serves(s, state) }); i >= 0 {
				found.Witnesses = append(found.Witnesses, j.Witness(state, seams[i]))
			}
		}
		return found, nil
	}
}

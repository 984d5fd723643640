package cover

import (
	"context"
	"math/big"
	"slices"

	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// NewScan returns a scan that covers each tile, and writes its certificate.
func (Engine) NewScan(p *plan.Plan, kernel *seam.Kernel, m *meter.Meter) plan.Scan {
	return newCover(p, kernel, m).scan
}

func (c *Cover) scan(ctx context.Context, tile uint64, watched []symmetry.State) (plan.Finding, error) {
	bits := c.plan.TileBits
	weight := big.NewInt(int64(c.plan.TileImages(tile)))
	if weight.Sign() == 0 {
		c.meter.SettleRest(plan.Images, bits)
		return plan.Finding{Weight: weight}, nil
	}
	err := c.judge.SelfTest(c.grader.kernel.selfTest, c.top.automaton.SelfTest, c.bottom.automaton.SelfTest)
	if err != nil {
		return plan.Finding{}, err
	}
	c.meter.Enter(plan.Seams)
	gardens, seams, err := c.Tile(ctx, tile)
	c.meter.SettleRest(plan.Seams, bits)
	if err != nil {
		return plan.Finding{}, err
	}
	found := plan.Finding{Weight: weight.Lsh(weight, uint(bits)), Gardens: gardens, Seams: []byte{}}
	for _, s := range seams {
		found.Seams = c.box.AppendSeam(found.Seams, s)
	}
	for _, state := range watched {
		if i := slices.IndexFunc(seams, func(s seam.Seam) bool { return c.box.Serves(s, state) }); i >= 0 {
			found.Witnesses = append(found.Witnesses, c.judge.Witness(state, seams[i]))
		}
	}
	return found, nil
}

// rule decides one state, by a known core if it holds one.
func (c *Cover) rule(ctx context.Context, state symmetry.State) ([]seam.Seam, *plan.Garden, error) {
	for _, known := range c.judge.Cores {
		if state.And(known.Core) == known.State.And(known.Core) {
			c.meter.Settle(plan.Cores, 1)
			return nil, &plan.Garden{State: state, Core: known.Core}, nil
		}
	}
	ruling, err := c.judge.Decide(ctx, state)
	if ruling.Garden != nil {
		c.meter.Settle(ruling.By, 1)
	}
	return ruling.Seams, ruling.Garden, err
}

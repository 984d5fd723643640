package cover

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"eden/internal/base/centre"
	"eden/internal/search/engine/judge"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

const (
	// maxHalfBits is the most cells of a half that vary within a tile: 9x7 has 28.
	maxHalfBits = 28
	// squareHalfBits is that for SquareLayout. The bottom of 9x9 has so many.
	squareHalfBits = 29
	// smallHalfBits is that for a mirrored half, which has no bundles, and for the workers of the first
	// release. They must still take every job that they could do: any that their cover took,
	// and any of up to sievedBits. That is why 8x8 fixes both rows whole, though it would be
	// nearly twice as fast with their ends left to vary.
	smallHalfBits, sievedBits = 24, 48
	// maxWholeBits is the most free cells in a half before it is cut into pieces: 9x9 has 36.
	maxWholeBits = 36
	// maxWidth lets a seam's two rows fit one word in a certificate.
	maxWidth = 30
	// A tile costs the cover half a millisecond at least, in which the sieve
	// decides about 2^14 states.
	leastTileBits = 15
	// The cover lists Gardens one by one, and the sieve by whole cores. That
	// makes the sieve faster from about one Garden in a hundred states.
	densitySample, denseGardens = 256, 3
)

// Engine is this package's row in the table of engines.
type Engine struct{}

// Name is as users give it.
func (Engine) Name() string { return plan.ProductEngine }

// Layout cuts across any mirror, and else whichever way is cheaper. A tile is all that is
// away from the cut, or if a half is too large, a piece of that.
func (e Engine) Layout(job plan.Job) (*plan.Plan, error) {
	if job.Group == symmetry.Horizontal || job.Group == symmetry.Vertical {
		return e.layOut(job, plan.NewCut(job.Template, job.Group == symmetry.Horizontal), smallHalfBits)
	}
	if isLargeSquare(job) {
		return SquareLayout(job)
	}
	long, halfBits := job.LongCut(), smallHalfBits
	p, err := e.layOut(job, long, halfBits)
	if err != nil || p.TileBits < long.BitsAway(p.Space) && p.Bits() > sievedBits {
		halfBits = maxHalfBits
		p, err = e.layOut(job, long, halfBits)
	}
	if err == nil {
		err = e.Takes(p)
	}
	other, _ := e.layOut(job, plan.NewCut(job.Template, !long.Turned), halfBits)
	if other != nil && e.Takes(other) == nil && (err != nil || cost(other) < cost(p)) {
		p, err = other, nil
	}
	return p, err
}

// cost is about what a plan takes, in halves of height 4.
func cost(p *plan.Plan) float64 {
	tile := float64(tileCost)
	for below, bits := range []int{p.TileBits - p.BottomBits(), p.BottomBits()} {
		rows := float64(max((p.Cut.Height+below)/2-4, 0))
		tile += math.Exp2(float64(bits))*math.Pow(rowCost, rows) + tileCost*(math.Pow(8, rows)-1)
	}
	return tile * float64(p.Tiles().Len())
}

// layOut fixes in each tile the rows beside the cut, and then the cells nearest to its
// middle until the halves have at most so many bits. Those are the cells that sway a seam most.
func (e Engine) layOut(job plan.Job, cut plan.Cut, halfBits int) (*plan.Plan, error) {
	mirrored := job.Group != symmetry.None
	whole, err := job.Space(func(x, y int) int { return rank(cut, mirrored, x, y) })
	if err != nil {
		return nil, err
	}
	fixed := cut.BitsWhere(whole, func(_ bool, distance int) bool { return distance == 0 })
	along := centre.Distance(cut.Width, 1)
	for _, below := range []bool{false, true} {
		nearness := map[int]int{} // by bit
		for cell, bit := range whole.Order() {
			side, column, distance := cut.Locate(cell%job.Template.Width(), cell/job.Template.Width())
			if side == below && bit >= 0 && !fixed.Bit(bit) {
				nearness[bit] = distance<<20 + along(column, 0)
			}
		}
		if len(nearness) > maxWholeBits {
			return nil, fmt.Errorf("the cover takes halves with up to %d free cells away from the seam, "+
				"and this job's have %d", maxWholeBits, len(nearness))
		}
		// Cells that are equally near go together, so that a mirror still maps tiles to tiles.
		sorted := slices.Sorted(maps.Values(nearness))
		for bit, near := range nearness {
			if excess := len(sorted) - halfBits; excess > 0 && near <= sorted[excess-1] {
				fixed = fixed.Or(symmetry.Shifted(1, bit))
			}
		}
	}
	space, err := job.Space(func(x, y int) int {
		if _, _, distance := cut.Locate(x, y); distance > 0 && whole.Bit(x, y) >= 0 && fixed.Bit(whole.Bit(x, y)) {
			return 1
		}
		return rank(cut, mirrored, x, y)
	})
	if err != nil {
		return nil, err
	}
	return plan.New(space, job.Rule, e.Name(), cut, space.Bits()-fixed.Count())
}

// rank puts the rows beside the seam first, then the top half, then the
// bottom. The order within a half is that in which the first release is fastest, and
// is kept so that its shards merge with ours.
func rank(cut plan.Cut, mirrored bool, x, y int) int {
	below, column, distance := cut.Locate(x, y)
	if distance == 0 {
		return 0
	}
	half, rows := 1<<20, cut.Height/2
	if below {
		half, rows = 2<<20, cut.Height-rows
	}
	if mirrored {
		column = min(column, cut.Width-1-column)
	}
	place := (column+1)*(rows-1) - distance // counted from the outer corner
	if mirrored && place < seam.LaneBits {
		return half + 1<<19 - place
	}
	return half + place
}

// Takes refuses halves that are too large.
func (e Engine) Takes(p *plan.Plan) (err error) {
	limit := maxHalfBits
	if p.Group() != symmetry.None {
		limit = smallHalfBits
	} else if p.Prefixes {
		limit = squareHalfBits
	}
	if most := max(p.BottomBits(), p.TileBits-p.BottomBits()); most > limit || p.Cut.Width > maxWidth {
		err = fmt.Errorf("the cover takes halves up to %d wide with %d free cells away from the seam; "+
			"this job's are %d wide with %d",
			maxWidth, limit, p.Cut.Width, most)
	}
	return cmp.Or(seam.Fits(e.Name(), p.Cut), err)
}

// Suits decides a fixed sample of states. It is false if tiles are tiny, if so
// many are Gardens that the sieve would be faster, or if a tile might overflow.
func (Engine) Suits(ctx context.Context, p *plan.Plan) (bool, error) {
	if p.TileBits < leastTileBits {
		return false, nil
	}
	kernel, err := seam.ChooseKernel()
	if err != nil {
		return false, err
	}
	j := judge.New(p, kernel, new(meter.Meter))
	random := rand.NewPCG(1, 2)
	var gardens uint64
	for range densitySample {
		ruling, err := j.Decide(ctx, symmetry.State{Hi: random.Uint64(), Lo: random.Uint64()}.And(symmetry.LowBits(p.Bits())))
		if ruling.Garden != nil {
			gardens++
		}
		if err != nil || gardens >= denseGardens || gardens<<p.TileBits > densitySample*plan.MaxGardens {
			return false, err
		}
	}
	return true, nil
}

// SelfTest is the same for all jobs.
func (Engine) SelfTest(*plan.Plan) plan.SelfTest {
	return plan.SelfTest{
		Width: 4, Height: 4, Rule: "B2/S", TileBits: 8, Tile: 170,
		Answer: plan.Answer{Weight: 256, Gardens: 220, Sum: 14391792},
	}
}

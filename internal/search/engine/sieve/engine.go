// Package sieve is the engine that finds a seam for one state, and drops all the
// others that it serves, again and again:
//
//	tile ─▶ skip images ─▶ apply cores ─▶ any state left? ─▶ done
//	                            ▲               │ pick one
//	                            │               ▼
//	                   core ◀── Garden ◀───── judge: beams, quadrant, solver
//	                                            │ seam
//	                                            ▼
//	                                  drop the states it serves
//
// A seam is the two middle rows of a predecessor. Once they are pinned, the rows
// above and those below are separate problems, each low enough for a column
// sweep to decide, and a seam that leaves both much freedom serves most of a tile:
//
//	state       predecessor
//	            ? ? ? ? ? ?   ┐ any rows that give
//	. O O .     ? ? ? ? ? ?   ┘ the top half
//	O . . O     . O . . O .   ┐ the seam
//	O . . O     . O . . O .   ┘
//	. O O .     ? ? ? ? ? ?   ┐ any rows that give
//	            ? ? ? ? ? ?   ┘ the bottom half
//
// Where a job suits package frame, that goes first, and seldom leaves a state.
package sieve

import (
	"context"
	"slices"

	"eden/internal/base/centre"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/engine/sieve/frame"
	"eden/internal/search/plan"
	"eden/symmetry"
)

const name = "sieve"

// Engine is this package's row in the table of engines.
type Engine struct{}

// Name is as users give it.
func (Engine) Name() string { return name }

// Layout keeps the cells near the seam the same within a tile, since a seam
// must suit those.
func (Engine) Layout(job plan.Job) (*plan.Plan, error) {
	if frame.Takes(job.Template, job.Group) {
		return framedLayout(job)
	}
	cut, tileBits := job.LongCut(), bestTileBits
	// A twin seam in a box of odd height pins three rows, and needs only the middle one fixed.
	threeRows := cut.Height%2 == 1 && cut.Height <= tallHeight &&
		slices.Contains(job.Group.Transforms(), symmetry.FlipRows|symmetry.FlipColumns)
	along := centre.Distance(cut.Width, 1)
	space, err := job.Space(func(x, y int) int {
		below, column, distance := cut.Locate(x, y)
		if threeRows && !below {
			distance++
		}
		return distance<<20 + along(column, 0)
	})
	if err != nil {
		return nil, err
	}
	if cut.Height >= tallHeight {
		tileBits = tallTileBits
	}
	tileBits = min(tileBits, cut.BitsAway(space))
	if threeRows {
		middle := cut.BitsWhere(space, func(below bool, distance int) bool { return below && distance == 0 })
		tileBits = max(tileBits, min(threeRowTileBits, space.Bits()-middle.Count()))
	}
	return plan.New(space, job.Rule, name, cut, plan.FitTileBits(space, tileBits))
}

// framedLayout lays out a job for package frame. A tile fixes the legs. The corners
// have the lowest bits, the centre cell the next, and then comes the hub.
func framedLayout(job plan.Job) (*plan.Plan, error) {
	const leg, hub, middle, inCorner = 0, 1 << 20, 2 << 20, 3 << 20
	side := job.Template.Width()
	last, distance := side-1, centre.Distance(side, side)
	part := func(x, y int) int {
		x, y = min(x, last-x), min(y, last-y)
		switch {
		case max(x, y) < frame.Corner:
			return inCorner
		case 2*min(x, y) == last:
			return middle
		case min(x, y) >= frame.Corner:
			return hub
		}
		return leg
	}
	space, err := job.Space(func(x, y int) int { return part(x, y) + distance(x, y) })
	if err != nil {
		return nil, err
	}
	tileBits := 0
	for cell, bit := range space.Order() {
		if part(cell%side, cell/side) != leg {
			tileBits = max(tileBits, bit+1)
		}
	}
	return plan.New(space, job.Rule, name, job.LongCut(), tileBits)
}

// Takes refuses a box that is too large for the kernels.
func (Engine) Takes(p *plan.Plan) error { return seam.Fits(name, p.Cut) }

// Suits is always true, since the solver is never faster.
func (Engine) Suits(context.Context, *plan.Plan) (bool, error) { return true, nil }

// NewScan returns the scan of a new sieve.
func (Engine) NewScan(p *plan.Plan, kernel *seam.Kernel, m *meter.Meter) plan.Scan {
	return newSieve(p, kernel, m).scan
}

// SelfTest takes the kernels of the job's height.
func (Engine) SelfTest(p *plan.Plan) plan.SelfTest {
	const lowest = 8
	height := max(p.Cut.Height, lowest)
	known := [...]struct{ tile, weight, gardens, sum uint64 }{
		{0, 1024, 29, 23897}, {4, 512, 14, 92543}, {31, 2048, 27, 463113}, {103, 512, 11, 950940},
		{255, 2048, 18, 2372112}, {807, 512, 16, 11345205}, {2047, 2048, 18, 18887184},
	}[height-lowest]
	return plan.SelfTest{
		Width: 3, Height: height, Group: symmetry.HalfTurn, Rule: "B2/S", TileBits: 10, Tile: known.tile,
		Answer: plan.Answer{Weight: known.weight, Gardens: known.gardens, Sum: known.sum},
	}
}

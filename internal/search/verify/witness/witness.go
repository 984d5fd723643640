// Package witness checks a worker's reasons for saying that some states have predecessors. The
// worker cannot choose those states. Sampling its verdicts would show nothing, since nearly every
// state has a predecessor anyway, but a broken kernel gives the wrong reason for many.
//
//	Draw       the lease's id picks some states
//	           the engine names, for each, the cells that it relied on, such as a seam
//	Complete   plain SAT, on the worker, extends those to a predecessor, or finds a fault
//	Check      the coordinator draws again, and steps each predecessor forward
package witness

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"eden/internal/search/plan"
	"eden/symmetry"
)

const (
	perTile = 2
	// A tile with few states that stand for their images may give fewer.
	draws = 16
	// MaxPerReport is far more than the longest range can have.
	MaxPerReport = 1024
)

// Watched returns which tile of a lease, counted from its first, is the nth to be
// watched. A lease may end at any tile, so they lie ever further apart: the first, one
// of the next 7, one of the next 56, and so on.
func Watched(lease uint64, n int) uint64 {
	if n == 0 {
		return 0
	}
	from := uint64(1) << (3 * (n - 1))
	return from + rand.NewPCG(lease, uint64(n)).Uint64()%(7*from)
}

// Draw returns the states to watch in a tile of the lease that starts at first.
func Draw(p *plan.Plan, lease, first, tile uint64) (states []symmetry.State) {
	if Watched(lease, (bits.Len64(tile-first)+2)/3) != tile-first || p.Product && p.TileImages(tile) == 0 {
		return nil
	}
	random := rand.NewPCG(lease, ^tile)
	for try := 0; try < draws && len(states) < perTile; try++ {
		state := p.First(tile).Or(symmetry.State{Hi: random.Uint64(), Lo: random.Uint64()}.And(symmetry.LowBits(p.TileBits)))
		largest, _ := p.Class(plan.Garden{State: state})
		if (p.Product || largest.State == state) && !slices.Contains(states, state) {
			states = append(states, state)
		}
	}
	return states
}

// Complete fills in the predecessors of an engine's witnesses. A false one is a fault.
func (p *Prover) Complete(ctx context.Context, job *plan.Plan, witnesses []plan.Witness) error {
	for i, w := range witnesses {
		whole, err := p.Predecessor(ctx, job.Pattern(w.State), w.Predecessor)
		if err != nil {
			return err
		} else if whole == nil {
			return plan.Faultf("a witness is false: no predecessor of %q has the cells %q",
				job.Pattern(w.State).Rows(), w.Predecessor.Rows())
		}
		witnesses[i].Predecessor = whole
	}
	return nil
}

// Check returns a fault unless every witness of a result is true, and every state that
// its lease draws has one or is listed as a Garden.
func Check(p *plan.Plan, lease uint64, r *plan.Result) error {
	for _, w := range r.Witnesses {
		if w.Predecessor == nil || !p.Rule.Precedes(w.Predecessor, p.Pattern(w.State)) {
			return plan.Faultf("its witness for %q does not evolve into that", p.Pattern(w.State).Rows())
		}
	}
	const most = 22 // A job has at most 2^62 tiles.
	for n := 0; n < most && Watched(lease, n) < r.Range.Len(); n++ {
		for _, state := range Draw(p, lease, r.Range.First, r.Range.First+Watched(lease, n)) {
			if !slices.ContainsFunc(r.Witnesses, func(w plan.Witness) bool { return w.State == state }) &&
				!slices.ContainsFunc(r.Gardens, func(g plan.Garden) bool { return g.State == state }) {
				return plan.Faultf("it cleared %q, and has no witness for that", p.Pattern(state).Rows())
			}
		}
	}
	return nil
}

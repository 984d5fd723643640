package verify

import (
	"context"
	"slices"

	"eden/internal/search/plan"
	"eden/symmetry"
)

// A Leftover is the states of a tile that a certificate leaves uncovered. If the certificate
// is sound, they are the tile's Gardens. Whoever derives it gets the same.
type Leftover struct {
	// States has the low bits of each, in ascending order.
	States []uint64
	// Partial says that there may be more: they are too many, or the certificate cannot be read.
	Partial bool
}

// Equal reports whether two leftovers are the same.
func (l Leftover) Equal(other Leftover) bool {
	return l.Partial == other.Partial && slices.Equal(l.States, other.States)
}

// Leftover derives that of a certificate, and names at most so many states. Its only error is ctx's.
func (c *TileChecker) Leftover(ctx context.Context, tile uint64, certificate []byte, limit int) (Leftover, error) {
	states, err := c.screen(ctx, tile, certificate)
	partial := len(states) > 0
	if err == nil && !partial {
		states, err = c.Uncovered(ctx, tile, certificate, limit)
	}
	if err != nil {
		return Leftover{Partial: true}, ctx.Err()
	}
	slices.Sort(states)
	return Leftover{States: states[:min(len(states), limit)], Partial: partial || len(states) > limit}, ctx.Err()
}

// Leaves returns those of some states, given by their low bits, that a tile must decide and
// a certificate does not cover. That takes little time or memory, unlike finding such states.
func (c *TileChecker) Leaves(ctx context.Context, tile uint64, certificate []byte, lows []uint64) ([]uint64, error) {
	p := c.plan
	lows = slices.DeleteFunc(slices.Clone(lows), func(low uint64) bool {
		state := p.First(tile).Or(symmetry.State{Lo: low})
		largest, _ := p.Class(plan.Garden{State: state})
		return low&^symmetry.LowBits(p.TileBits).Lo != 0 || !p.Product && largest.State != state
	})
	left, err := c.unserved(ctx, tile, certificate, slices.Clone(lows))
	if err != nil { // What cannot be read covers nothing.
		left = lows
	}
	return left, ctx.Err()
}

// WithholdLast returns a certificate without its last seam or predecessor, if it has any.
func WithholdLast(p *plan.Plan, certificate []byte) []byte {
	header, item := 0, p.SeamBytes()
	if !p.Product {
		header = 1
	}
	if header < len(certificate) && !p.Product && certificate[0] == plan.OfPredecessors {
		item = p.PredecessorBytes()
	}
	if len(certificate) < header+item {
		return certificate
	}
	return certificate[:len(certificate)-item]
}

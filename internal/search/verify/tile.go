package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"eden/internal/search/plan"
	"eden/internal/search/verify/certify"
	"eden/life"
	"eden/symmetry"
)

// tilePattern returns the cells that a tile fixes; those that vary are free.
func tilePattern(p *plan.Plan, tile uint64) *life.Pattern {
	return p.Part(p.First(tile), symmetry.LowBits(p.Bits()).AndNot(symmetry.LowBits(p.TileBits)))
}

// A TileChecker reads the certificates of one plan. It is for one goroutine.
type TileChecker struct {
	plan    *plan.Plan
	checker certify.Checker
	prover  gardenProver
}

// NewTileChecker returns one for a plan that keeps certificates.
func NewTileChecker(p *plan.Plan) *TileChecker {
	return &TileChecker{plan: p, prover: gardenProver{plan: p}}
}

// Check derives the result of one tile again, with no store. The Gardens may be those of a
// whole range, as a worker reports them: it proves those that the tile finds, and shows by the
// certificate that the tile has no others. If that fails, the error matches ErrMismatch.
// The certificate is nil if the tile has none.
func (c *TileChecker) Check(ctx context.Context, tile uint64, certificate []byte, gardens []plan.Garden) error {
	p := c.plan
	if !p.Certified() || !p.Tiles().Contains(tile) {
		return fmt.Errorf("the job keeps no certificate for tile %d", tile)
	}
	classes := map[symmetry.State]bool{}
	for _, g := range gardens {
		if g.State.AndNot(symmetry.LowBits(p.Bits())) != (symmetry.State{}) {
			return mismatchf("tile %d: a Garden is not a state of the job", tile)
		}
		largest, _ := p.Class(g)
		if p.TileOf(g.State) != tile && !slices.Contains(p.Finders(largest.State), tile) {
			continue
		}
		if err := c.prover.prove(ctx, g.State, p.Part(g.State, g.Core)); err != nil {
			return fmt.Errorf("tile %d: %w", tile, err)
		}
		classes[largest.State] = true
	}
	if p.Product && p.TileImages(tile) == 0 { // Another tile stands for it.
		return ctx.Err()
	}
	most := uint64(len(classes) * len(p.Breakers()))
	return c.CheckCovered(ctx, tile, certificate, most, func(state symmetry.State) (bool, error) {
		largest, _ := p.Class(plan.Garden{State: state})
		return classes[largest.State], nil
	})
}

// CheckCovered returns a mismatch unless every state that a certificate leaves uncovered is
// listed as a Garden. At most so many states are listed.
func (c *TileChecker) CheckCovered(
	ctx context.Context, tile uint64, certificate []byte, most uint64, listed func(symmetry.State) (bool, error),
) error {
	judge := func(uncovered []uint64, err error) error {
		if err != nil {
			return cmp.Or(ctx.Err(), mismatchf("tile %d: %w", tile, err))
		}
		for _, low := range uncovered {
			state := c.plan.First(tile).Or(symmetry.State{Lo: low})
			isGarden, err := listed(state)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if !isGarden {
				return Uncovered(c.plan, tile, low)
			}
		}
		return nil
	}
	if err := judge(c.screen(ctx, tile, certificate)); err != nil {
		return err
	}
	return judge(c.Uncovered(ctx, tile, certificate, int(min(most, plan.MaxGardens))+1))
}

// Uncovered returns the mismatch of a state, given by its low bits, that is neither covered nor listed.
func Uncovered(p *plan.Plan, tile, low uint64) error {
	return mismatchf("tile %d: its certificate does not cover %q, and it is not a listed Garden",
		tile, p.Pattern(p.First(tile).Or(symmetry.State{Lo: low})).Rows())
}

// A large tile of the cover is screened by a sample of its states.
const screenedBits, screenStates = 40, 1 << 14

// screen returns some of the states that Uncovered would. That takes memory for each half that
// few seams serve, which is gigabytes if a certificate is empty, cut short or another tile's.
// Such a certificate leaves so many states uncovered that a sample meets one.
func (c *TileChecker) screen(ctx context.Context, tile uint64, certificate []byte) ([]uint64, error) {
	if !c.plan.Product || c.plan.TileBits < screenedBits {
		return nil, nil
	}
	random := rand.New(rand.NewPCG(tile, 0))
	states := make([]uint64, screenStates)
	for i := range states {
		states[i] = random.Uint64() & symmetry.LowBits(c.plan.TileBits).Lo
	}
	const seamsAtOnce = 4 // The first few serve the whole sample, as a rule.
	cells := c.certifyTile(tile)
	for seams := range slices.Chunk(certificate, seamsAtOnce*c.plan.SeamBytes()) {
		var err error
		if states, err = c.checker.Unserved(ctx, cells, seams, states); len(states) == 0 {
			return nil, err
		}
	}
	return states, nil
}

// Uncovered returns the low bits of the states that a tile must decide, and that its
// certificate does not show to have a predecessor. For the cover, more than limit is an error.
func (c *TileChecker) Uncovered(ctx context.Context, tile uint64, certificate []byte, limit int) ([]uint64, error) {
	p := c.plan
	if p.Product {
		return c.checker.Uncovered(ctx, c.certifyTile(tile), certificate, limit)
	}
	return c.unserved(ctx, tile, certificate, c.largestImages(tile))
}

// unserved returns those of some states, by their low bits, that a certificate does not cover.
func (c *TileChecker) unserved(
	ctx context.Context, tile uint64, certificate []byte, states []uint64,
) ([]uint64, error) {
	p := c.plan
	switch {
	case p.Product:
		return c.checker.Unserved(ctx, c.certifyTile(tile), certificate, states)
	case len(certificate) == 0:
		return states, nil
	case certificate[0] == plan.OfSeams:
		return c.checker.Unserved(ctx, c.certifyTile(tile), certificate[1:], states)
	case certificate[0] != plan.OfPredecessors || (len(certificate)-1)%p.PredecessorBytes() != 0:
		return nil, errors.New("the certificate holds neither seams nor predecessors")
	}
	children := map[uint64]bool{}
	for encoded := range slices.Chunk(certificate[1:], p.PredecessorBytes()) {
		parent := p.ReadPredecessor(encoded)
		child, low := p.Rule.Step(parent), uint64(0)
		for cell, bit := range p.Order() {
			if bit >= 0 && bit < p.TileBits {
				low |= uint64(child.At(cell%p.Template().Width()+1, cell/p.Template().Width()+1)) << bit
			}
		}
		children[low] = children[low] || p.Rule.Precedes(parent, p.Pattern(p.First(tile).Or(symmetry.State{Lo: low})))
	}
	return slices.DeleteFunc(states, func(low uint64) bool { return children[low] }), nil
}

// largestImages lists, by the definition, the states of a tile that stand for their
// images. An image of a union of bits is the union of their images.
func (c *TileChecker) largestImages(tile uint64) []uint64 {
	size, breakers := uint64(1)<<c.plan.TileBits, c.plan.Breakers()
	run := min(size, 256)
	ofLow, ofHigh := make([][256]symmetry.State, len(breakers)), make([]symmetry.State, len(breakers))
	for i, b := range breakers {
		for low := range run {
			ofLow[i][low] = b.Apply(symmetry.State{Lo: low})
		}
	}
	states := make([]uint64, 0, size)
	for high := uint64(0); high < size; high += run {
		first := c.plan.First(tile).Or(symmetry.State{Lo: high})
		for i, b := range breakers {
			ofHigh[i] = b.Apply(first)
		}
		for low := range run {
			state, i := first.Or(symmetry.State{Lo: low}), 0
			for i < len(breakers) && !state.Less(ofHigh[i].Or(ofLow[i][low])) {
				i++
			}
			if i == len(breakers) {
				states = append(states, high|low)
			}
		}
	}
	return states
}

// certifyTile writes a tile with its seam level, and its low bits as the variables.
func (c *TileChecker) certifyTile(tile uint64) certify.Tile {
	cut, fixed := c.plan.Cut, tilePattern(c.plan, tile)
	cells := [...]certify.Cell{life.Dead: certify.Dead, life.Alive: certify.Live, life.Free: certify.Free}
	rows := make([][]certify.Cell, cut.Height)
	for row := range rows {
		for column := range cut.Width {
			x, y := cut.Turn(column, row)
			cell := cells[fixed.At(x, y)]
			if bit := c.plan.Bit(x, y); bit >= 0 && bit < c.plan.TileBits {
				cell = certify.Cell(bit)
			}
			rows[row] = append(rows[row], cell)
		}
	}
	return certify.Tile{Rule: c.plan.Rule, Rows: rows}
}

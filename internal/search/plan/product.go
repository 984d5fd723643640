package plan

import (
	"errors"
	"fmt"

	"eden/symmetry"
)

// halfBits returns the bits of a tile that show in one half.
func (p *Plan) halfBits(below bool) symmetry.State {
	return p.Cut.BitsWhere(p.Space, func(side bool, _ int) bool { return side == below }).And(symmetry.LowBits(p.TileBits))
}

// BottomBits counts the bits of a product's tile that belong to the bottom half.
// They are the lowest; the others belong to the top.
func (p *Plan) BottomBits() int { return p.halfBits(true).Count() }

func (p *Plan) checkProduct() error {
	if g := p.Group(); g != symmetry.None && g != symmetry.Horizontal && g != symmetry.Vertical {
		return fmt.Errorf("the cover takes symmetry none, h or v, not %s", g)
	}
	bottom := p.BottomBits()
	if p.halfBits(true) != symmetry.LowBits(bottom) || p.halfBits(false).Count()+bottom != p.TileBits {
		return errors.New("the cover needs halves that share no bit")
	}
	return nil
}

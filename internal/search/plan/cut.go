package plan

import "eden/symmetry"

// A Cut says where the seam runs through a box: between its middle rows, or,
// if the box is Turned, between its middle columns. Width and Height are those
// of the box after turning.
type Cut struct {
	Width, Height int
	Turned        bool
}

// NewCut returns the cut of a template's box.
func NewCut(t symmetry.Template, turned bool) Cut {
	if turned {
		return Cut{t.Height(), t.Width(), true}
	}
	return Cut{t.Width(), t.Height(), false}
}

// Turn takes a cell from the template's coordinates to the cut's, or back.
func (c Cut) Turn(x, y int) (int, int) {
	if c.Turned {
		return y, x
	}
	return x, y
}

// Locate says where a cell of the template lies: in which half and column, and
// how many rows away from the seam. The top half is the lower if they differ.
func (c Cut) Locate(x, y int) (below bool, column, distance int) {
	x, y = c.Turn(x, y)
	if y < c.Height/2 {
		return false, x, c.Height/2 - 1 - y
	}
	return true, x, y - c.Height/2
}

// BitsWhere returns the bits of a space that have a cell for which the test holds.
func (c Cut) BitsWhere(space *symmetry.Space, test func(below bool, distance int) bool) (bits symmetry.State) {
	for cell, bit := range space.Order() {
		below, _, distance := c.Locate(cell%space.Template().Width(), cell/space.Template().Width())
		if bit >= 0 && test(below, distance) {
			bits = bits.Or(symmetry.Shifted(1, bit))
		}
	}
	return bits
}

// BitsAway counts the bits of a space that have no cell beside the cut.
func (c Cut) BitsAway(space *symmetry.Space) int {
	return space.Bits() - c.BitsWhere(space, func(_ bool, distance int) bool { return distance == 0 }).Count()
}

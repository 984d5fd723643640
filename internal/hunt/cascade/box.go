package cascade

import (
	"cmp"
	"image"
	"slices"

	"eden/life"
	"eden/symmetry"
)

// A box is a square that is cut into orbits: the sets of cells that its eight
// symmetries exchange. They are listed from the centre outwards.
type box struct {
	side   int
	orbits [][]image.Point
}

// A figure is a pattern that has all eight symmetries. It gives the state of each orbit of a box.
type figure []life.Cell

// defined and free list the orbits that are so, the innermost first.
func (f figure) defined() []int { return f.orbits(false) }
func (f figure) free() []int    { return f.orbits(true) }

func (f figure) orbits(free bool) (orbits []int) {
	for i, state := range f {
		if (state == life.Free) == free {
			orbits = append(orbits, i)
		}
	}
	return orbits
}

func newBox(side int) *box {
	b := &box{side: side}
	for y := range (side + 1) / 2 {
		for x := range y + 1 {
			b.orbits = append(b.orbits, orbitOf(image.Pt(x, y), side, symmetry.Full))
		}
	}
	slices.SortStableFunc(b.orbits, func(p, q []image.Point) int {
		return cmp.Compare(b.distance(p[0]), b.distance(q[0]))
	})
	return b
}

// orbitOf lists the images of a cell under a group, the cell itself first.
func orbitOf(cell image.Point, side int, group symmetry.Group) (orbit []image.Point) {
	for _, t := range group.Transforms() {
		if p := image.Pt(t.Cell(cell.X, cell.Y, side, side)); !slices.Contains(orbit, p) {
			orbit = append(orbit, p)
		}
	}
	return orbit
}

// distance grows with a cell's distance from the centre.
func (b *box) distance(cell image.Point) int {
	x, y := 2*cell.X+1-b.side, 2*cell.Y+1-b.side
	return x*x + y*y
}

// pattern spells a figure out, cell by cell.
func (b *box) pattern(f figure) *life.Pattern {
	p := life.NewPattern(b.side, b.side)
	for i, orbit := range b.orbits {
		for _, cell := range orbit {
			p.Set(cell.X, cell.Y, f[i])
		}
	}
	return p
}

// figure lays a pattern in the middle of the box, and gives each orbit the state of
// its first defined cell. So a figure that has had single cells freed comes back whole.
func (b *box) figure(p *life.Pattern) figure {
	bounds := image.Rect(0, 0, p.Width(), p.Height())
	offset := image.Pt(b.side-p.Width(), b.side-p.Height()).Div(2)
	f := slices.Repeat(figure{life.Free}, len(b.orbits))
	for i, orbit := range b.orbits {
		for _, cell := range orbit {
			if at := cell.Sub(offset); f[i] == life.Free && at.In(bounds) {
				f[i] = p.At(at.X, at.Y)
			}
		}
	}
	return f
}

// count returns how many cells of a figure are in a state.
func (b *box) count(f figure, state life.Cell) (n int) {
	for i, orbit := range b.orbits {
		if f[i] == state {
			n += len(orbit)
		}
	}
	return n
}

// sideOf is the side of the least square that holds a pattern.
func sideOf(p *life.Pattern) int { return max(p.Width(), p.Height()) }

// closure returns the least pattern with all eight symmetries that holds a given one in its
// middle, or nil if the images of that one disagree.
func closure(p *life.Pattern) *life.Pattern {
	b := newBox(sideOf(p))
	whole := b.pattern(b.figure(p))
	middle := whole.Crop((b.side-p.Width())/2, (b.side-p.Height())/2, p.Width(), p.Height())
	for y := range p.Height() {
		for x := range p.Width() {
			if p.At(x, y) != life.Free && p.At(x, y) != middle.At(x, y) {
				return nil
			}
		}
	}
	return whole
}

// Holds reports whether a pattern is part of one that has all eight symmetries.
func Holds(p *life.Pattern) bool { return closure(p) != nil }

// split returns the box with each cell as an orbit of its own, in the same order.
func (b *box) split() *box {
	cells := &box{side: b.side}
	for _, cell := range slices.Concat(b.orbits...) {
		cells.orbits = append(cells.orbits, []image.Point{cell})
	}
	return cells
}

// opposite turns a dead cell into a live one, and a live one into a dead one.
func opposite(state life.Cell) life.Cell {
	if state == life.Alive {
		return life.Dead
	}
	return life.Alive
}

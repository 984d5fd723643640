package life

// Step returns the next generation of p's box, taking free cells and all cells
// outside the box as dead. Pad p first to follow a pattern that grows.
func (r Rule) Step(p *Pattern) *Pattern {
	p = p.orEmpty()
	next := NewPattern(p.width, p.height)
	for y := range p.height {
		block := 0
		for x := -1; x < p.width; x++ {
			block >>= 3 // It is held column by column, and slides right.
			for i := range 3 {
				if p.At(x+1, y+i-1) == Alive {
					block |= 0o100 << i
				}
			}
			if x >= 0 && r.Cell(block) {
				next.Set(x, y, Alive)
			}
		}
	}
	return next
}

// Precedes reports whether predecessor, which spans target's box and one ring
// more, evolves in one step into every defined cell of target.
func (r Rule) Precedes(predecessor, target *Pattern) bool {
	target = target.orEmpty()
	if predecessor.Width() != target.width+2 || predecessor.Height() != target.height+2 {
		return false
	}
	next := r.Step(predecessor)
	for i, want := range target.cells {
		if want != Free && next.At(i%target.width+1, i/target.width+1) != want {
			return false
		}
	}
	return true
}

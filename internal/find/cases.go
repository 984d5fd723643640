package find

import (
	"image"
	"slices"

	"eden/internal/sat"
	"eden/symmetry"
)

// This file breaks the symmetries of oscillators and spaceships.
//
// Every answer has marked cells: those of an oscillator that change, or those
// that a spaceship passes through. The box's symmetries sort its cells into
// orbits. Some orbit is the first to hold a marked cell, and the answer can be
// turned so that this cell is the first of the orbit: the anchor. That gives a
// case for each anchor, in which all earlier orbits are unmarked. An oscillator
// can also start at any phase, so each way for its anchor to blink need be tried
// in one rotation only.

// maxSpelledPeriod is the longest period for which each way to blink is a case
// of its own. There are about 2^P/P ways.
const maxSpelledPeriod = 8

// An anchored case is a part of the search, with the cell where it should begin.
type anchored struct {
	anchor image.Point
	assume []sat.Lit
}

// divide returns the cases.
func (m *Model) divide() (cases []anchored) {
	view, symmetries, f := m.view(), m.symmetries(), m.space.Formula
	cells := m.cells()
	slices.SortFunc(cells, func(a, b image.Point) int { return rowMajor(m.image(view, a), m.image(view, b)) })
	seen, unmarked := map[image.Point]bool{}, sat.True // unmarked: so are all the cells seen
	for _, anchor := range cells {
		if m.image(view, anchor).Y > 0 && m.slidesForward(view) {
			break
		}
		if seen[anchor] {
			continue
		}
		marked := m.marked(anchor)
		if marked != sat.False {
			for _, start := range m.starts(anchor) {
				cases = append(cases, anchored{anchor, append(start, marked, unmarked)})
			}
		}
		next := f.NewVar()
		f.Add(-next, unmarked)
		f.Add(-next, -marked)
		seen[anchor], unmarked = true, next
		for _, t := range symmetries {
			if c := m.image(t, anchor); !seen[c] {
				seen[c] = true
				f.Add(-next, -m.marked(c))
			}
		}
	}
	return cases
}

func rowMajor(a, b image.Point) int {
	if a.Y != b.Y {
		return a.Y - b.Y
	}
	return a.X - b.X
}

// marked returns a literal for "the cell is marked". If the period has several
// divisors, an oscillator's cell must change enough to rule out the first.
func (m *Model) marked(c image.Point) sat.Lit {
	if m.Kind == Spaceship {
		return m.any(m.history(c, m.Period+1))
	}
	return m.changes(c, shorterPeriods(m.Period)[0])
}

// starts lists assumptions about a marked cell's phases, of which one can be
// made to hold by starting the pattern later.
func (m *Model) starts(anchor image.Point) (starts [][]sat.Lit) {
	if m.Kind != Oscillator || !m.phasesAlike() {
		return [][]sat.Lit{nil}
	}
	history, lag := m.history(anchor, m.Period), shorterPeriods(m.Period)[0]
	if m.Period > maxSpelledPeriod {
		return [][]sat.Lit{{-history[0], history[lag]}}
	}
	rotate := func(word, by int) int { return (word<<by | word>>(m.Period-by)) & (1<<m.Period - 1) }
	for word := range 1 << m.Period {
		least := word
		for by := range m.Period {
			least = min(least, rotate(word, by))
		}
		if word == least && word != rotate(word, lag) {
			start := make([]sat.Lit, m.Period)
			for t, l := range history {
				start[t] = l.If(word>>t&1 != 0)
			}
			starts = append(starts, start)
		}
	}
	return starts
}

// phasesAlike reports whether the template asks the same of every phase.
func (p *Problem) phasesAlike() bool {
	return !slices.ContainsFunc(p.cells(), func(c image.Point) bool {
		mark := p.Template.At(c.X, c.Y)
		return mark == symmetry.FixedLive || mark == symmetry.FixedDead
	})
}

// slidesForward reports whether any answer is a spaceship that can be moved up
// to the top row of the view.
func (p *Problem) slidesForward(view symmetry.Transform) bool {
	up := turn(view&symmetry.Transpose, image.Pt(0, 1)) // or down
	return p.Kind == Spaceship && p.Template.IsBox() &&
		!slices.ContainsFunc(p.Symmetry.Transforms(), func(t symmetry.Transform) bool { return turn(t, up) != up })
}

// turn applies a transform to a direction.
func turn(t symmetry.Transform, direction image.Point) image.Point {
	return image.Pt(t.Cell(direction.X, direction.Y, 1, 1))
}

// view returns the transform under which the search runs from the top left. It
// shows a spaceship flying up, and if need be left; and otherwise the box with
// the short side of its independent part across.
func (p *Problem) view() symmetry.Transform {
	if p.Kind == Spaceship {
		for _, t := range symmetry.Full.Transforms() {
			if move := turn(t, image.Pt(p.DX, p.DY)); move.Y <= move.X && move.X <= 0 {
				return t
			}
		}
	}
	width, height := p.Template.Width(), p.Template.Height()
	switch p.Symmetry {
	case symmetry.Horizontal:
		height = (height + 1) / 2
	case symmetry.Vertical:
		width = (width + 1) / 2
	}
	if width > height {
		return symmetry.Transpose
	}
	return 0
}

// symmetries lists the transforms that take every answer to another as good.
func (p *Problem) symmetries() []symmetry.Transform {
	group, move := p.Symmetry.Transforms(), image.Pt(p.DX, p.DY)
	probe := image.Pt(1, 2) // No two transforms turn it alike.
	return slices.DeleteFunc(symmetry.Full.Transforms(), func(t symmetry.Transform) bool {
		// The image of a pattern with the group's symmetry must have it too.
		for _, g := range group {
			conjugate := func(h symmetry.Transform) bool { return turn(h, turn(t, probe)) == turn(t, turn(g, probe)) }
			if !slices.ContainsFunc(group, conjugate) {
				return true
			}
		}
		return !p.Template.Keeps(t) || turn(t, move) != move
	})
}

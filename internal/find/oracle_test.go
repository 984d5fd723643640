package find

import (
	"image"
	"math/bits"

	"eden/life"
	"eden/symmetry"
)

// This file is the tests' oracle. It tries every pattern, and shares no code
// with the searches or with check.go.

// rows is a pattern as one bit to a cell, with two dead rings around the box.
type rows [16]uint16

const rings = 2

func (r *rows) set(x, y int) { r[y+rings] |= 1 << (x + rings) }

func (r *rows) live() (n int) {
	for _, row := range r {
		n += bits.OnesCount16(row)
	}
	return n
}

// nextRow returns the next state of the middle of three rows.
func nextRow(rule life.Rule, above, row, below uint16) (next uint16) {
	for x := 1; (above|row|below)>>(x-1) != 0; x++ {
		if rule.Cell(int(above>>(x-1)&7 | row>>(x-1)&7<<3 | below>>(x-1)&7<<6)) {
			next |= 1 << x
		}
	}
	return next
}

// step returns the next generation, unless a cell is born outside the shape.
func (r *rows) step(rule life.Rule, shape *rows) (next rows, inside bool) {
	for y := 1; y < len(r)-1; y++ {
		next[y] = nextRow(rule, r[y-1], r[y], r[y+1])
		if next[y]&^shape[y] != 0 {
			return next, false
		}
	}
	return next, true
}

// cornered returns a pattern moved to the top left, and where it was.
func (r *rows) cornered() (moved rows, corner image.Point) {
	var columns uint16
	for y, row := range r {
		columns |= row
		if columns == 0 {
			corner.Y = y + 1
		}
	}
	corner.X = bits.TrailingZeros16(columns)
	for y, row := range r[corner.Y:] {
		moved[y] = row >> corner.X
	}
	return moved, corner
}

// A question is a problem without its box, symmetry and rule.
type question struct {
	kind           Kind
	period, dx, dy int
	objective      Objective
}

// tryAll returns the best value for each question, up to some period, that has
// an answer.
func tryAll(template symmetry.Template, group symmetry.Group, rule life.Rule, maxPeriod int) map[question]int {
	var shape, fixed rows
	var orbits []rows
	seen := map[rows]bool{}
	for y := range template.Height() {
		for x := range template.Width() {
			var orbit rows
			for _, t := range group.Transforms() {
				orbit.set(t.Cell(x, y, template.Width(), template.Height()))
			}
			switch mark := template.At(x, y); {
			case mark == symmetry.Outside:
				continue
			case mark == symmetry.FixedLive:
				fixed.set(x, y)
			case mark == symmetry.Open && !seen[orbit]:
				seen[orbit], orbits = true, append(orbits, orbit)
			}
			shape.set(x, y)
		}
	}
	best := answers{}
	for i, first := uint(1), fixed; ; i++ {
		best.follow(first, rule, &shape, maxPeriod)
		if i == 1<<len(orbits) {
			return best
		}
		for y, row := range orbits[bits.TrailingZeros(i)] {
			first[y] ^= row
		}
	}
}

type answers map[question]int

func (a answers) note(q question, value int, maximize bool) {
	if old, known := a[q]; !known || (value > old) == maximize {
		a[q] = value
	}
}

// follow runs one pattern, and notes the questions that it answers.
func (a answers) follow(first rows, rule life.Rule, shape *rows, maxPeriod int) {
	var rotor rows
	outline, corner := first.cornered()
	smallest, total := first.live(), 0
	for period, phase := 1, first; period <= maxPeriod && smallest > 0; period++ {
		var inside bool
		phase, inside = phase.step(rule, shape)
		if !inside {
			return
		}
		smallest, total = min(smallest, phase.live()), total+phase.live()
		for y := range rotor {
			rotor[y] |= phase[y] ^ first[y]
		}
		switch now, place := phase.cornered(); {
		case now != outline:
		case place != corner:
			a.note(question{
				kind: Spaceship, period: period, dx: place.X - corner.X, dy: place.Y - corner.Y,
			}, first.live(), false)
		case period == 1:
			a.note(question{kind: StillLife}, total, true)
			return
		default:
			a.note(question{kind: Oscillator, period: period, objective: MinPopulation}, smallest, false)
			a.note(question{kind: Oscillator, period: period, objective: MaxPopulation}, total, true)
			a.note(question{kind: Oscillator, period: period, objective: MaxChange}, rotor.live(), true)
			return
		}
	}
}

// densestByRows returns the most cells in a still life, by keeping the best count
// for every pair of last two rows.
func densestByRows(rule life.Rule, width, height int) int {
	counts := map[[2]uint16]int{{}: 0}
	for y := range height + rings {
		choices, next := 1<<width, map[[2]uint16]int{}
		if y >= height {
			choices = 1
		}
		for pair, count := range counts {
			for choice := range uint16(choices) {
				if row := choice << rings; nextRow(rule, pair[0], pair[1], row) == pair[1] {
					key := [2]uint16{pair[1], row}
					next[key] = max(next[key], count+bits.OnesCount16(row))
				}
			}
		}
		counts = next
	}
	return counts[[2]uint16{}]
}

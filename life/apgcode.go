package life

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"strings"

	"eden/life/internal/format"
)

// The limits of the search for a pattern's period.
const maxApgcodePeriod, maxApgcodeSide = 1000, 128

// Apgcode returns the name that Catagolue gives a still life, an oscillator or
// a spaceship, such as xq4_153 for the glider. In a rule other than Life, the
// rule follows as it does in Catagolue's addresses: xs4_33/b36s23.
func (f *File) Apgcode() (string, error) {
	f = f.orEmpty()
	switch {
	case f.Pattern.count(Free) > 0:
		return "", errors.New("an apgcode cannot hold free cells")
	case f.Grid != "" || f.Rule.Cell(0):
		return "", errors.New("apgcodes are for rules on the infinite plane, without B0")
	}
	phases, moves, err := f.Rule.cycle(f.Pattern.Trim(Dead))
	if err != nil {
		return "", fmt.Errorf("only still lifes, oscillators and spaceships have apgcodes, and %w", err)
	}
	code := fmt.Sprintf("xp%d_", len(phases))
	if moves {
		code = fmt.Sprintf("xq%d_", len(phases))
	} else if len(phases) == 1 {
		code = fmt.Sprintf("xs%d_", phases[0].Live())
	}
	code += leastWechsler(phases)
	if f.Rule != Conway {
		code += "/" + strings.ToLower(strings.ReplaceAll(f.Rule.String(), "/", ""))
	}
	return code, nil
}

// cycle steps a trimmed pattern until its shape comes back, and returns the phases, trimmed.
func (r Rule) cycle(start *Pattern) (phases []*Pattern, moves bool, err error) {
	var moved image.Point
	for p := start; len(phases) < maxApgcodePeriod; {
		if max(p.width, p.height) > maxApgcodeSide {
			return nil, false, fmt.Errorf("this pattern outgrows the limit of %dx%[1]d in generation %d",
				maxApgcodeSide, len(phases))
		}
		phases = append(phases, p)
		next := r.Step(p.Pad(1))
		bounds := next.bounds(Dead)
		p = next.Trim(Dead)
		moved = moved.Add(bounds.Min).Sub(image.Pt(1, 1))
		if p.Equal(start) {
			return phases, !bounds.Empty() && moved != image.Point{}, nil
		}
	}
	return nil, false, fmt.Errorf("this pattern does not come back within %d generations", maxApgcodePeriod)
}

// leastWechsler picks, from all phases in all eight orientations, the shortest
// code, and of those the first in the alphabet.
func leastWechsler(phases []*Pattern) string {
	best := ""
	for _, p := range phases {
		for turn := range 8 {
			flipX, flipY, transpose := turn&1 != 0, turn&2 != 0, turn&4 != 0
			width, height := p.width, p.height
			if transpose {
				width, height = height, width
			}
			code := format.Wechsler(width, height, func(x, y int) bool {
				if transpose {
					x, y = y, x
				}
				if flipX {
					x = p.width - 1 - x
				}
				if flipY {
					y = p.height - 1 - y
				}
				return p.At(x, y) == Alive
			})
			if best == "" || len(code) < len(best) || len(code) == len(best) && code < best {
				best = code
			}
		}
	}
	return cmp.Or(best, "0")
}

// Package symmetry describes what a search enumerates. A Group names the
// rotations and reflections that a pattern must keep. A Space numbers the
// patterns of a box that keep them, and knows which of those are images of
// each other, so that a search need decide only one of each class.
package symmetry

import (
	"fmt"
	"slices"
	"strings"

	"eden/life"
)

// A Transform is one of the eight rotations and reflections of a box: any
// choice of the two mirrors, followed or not by transposing.
type Transform uint8

// The transforms that make all the others when ORed together.
const (
	FlipRows    Transform = 1 << iota // swap top and bottom
	FlipColumns                       // swap left and right
	Transpose                         // swap x and y
)

// Cell returns where the transform takes cell (x, y) of a box.
func (t Transform) Cell(x, y, width, height int) (int, int) {
	if t&FlipRows != 0 {
		y = height - 1 - y
	}
	if t&FlipColumns != 0 {
		x = width - 1 - x
	}
	if t&Transpose != 0 {
		return y, x
	}
	return x, y
}

// Pattern returns the image of p.
func (t Transform) Pattern(p *life.Pattern) *life.Pattern {
	image := life.NewPattern((t & Transpose).Cell(p.Width(), p.Height(), 0, 0))
	for y := range p.Height() {
		for x := range p.Width() {
			i, j := t.Cell(x, y, p.Width(), p.Height())
			image.Set(i, j, p.At(x, y))
		}
	}
	return image
}

// A Group is a set of transforms that leave a pattern unchanged.
type Group uint8

// The nine groups.
const (
	None          Group = iota
	Horizontal          // top and bottom swap
	Vertical            // left and right swap
	Diagonal            // transposing
	HalfTurn            // a turn by 180 degrees
	QuarterTurn         // a turn by 90 degrees
	BothMirrors         // Horizontal and Vertical
	BothDiagonals       // Diagonal and HalfTurn
	Full                // all eight transforms
)

var groups = [...]struct {
	name, alias, means string
	transforms         []Transform
}{
	None:          {"none", "C1", "no symmetry", []Transform{0}},
	Horizontal:    {"h", "D2-", "swapping top and bottom", []Transform{0, 1}},
	Vertical:      {"v", "D2|", "swapping left and right", []Transform{0, 2}},
	Diagonal:      {"d", `D2\`, "transposing", []Transform{0, 4}},
	HalfTurn:      {"180", "C2", "a half turn", []Transform{0, 3}},
	QuarterTurn:   {"90", "C4", "a quarter turn", []Transform{0, 3, 5, 6}},
	BothMirrors:   {"h180", "D4+", "both mirrors", []Transform{0, 1, 2, 3}},
	BothDiagonals: {"d180", "D4x", "both diagonals", []Transform{0, 3, 4, 7}},
	Full:          {"d90", "D8", "all eight rotations and reflections", []Transform{0, 1, 2, 3, 4, 5, 6, 7}},
}

// Groups lists the nine groups.
func Groups() []Group {
	all := make([]Group, len(groups))
	for g := range all {
		all[g] = Group(g)
	}
	return all
}

// ParseGroup reads a group's name, such as 90, or its alias, such as C4.
func ParseGroup(text string) (Group, error) {
	var names []string
	for g, group := range groups {
		if strings.EqualFold(text, group.name) || strings.EqualFold(text, group.alias) {
			return Group(g), nil
		}
		names = append(names, group.name)
	}
	return None, fmt.Errorf("unknown symmetry %q: want one of %s", text, strings.Join(names, ", "))
}

// String returns the name that ParseGroup reads.
func (g Group) String() string {
	if !g.known() {
		return fmt.Sprintf("Group(%d)", uint8(g))
	}
	return groups[g].name
}

func (g Group) known() bool { return int(g) < len(groups) }

// Describe says in words what leaves a pattern of the group unchanged.
func (g Group) Describe() string {
	if !g.known() {
		return "an unknown symmetry"
	}
	return groups[g].means
}

// Transforms lists the group's members, the identity first. An unknown group has none.
func (g Group) Transforms() []Transform {
	if !g.known() {
		return nil
	}
	return slices.Clone(groups[g].transforms)
}

// Fits returns an error unless the group maps a box of this size onto itself.
func (g Group) Fits(width, height int) error {
	if !g.known() {
		return fmt.Errorf("unknown symmetry %s", g)
	}
	if width != height && slices.Max(groups[g].transforms)&Transpose != 0 {
		return fmt.Errorf("symmetry %s (%s) needs a square box, not %dx%d", g, g.Describe(), width, height)
	}
	return nil
}

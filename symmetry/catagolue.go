package symmetry

import (
	"fmt"
	"strings"
)

// A Name is a group as a user named it. Most of Catagolue's names also say where
// the centre lies: on 1 cell, between 2, or among 4. That fixes the parity of the box.
type Name struct {
	Group  Group
	text   string
	centre centre
}

// A centre is a demand on the parity of a box's sides.
type centre struct {
	needs string
	fits  func(oddWidth, oddHeight bool) bool
}

var (
	onCell      = centre{"an odd width and height", func(w, h bool) bool { return w && h }}
	onEdge      = centre{"one odd side and one even", func(w, h bool) bool { return w != h }}
	onCorner    = centre{"an even width and height", func(w, h bool) bool { return !w && !h }}
	alongRow    = centre{"an odd height, as it swaps top and bottom", func(_, h bool) bool { return h }}
	betweenRows = centre{"an even height, as it swaps top and bottom", func(_, h bool) bool { return !h }}
)

var catagolue = []Name{
	{HalfTurn, "C2_1", onCell}, {HalfTurn, "C2_2", onEdge}, {HalfTurn, "C2_4", onCorner},
	{QuarterTurn, "C4_1", onCell}, {QuarterTurn, "C4_4", onCorner},
	{Horizontal, "D2_+1", alongRow}, {Horizontal, "D2_+2", betweenRows}, {Diagonal, "D2_x", centre{}},
	{BothMirrors, "D4_+1", onCell}, {BothMirrors, "D4_+2", onEdge}, {BothMirrors, "D4_+4", onCorner},
	{BothDiagonals, "D4_x1", onCell}, {BothDiagonals, "D4_x4", onCorner},
	{Full, "D8_1", onCell}, {Full, "D8_4", onCorner},
}

// ParseName reads what ParseGroup does, and Catagolue's names, such as C4_4.
func ParseName(text string) (Name, error) {
	for _, name := range catagolue {
		if strings.EqualFold(text, name.text) {
			return name, nil
		}
	}
	group, err := ParseGroup(text)
	if err != nil {
		err = fmt.Errorf("%w, or a name of Catagolue's such as C4_4", err)
	}
	return Name{Group: group}, err
}

// Fits returns an error unless a box has the shape and the parity that the name asks for.
func (n Name) Fits(width, height int) error {
	if err := n.Group.Fits(width, height); err != nil {
		return err
	}
	oddWidth, oddHeight := width%2 == 1, height%2 == 1
	if n.centre.fits == nil || n.centre.fits(oddWidth, oddHeight) {
		return nil
	}
	fitting := n.Group.String()
	for _, other := range catagolue {
		if other.Group == n.Group && other.centre.fits(oddWidth, oddHeight) {
			fitting = other.text
		}
	}
	return fmt.Errorf("symmetry %s needs %s, but the box is %dx%d, whose parity makes it %s",
		n.text, n.centre.needs, width, height, fitting)
}

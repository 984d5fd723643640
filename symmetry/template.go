package symmetry

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"eden/life"
)

// MaxSide is the largest width or height of a template.
const MaxSide = 256

// A Mark says what a template asks of one cell.
type Mark byte

// The marks, as a template file writes them.
const (
	Open      Mark = '+' // to be enumerated
	FixedLive Mark = 'O'
	FixedDead Mark = '.'
	Outside   Mark = '?' // not part of the shape
)

// A Template is a shape inside a box, with some of its cells fixed. The zero Template has
// no cells, and no Space can be made of it.
type Template struct {
	rows []string
}

var errNoRows = errors.New("the template has no rows")

// Box returns the template whose cells are all open.
func Box(width, height int) (Template, error) {
	if width < 1 || height < 1 || width > MaxSide || height > MaxSide {
		return Template{}, fmt.Errorf("size %dx%d is out of range: each side must be from 1 to %d", width, height, MaxSide)
	}
	return Template{slices.Repeat([]string{strings.Repeat(string(Open), width)}, height)}, nil
}

// ReadTemplate reads rows of marks, all of one length, or a pattern in any other
// format that life.Read knows. It drops the file's rule and its warnings: to
// heed those, call life.Read and then TemplateOf.
func ReadTemplate(r io.Reader) (Template, error) {
	file, err := life.Read(r, life.ReadOptions{Template: true, Rule: &life.Conway})
	if err != nil {
		return Template{}, err
	}
	return TemplateOf(file.Pattern, file.Open)
}

// TemplateOf returns the template whose open cells are the live ones of open.
// The rest are as in p, where a free cell is outside the shape. If open is nil, no cell is open.
func TemplateOf(p, open *life.Pattern) (Template, error) {
	if p == nil || p.Width() == 0 || p.Height() == 0 {
		return Template{}, errNoRows
	} else if p.Width() > MaxSide || p.Height() > MaxSide {
		return Template{}, fmt.Errorf("a template may be at most %dx%d", MaxSide, MaxSide)
	}
	t := Template{p.Rows()} // A pattern's letters are the other three marks.
	for y, row := range t.rows {
		marks := []byte(row)
		for x := range marks {
			if open != nil && open.At(x, y) == life.Alive {
				marks[x] = byte(Open)
			}
		}
		t.rows[y] = string(marks)
	}
	return t, nil
}

// Width is the number of columns.
func (t Template) Width() int {
	if len(t.rows) == 0 {
		return 0
	}
	return len(t.rows[0])
}

// Height is the number of rows.
func (t Template) Height() int { return len(t.rows) }

// At returns the mark of a cell inside the box.
func (t Template) At(x, y int) Mark { return Mark(t.rows[y][x]) }

// String writes the template as ReadTemplate reads it.
func (t Template) String() string { return strings.Join(t.rows, "\n") }

// IsBox reports whether every cell is open.
func (t Template) IsBox() bool { return strings.Trim(t.String(), "+\n") == "" }

// Keeps reports whether a transform maps the template onto itself.
func (t Template) Keeps(transform Transform) bool {
	if transform&Transpose != 0 && t.Width() != t.Height() {
		return false
	}
	for y := range t.Height() {
		for x := range t.Width() {
			if t.At(transform.Cell(x, y, t.Width(), t.Height())) != t.At(x, y) {
				return false
			}
		}
	}
	return true
}

// Has returns an error unless the template has all the symmetries of a group.
func (t Template) Has(g Group) error {
	if t.Height() == 0 {
		return errNoRows
	}
	if err := g.Fits(t.Width(), t.Height()); err != nil {
		return err
	}
	for _, transform := range g.Transforms() {
		if !t.Keeps(transform) {
			return fmt.Errorf("the template does not have symmetry %s (%s): "+
				"its shape or fixed cells differ from their image", g, g.Describe())
		}
	}
	return nil
}

package life

import (
	"encoding/json"
	"fmt"
	"image"
	"slices"
	"strings"
)

// A Cell is dead, alive, or free: left undefined, so that it may be either.
type Cell uint8

// The states of a cell.
const (
	Dead Cell = iota
	Alive
	Free
)

const cellLetters = ".O?"

// A Pattern is a box of cells. X runs to the right and Y down, both from 0.
// A nil Pattern reads as an empty box.
type Pattern struct {
	width, height int
	cells         []Cell
}

func (p *Pattern) orEmpty() *Pattern {
	if p == nil {
		return &Pattern{}
	}
	return p
}

// NewPattern returns a box of dead cells. A negative side counts as 0.
func NewPattern(width, height int) *Pattern {
	width, height = max(width, 0), max(height, 0)
	return &Pattern{width, height, make([]Cell, width*height)}
}

// FromRows builds a pattern from rows of equal length, written with O for a
// live cell, . for a dead one and ? for a free one.
func FromRows(rows ...string) (*Pattern, error) {
	if len(rows) == 0 {
		return NewPattern(0, 0), nil
	}
	p := NewPattern(len(rows[0]), len(rows))
	for y, row := range rows {
		if len(row) != p.width {
			return nil, fmt.Errorf("row %d has %d cells, but row 1 has %d", y+1, len(row), p.width)
		}
		for x := range len(row) {
			c := strings.IndexByte(cellLetters, row[x])
			if c < 0 {
				return nil, fmt.Errorf("row %d holds %q: want O, . or ?", y+1, row[x])
			}
			p.Set(x, y, Cell(c))
		}
	}
	return p, nil
}

// Width is the number of columns.
func (p *Pattern) Width() int { return p.orEmpty().width }

// Height is the number of rows.
func (p *Pattern) Height() int { return p.orEmpty().height }

// At returns a cell. Cells outside the box are dead.
func (p *Pattern) At(x, y int) Cell {
	if p == nil || x < 0 || y < 0 || x >= p.width || y >= p.height {
		return Dead
	}
	return p.cells[y*p.width+x]
}

// Set changes a cell, which must be inside the box.
func (p *Pattern) Set(x, y int, c Cell) {
	p.cells[y*p.width : (y+1)*p.width][x] = c
}

// Live counts the live cells.
func (p *Pattern) Live() int { return p.count(Alive) }

// Defined counts the cells that are not free.
func (p *Pattern) Defined() int { return p.Width()*p.Height() - p.count(Free) }

func (p *Pattern) count(want Cell) (n int) {
	for _, c := range p.orEmpty().cells {
		if c == want {
			n++
		}
	}
	return n
}

// Clone returns a copy that shares nothing with p.
func (p *Pattern) Clone() *Pattern {
	p = p.orEmpty()
	return &Pattern{p.width, p.height, slices.Clone(p.cells)}
}

// Equal reports whether two patterns have the same box and the same cells.
func (p *Pattern) Equal(q *Pattern) bool {
	p, q = p.orEmpty(), q.orEmpty()
	return p.width == q.width && p.height == q.height && slices.Equal(p.cells, q.cells)
}

// Crop returns the box of the given size whose top left cell is (x, y). It may
// reach outside p, where cells are dead.
func (p *Pattern) Crop(x, y, width, height int) *Pattern {
	q := NewPattern(width, height)
	for j := range height {
		for i := range width {
			q.Set(i, j, p.At(x+i, y+j))
		}
	}
	return q
}

// Pad returns p with so many rings of dead cells around it.
func (p *Pattern) Pad(rings int) *Pattern {
	return p.Crop(-rings, -rings, p.Width()+2*rings, p.Height()+2*rings)
}

// Trim returns p without the rows and columns at its edges that hold only
// cells of the given state.
func (p *Pattern) Trim(blank Cell) *Pattern {
	b := p.orEmpty().bounds(blank)
	return p.Crop(b.Min.X, b.Min.Y, b.Dx(), b.Dy())
}

// bounds surrounds the cells that are not blank. It is empty if there are none.
func (p *Pattern) bounds(blank Cell) image.Rectangle {
	left, top, right, bottom := p.width, p.height, 0, 0
	for i, c := range p.cells {
		if c != blank {
			x, y := i%p.width, i/p.width
			left, top = min(left, x), min(top, y)
			right, bottom = max(right, x+1), max(bottom, y+1)
		}
	}
	return image.Rectangle{Min: image.Pt(left, top), Max: image.Pt(right, bottom)}
}

// Rows writes the pattern as FromRows reads it.
func (p *Pattern) Rows() []string {
	rows := make([]string, p.Height())
	row := make([]byte, p.Width())
	for y := range rows {
		for x := range row {
			row[x] = cellLetters[p.At(x, y)]
		}
		rows[y] = string(row)
	}
	return rows
}

// String returns the rows, one to a line.
func (p *Pattern) String() string { return strings.Join(p.Rows(), "\n") }

// MarshalJSON writes the pattern as an array of its rows.
func (p *Pattern) MarshalJSON() ([]byte, error) { return json.Marshal(p.Rows()) }

// UnmarshalJSON reads an array of rows.
func (p *Pattern) UnmarshalJSON(data []byte) error {
	var rows []string
	if err := json.Unmarshal(data, &rows); err != nil {
		return err
	}
	q, err := FromRows(rows...)
	if err == nil {
		*p = *q
	}
	return err
}

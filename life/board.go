package life

import (
	"fmt"
	"image"
	"regexp"
	"strconv"
)

// An Edge says what lies beyond a pattern's box. With any but NoEdge, the box is a
// whole bounded board.
type Edge uint8

// The edges.
const (
	// NoEdge is for a box on the infinite plane.
	NoEdge Edge = iota
	// Torus joins each side to the opposite one, as Golly's :Tw,h does.
	Torus
	// DeadEdge keeps every cell beyond the box dead, as Golly's :Pw,h does.
	DeadEdge
)

// Surround returns p inside the ring of cells that its edge cells have for
// neighbours: those of the far side on a torus, and else dead ones.
func (e Edge) Surround(p *Pattern) *Pattern {
	p = p.orEmpty()
	q := p.Pad(1)
	if e == Torus && len(p.cells) > 0 {
		for i := range q.cells {
			q.cells[i] = p.At((i%q.width+p.width-1)%p.width, (i/q.width+p.height-1)%p.height)
		}
	}
	return q
}

// StepOn returns the next generation of a bounded board. With NoEdge it is Step.
func (r Rule) StepOn(edge Edge, board *Pattern) *Pattern {
	return r.Step(edge.Surround(board)).Crop(1, 1, board.Width(), board.Height())
}

// ParseRuleAndGrid reads a rule that may have a bounded grid after a colon, such as
// B3/S23:T25,25. The grid is as File.Grid has it, and is one that File.Board accepts.
func ParseRuleAndGrid(text string) (rule Rule, grid string, err error) {
	rule, grid, err = parseFileRule(text)
	if err == nil && grid != "" {
		_, _, err = parseGrid(grid)
	}
	return rule, grid, err
}

var boardSyntax = regexp.MustCompile(`^([PT])(\d*)(?:,(\d*))?$`)

func parseGrid(grid string) (edge Edge, size image.Point, err error) {
	m := boardSyntax.FindStringSubmatch(grid)
	if m == nil {
		return edge, size, fmt.Errorf("the bounded grid %q is not supported: "+
			"want a torus such as T25,25, with no shift, or a plane such as P25,25", grid)
	}
	if m[3] == "" { // One side gives a square.
		m[3] = m[2]
	}
	size.X, _ = strconv.Atoi(m[2]) // Too many digits give the largest number.
	size.Y, _ = strconv.Atoi(m[3])
	switch {
	case size.X == 0 || size.Y == 0:
		err = fmt.Errorf("the bounded grid %q is not supported: it is infinite one way", grid)
	case size.X > MaxCells/size.Y:
		err = fmt.Errorf("the bounded grid %q is too large: the limit is %d cells", grid, MaxCells)
	}
	return map[string]Edge{"T": Torus, "P": DeadEdge}[m[1]], size, err
}

// placeByHeader says where Golly puts an RLE on a grid: it centres the size in the header, but if that
// is zero or does not fit, it starts in the grid's top left corner.
func placeByHeader(header image.Point, grid string) *image.Point {
	_, size, err := parseGrid(grid)
	if err != nil {
		return nil
	}
	if min(header.X, header.Y) == 0 || header.X > size.X || header.Y > size.Y {
		header = size
	}
	return new(header.Div(-2))
}

// Board returns the whole of the file's bounded grid, with the pattern where Golly
// puts it: at its Position, counted from the middle cell, or else in the centre.
// A file with no grid gives its pattern and NoEdge.
func (f *File) Board() (*Pattern, Edge, error) {
	f = f.orEmpty()
	p := f.Pattern
	if f.Grid == "" {
		return p, NoEdge, nil
	}
	edge, size, err := parseGrid(f.Grid)
	if err != nil {
		return nil, NoEdge, err
	}
	corner := image.Pt(-p.width/2, -p.height/2)
	if f.Position != nil {
		corner = *f.Position
	}
	if !p.bounds(Dead).Add(corner).In(image.Rectangle{Max: size}.Sub(size.Div(2))) {
		return nil, NoEdge, fmt.Errorf("the %dx%d pattern, with its top left cell at %v, "+
			"reaches outside the bounded grid %q, which starts at %v",
			p.width, p.height, corner, f.Grid, size.Div(-2))
	}
	corner = corner.Add(size.Div(2))
	return p.Crop(-corner.X, -corner.Y, size.X, size.Y), edge, nil
}

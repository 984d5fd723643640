package format

import (
	"image"
	"image/color"
)

// This file says how Eden draws a pattern, and recognises such a drawing.

const (
	// A picture's longer side aims at pictureSide pixels, with cells of 1 to
	// largestCell pixels.
	pictureSide, largestCell = 1200, 24
	// MaxScale is the most pixels to a cell that may be asked for.
	MaxScale = 100
	// smallestRuledCell is the smallest cell that grid lines leave legible.
	smallestRuledCell = 5
	// GridLine follows the three cells in the Palette.
	GridLine = 3
)

// Palette has cells that differ in lightness, so that they can be told apart in grey too.
var Palette = color.Palette{
	Dead:     color.RGBA{0xff, 0xff, 0xff, 0xff},
	Alive:    color.RGBA{0x14, 0x3d, 0x2b, 0xff},
	Free:     color.RGBA{0xa9, 0xb4, 0xc2, 0xff},
	GridLine: color.RGBA{0xd5, 0xda, 0xe0, 0xff},
}

// CellSize gives the pixels to a cell that suit a pattern.
func CellSize(width, height int) int {
	return min(max(pictureSide/max(width, height, 1), 1), largestCell)
}

// LineWidth gives the pixels of the grid lines between cells of a size.
func LineWidth(cellSize int) int {
	if cellSize < smallestRuledCell {
		return 0
	}
	return 1
}

// ownDrawing returns the cells of a picture that Eden could have drawn, pixel
// for pixel, or else nil. noted is the pattern's size, if the file gives it.
func ownDrawing(picture image.RGBA64Image, noted image.Point) *Box {
	var colours [GridLine + 1]color.RGBA64
	for i := range colours {
		colours[i] = color.RGBA64Model.Convert(Palette[i]).(color.RGBA64)
	}
	pixels := picture.Bounds().Size()
	for size := MaxScale; size > 0; size-- {
		cells := pixels.Div(size)
		line := LineWidth(size)
		if cells.X*cells.Y == 0 || cells.Mul(size).Add(image.Pt(line, line)) != pixels {
			continue
		}
		// With no note and no grid lines, only the usual size can be told from a finer pattern.
		if noted != cells && (noted.X > 0 || line == 0 && size != CellSize(cells.X, cells.Y)) {
			continue
		}
		// Any blank picture would pass for a large empty pattern.
		if box, blank := readDrawing(picture, &colours, size, line); box != nil && (!blank || noted.X > 0) {
			return box
		}
	}
	return nil
}

func readDrawing(
	picture image.RGBA64Image, colours *[GridLine + 1]color.RGBA64, size, line int,
) (box *Box, blank bool) {
	bounds := picture.Bounds()
	box = newBox(bounds.Dx()/size, bounds.Dy()/size)
	blank = true
	for y := range bounds.Dy() {
		for x := range bounds.Dx() {
			colour := picture.RGBA64At(bounds.Min.X+x, bounds.Min.Y+y)
			want := Cell(GridLine)
			if x%size >= line && y%size >= line {
				cell := &box.Cells[y/size*box.Width+x/size]
				for x%size == line && y%size == line && *cell < Free && colours[*cell] != colour {
					*cell++
				}
				want = *cell
			}
			if colour != colours[want] {
				return nil, false
			}
			blank = blank && want == Dead
		}
	}
	return box, blank
}

package format

import (
	"cmp"
	"fmt"
	"image"
	"strconv"
)

// This file reads a picture by its shades: greys from 0, which is black, to 255.

const (
	midGrey = 128
	// A grey that is this far from the background's is plain to see.
	visibleGrey = 32
)

// threshold makes a live cell of each dark pixel, or of each square whose
// middle is dark. What is transparent is dead.
func (r *reader) threshold(picture image.RGBA64Image) (*Box, error) {
	size := max(r.options.CellSize, 1)
	pixels := picture.Bounds().Size()
	if pixels.X%size > 1 || pixels.Y%size > 1 || min(pixels.X, pixels.Y) < size { // One more may be a grid line.
		return nil, fmt.Errorf("cells of %d pixels do not fill a picture of %dx%d", size, pixels.X, pixels.Y)
	}
	// The box holds greys until the level is known, to save a second one.
	box := newBox(pixels.X/size, pixels.Y/size)
	var counts [256]int
	for y := range box.Height {
		for x := range box.Width {
			grey := r.greyAt(picture, picture.Bounds().Min.Add(image.Pt(x*size+size/2, y*size+size/2)))
			box.set(x, y, Cell(grey))
			counts[grey]++
		}
	}
	level := r.options.Threshold
	if level == 0 {
		level = r.chooseLevel(&counts)
	}
	for i, grey := range box.Cells {
		box.Cells[i] = Dead
		if (int(grey) < level) != r.options.Invert {
			box.Cells[i] = Alive
		}
	}
	if block := blockSize(box); r.options.CellSize == 0 && block > 2 {
		r.warn("each pixel is read as a cell, but the picture is made of squares of %d pixels: %s makes each a cell",
			block, r.options.NameOption("CellSize", strconv.Itoa(block)))
	}
	return box, nil
}

// greyAt gives a pixel's grey on a white background, or on black if light is alive.
func (r *reader) greyAt(picture image.RGBA64Image, at image.Point) uint8 {
	c := picture.RGBA64At(at.X, at.Y)
	grey := (299*int(c.R) + 587*int(c.G) + 114*int(c.B)) / 1000
	if !r.options.Invert {
		grey += 0xffff - int(c.A)
	}
	return uint8(min(grey>>8, 255))
}

// chooseLevel parts live from dead at mid grey, or in the middle of a picture that is all pale
// or all dark. It warns if that leaves some shade in doubt.
func (r *reader) chooseLevel(counts *[256]int) int {
	darkest, lightest := 255, 0
	for grey, count := range counts {
		if count > 0 {
			darkest, lightest = min(darkest, grey), max(lightest, grey)
		}
	}
	if darkest < lightest && (darkest >= midGrey || lightest < midGrey) {
		level := (darkest + lightest + 1) / 2
		r.warn("the picture's greys run only from %d to %d, so they are divided at %d: %s sets another level",
			darkest, lightest, level, r.option("Threshold"))
		return level
	}
	doubtful := counts[midGrey : 256-visibleGrey]
	if r.options.Invert {
		doubtful = counts[visibleGrey:midGrey]
	}
	if cmp.Or(doubtful...) > 0 {
		r.warn("some cells are faint, and are read as dead: %s sets the grey that divides live from dead",
			r.option("Threshold"))
	}
	return midGrey
}

// blockSize gives the side of the largest squares of equal cells that tile a
// box, or 1 if all its cells are equal.
func blockSize(box *Box) int {
	size := gcd(box.Width, box.Height)
	varied := false
	for i := 0; i < len(box.Cells) && size > 1; i++ {
		if i > 0 && box.Cells[i] != box.Cells[i-1] {
			size = gcd(size, i%box.Width)
			varied = true
		}
		if i >= box.Width && box.Cells[i] != box.Cells[i-box.Width] {
			size = gcd(size, i/box.Width)
		}
	}
	if !varied {
		return 1
	}
	return size
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

package life

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"html"
	"image"
	"image/gif"
	"image/png"
	"io"
	"math"
	"time"

	"eden/life/internal/format"
)

// MaxScale is the largest Drawing.Scale.
const MaxScale = format.MaxScale

// A Drawing says how to draw patterns: live cells dark, dead ones white and free ones grey.
// The zero value suits most.
type Drawing struct {
	// Scale is the pixels along a cell's side, up to MaxScale. If unset it is 24, or less for a large pattern.
	Scale int
	// FrameTime is how long a GIF shows each generation, 0.6 s if unset. The last frame is the
	// point of a reversal, so it stays for at least 2 s.
	FrameTime time.Duration
}

// scale gives the pixels of a cell and of a grid line, for a box of cells.
func (d Drawing) scale(width, height int) (size, line int, err error) {
	size = cmp.Or(d.Scale, format.CellSize(width, height))
	switch {
	case size < 1 || size > MaxScale:
		err = fmt.Errorf("a cell may have from 1 to %d pixels along its side, not %d", MaxScale, size)
	case int64(width)*int64(height)*int64(size*size) > MaxCells:
		err = fmt.Errorf("%dx%d cells of %d pixels are too large a picture: the limit is %d pixels",
			width, height, size, MaxCells)
	}
	return size, format.LineWidth(size), err
}

// raster draws p in the middle of a box of cells.
func (d Drawing) raster(p *Pattern, width, height int) (*image.Paletted, error) {
	size, line, err := d.scale(width, height)
	if err != nil {
		return nil, err
	}
	left, top := (width-p.Width())/2, (height-p.Height())/2
	picture := image.NewPaletted(image.Rect(0, 0, max(width*size+line, 1), max(height*size+line, 1)), format.Palette)
	for y := range picture.Rect.Dy() {
		row := picture.Pix[y*picture.Stride:][:picture.Stride]
		for x := range row {
			if x%size < line || y%size < line {
				row[x] = format.GridLine
			} else {
				row[x] = uint8(p.At(x/size-left, y/size-top))
			}
		}
	}
	return picture, nil
}

// WritePNG is Drawing.WritePNG for the zero Drawing.
func (f *File) WritePNG(w io.Writer) error { return Drawing{}.WritePNG(w, f) }

// WriteSVG is Drawing.WriteSVG for the zero Drawing.
func (f *File) WriteSVG(w io.Writer) error { return Drawing{}.WriteSVG(w, f) }

// WriteGIF is Drawing.WriteGIF for the zero Drawing.
func WriteGIF(w io.Writer, frames []*Pattern) error { return Drawing{}.WriteGIF(w, frames) }

// WritePNG draws a file's pattern. The size and the rule go in a text chunk, for Read.
func (d Drawing) WritePNG(w io.Writer, f *File) error {
	f = f.orEmpty()
	picture, err := d.raster(f.Pattern, f.Pattern.width, f.Pattern.height)
	if err != nil {
		return err
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		return err
	}
	_, err = w.Write(format.WithNote(encoded.Bytes(), f.header(f.Rule.String())))
	return err
}

// WriteGIF draws an animation that loops. Frames of different sizes share their centre.
func (d Drawing) WriteGIF(w io.Writer, frames []*Pattern) error {
	if len(frames) == 0 {
		return errors.New("an animation needs a frame")
	}
	width, height := 0, 0
	for _, p := range frames {
		width, height = max(width, p.Width()), max(height, p.Height())
	}
	frameTime := cmp.Or(d.FrameTime, 600*time.Millisecond)
	var animation gif.GIF
	for _, p := range frames {
		picture, err := d.raster(p, width, height)
		if err != nil {
			return err
		}
		animation.Image = append(animation.Image, picture)
		animation.Delay = append(animation.Delay, gifDelay(frameTime))
	}
	animation.Delay[len(frames)-1] = gifDelay(max(frameTime, 2*time.Second))
	return gif.EncodeAll(w, &animation)
}

// gifDelay counts hundredths of a second, as far as a GIF can. Browsers slow down a delay below 2.
func gifDelay(d time.Duration) int {
	return int(min(max(d/(10*time.Millisecond), 2), math.MaxUint16))
}

// WriteSVG draws a file's pattern, with its name as title.
func (d Drawing) WriteSVG(w io.Writer, f *File) error {
	f = f.orEmpty()
	p := f.Pattern
	size, line, err := d.scale(p.width, p.height)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	stroke := float64(line) / float64(size)
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" `,
		p.width*size+line, p.height*size+line)
	fmt.Fprintf(out, `viewBox="%.6g %.6g %.9g %.9g" shape-rendering="crispEdges" role="img">`+"\n",
		0-stroke/2, 0-stroke/2, float64(p.width)+stroke, float64(p.height)+stroke)
	title := cmp.Or(f.Name, fmt.Sprintf("%dx%d pattern", p.width, p.height))
	fmt.Fprintf(out, "<title>%s</title>\n", html.EscapeString(format.Printable(title)))
	fmt.Fprintf(out, "<desc>%s</desc>\n", html.EscapeString(f.header(f.Rule.String())))
	fmt.Fprintf(out, `<rect class="dead" width="%d" height="%d" fill="%s"/>`+"\n", p.width, p.height, hexColor(int(Dead)))
	p.svgCells(out, Free, "free")
	p.svgCells(out, Alive, "live")
	if line > 0 {
		fmt.Fprintf(out, `<path class="grid" stroke="%s" stroke-width="%.6g" stroke-linecap="square" d="`,
			hexColor(format.GridLine), stroke)
		for x := range p.width + 1 {
			fmt.Fprintf(out, "M%d 0v%d", x, p.height)
		}
		for y := range p.height + 1 {
			fmt.Fprintf(out, "M0 %dh%d", y, p.width)
		}
		fmt.Fprintln(out, `"/>`)
	}
	fmt.Fprintln(out, "</svg>")
	return out.Flush()
}

// svgCells draws all the cells of one state as a path, a rectangle to a run.
func (p *Pattern) svgCells(out io.Writer, c Cell, class string) {
	if p.count(c) == 0 {
		return
	}
	fmt.Fprintf(out, `<path class="%s" fill="%s" d="`, class, hexColor(int(c)))
	for y := range p.height {
		for x := 0; x < p.width; x++ {
			start := x
			for p.At(x, y) == c {
				x++
			}
			if x > start {
				fmt.Fprintf(out, "M%d %dh%dv1H%dz", start, y, x-start, start)
			}
		}
	}
	fmt.Fprintln(out, `"/>`)
}

func hexColor(index int) string {
	r, g, b, _ := format.Palette[index].RGBA()
	return fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8)
}

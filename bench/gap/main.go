// Command gap draws which boxes are proved empty, which hold an orphan, and the gap between them.
//
//	go run ./bench/gap > docs/images/boxes.svg
package main

import (
	"cmp"
	"fmt"
	"html"
	"slices"
	"strconv"
	"strings"

	"eden/internal/hunt/book"
)

const (
	cell, left, top = 34, 58, 14
	least, highest  = 4, 11
	line            = 21
	open            = "#ffffff"
)

// widths are the columns. 0 stands for those that are left out.
var widths = []int{4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 0, 44, 45}

func colour(r book.Result) string {
	switch {
	case r.Empty && r.Ours():
		return "#2f9e62"
	case r.Empty:
		return "#c4e6d0"
	case r.Ours():
		return "#e8590c"
	}
	return "#fcdcb8"
}

func size(r book.Result) string {
	if r.Width == 0 {
		return fmt.Sprintf("height %d", r.Height)
	}
	return fmt.Sprintf("%dx%d", r.Width, r.Height)
}

// A credit is all the results of one kind by one author. Each has a letter.
type credit struct {
	book.Result
	sizes []string
}

func draw(results []book.Result) string {
	var credits []credit
	letter := func(r book.Result) int {
		return slices.IndexFunc(credits, func(c credit) bool { return c.Empty == r.Empty && c.By == r.By })
	}
	for _, r := range results {
		if letter(r) < 0 {
			credits = append(credits, credit{Result: r})
		}
		credits[letter(r)].sizes = append(credits[letter(r)].sizes, size(r))
	}
	var svg strings.Builder
	text := func(x, y int, style, s string) {
		fmt.Fprintf(&svg, `<text x="%d" y="%d"%s>%s</text>`+"\n", x, y, style, html.EscapeString(s))
	}
	square := func(x, y, side int, colour, label, style string) {
		fmt.Fprintf(&svg, `<rect x="%d" y="%d" width="%d" height="%[3]d" fill="%s" stroke="#999"/>`, x, y, side, colour)
		text(x+side/2, y+side/2+5, ` text-anchor="middle"`+style, label)
	}
	bottom := top + cell*(highest-least+1)
	for column, width := range widths {
		x := left + cell*column
		if width == 0 {
			text(x+cell/2, bottom+18, ` text-anchor="middle"`, "…")
			continue
		}
		text(x+cell/2, bottom+18, ` text-anchor="middle"`, strconv.Itoa(width))
		for height := least; height <= min(width, highest); height++ {
			y := top + cell*(highest-height)
			i := slices.IndexFunc(results, func(r book.Result) bool { return r.Settles(width, height) })
			switch {
			case i < 0:
				square(x, y, cell, open, "?", "")
			case results[i].Height == height && cmp.Or(results[i].Width, slices.Max(widths)) == width:
				square(x, y, cell, colour(results[i]), string(rune('A'+letter(results[i]))), ` font-weight="bold"`)
			default:
				square(x, y, cell, colour(results[i]), string(rune('a'+letter(results[i]))), ` fill-opacity="0.55"`)
			}
		}
	}
	for height := least; height <= highest; height++ {
		text(left-8, top+cell*(highest-height)+cell/2+5, ` text-anchor="end"`, strconv.Itoa(height))
	}
	text(left+cell*len(widths)/2, bottom+38, ` text-anchor="middle"`, "width")
	text(-(top+bottom)/2, 20, ` text-anchor="middle" transform="rotate(-90)"`, "height")
	end := 0
	for side, heading := range []string{"No pattern of the box is a Garden", "The box holds an orphan"} {
		x, y := 12+side*406, bottom+66
		text(x, y, ` font-weight="bold"`, heading)
		for i, c := range credits {
			if c.Empty == (side == 0) {
				y += line
				square(x, y-14, 18, colour(c.Result), string(rune('A'+i)), "")
				text(x+26, y, "", strings.Join(c.sizes, ", ")+": "+c.By)
			}
		}
		end = max(end, y)
	}
	text(12, end+line+8, "", "A capital marks the box of a result, and a small letter one that follows from it. "+
		"? is open. A box may be turned.")
	const style = `font-family="sans-serif" font-size="13" fill="#222"`
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" %s>
<rect width="100%%" height="100%%" fill="#fff"/>
%s</svg>
`, left+cell*len(widths)+14, end+2*line, style, &svg)
}

func main() { fmt.Print(draw(book.Boxes())) }

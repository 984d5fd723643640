// Command gap draws which boxes are proved empty, which hold an orphan, and the gap between them.
//
//	go run ./bench/gap < results/boxes.tsv > docs/images/boxes.svg
package main

import (
	"encoding/csv"
	"fmt"
	"html"
	"io"
	"log"
	"os"
	"slices"
	"strconv"
	"strings"
)

const (
	cell, left, top = 34, 58, 14
	least, highest  = 4, 11
	line            = 21
	open            = "#ffffff"
)

// widths are the columns. 0 stands for those that are left out.
var widths = []int{4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 0, 44, 45}

// A result says that a box is empty, or holds an orphan.
type result struct {
	empty         bool
	width, height int
	by            string
}

// settles reports whether the result implies its verdict for a box that is no higher than wide.
func (r result) settles(width, height int) bool {
	if r.empty {
		return height <= r.height && (r.width == 0 || width <= r.width)
	}
	return height >= r.height && width >= r.width
}

func (r result) colour() string {
	return map[[2]bool]string{{true, true}: "#2f9e62", {true, false}: "#c4e6d0", {false, true}: "#e8590c", {false, false}: "#fcdcb8"}[[2]bool{r.empty, r.by == "Eden"}]
}

func (r result) size() string {
	if r.width == 0 {
		return fmt.Sprintf("height %d", r.height)
	}
	return fmt.Sprintf("%dx%d", r.width, r.height)
}

func read(from io.Reader) (results []result, _ error) {
	reader := csv.NewReader(from)
	reader.Comma, reader.Comment, reader.FieldsPerRecord = '\t', '#', 4
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	for _, row := range rows[min(1, len(rows)):] {
		width, widthErr := strconv.Atoi(row[1])
		height, heightErr := strconv.Atoi(row[2])
		if widthErr != nil || heightErr != nil || row[0] != "empty" && row[0] != "orphan" {
			return nil, fmt.Errorf("want empty or orphan, a width and a height, not %q", row)
		}
		results = append(results, result{row[0] == "empty", width, height, row[3]})
	}
	return results, nil
}

// A credit is all the results of one kind by one author. Each has a letter.
type credit struct {
	result
	sizes []string
}

func draw(results []result) string {
	var credits []credit
	letter := func(r result) int {
		return slices.IndexFunc(credits, func(c credit) bool { return c.empty == r.empty && c.by == r.by })
	}
	for _, r := range results {
		if letter(r) < 0 {
			credits = append(credits, credit{result: r})
		}
		credits[letter(r)].sizes = append(credits[letter(r)].sizes, r.size())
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
			i := slices.IndexFunc(results, func(r result) bool { return r.settles(width, height) })
			switch {
			case i < 0:
				square(x, y, cell, open, "?", "")
			case results[i].height == height && (results[i].width == width || results[i].width == 0 && column == len(widths)-1):
				square(x, y, cell, results[i].colour(), string(rune('A'+letter(results[i]))), ` font-weight="bold"`)
			default:
				square(x, y, cell, results[i].colour(), string(rune('a'+letter(results[i]))), ` fill-opacity="0.55"`)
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
			if c.empty == (side == 0) {
				y += line
				square(x, y-14, 18, c.colour(), string(rune('A'+i)), "")
				text(x+26, y, "", strings.Join(c.sizes, ", ")+": "+c.by)
			}
		}
		end = max(end, y)
	}
	text(12, end+line+8, "", "A capital marks the box of a result, and a small letter one that follows from it. ? is open. A box may be turned.")
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="13" fill="#222">
<rect width="100%%" height="100%%" fill="#fff"/>
%s</svg>
`, left+cell*len(widths)+14, end+2*line, &svg)
}

func main() {
	results, err := read(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(draw(results))
}

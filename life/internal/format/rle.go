package format

import (
	"errors"
	"fmt"
	"image"
	"strings"
)

// runLetters are those of RLE in two states, and in LifeHistory.
const runLetters = "0123456789 \t$.?+boxyzABCDEFO"

// isRuns reports whether a line could be RLE but not a row of cells.
func isRuns(line string) bool {
	runs, _, ended := strings.Cut(line, "!")
	if !only(runs, runLetters) || line == "$" {
		return false
	}
	return ended || strings.Contains(runs, "$") ||
		strings.ContainsAny(runs, "123456789") && strings.ContainsAny(runs, "boA")
}

// rle reads comments and captions, an optional header, and runs up to ! or the
// file's end.
func (r *reader) rle(text string) (*Box, error) {
	var size image.Point
	var n, offset, headerLine int
	firstHeader := findHeader(text)
	for raw := range strings.Lines(text) {
		n++
		var err error
		switch line := strings.TrimSpace(raw); {
		case line == "":
		case line[0] == '#', line[0] == '!' && headerLine == 0:
			err = r.commentLine(n, line)
		case isHeader(line):
			r.file.Header = &size
			var runs string
			if runs, err = r.header(n, line, &size); err == nil && runs != "" {
				return r.rleBody(text[offset+strings.LastIndex(raw, runs):], n, size)
			}
			headerLine = n
		case n < firstHeader && only(line, cellLetters) && strings.ContainsAny(line, ".0"):
			err = errorAt(n, "cells come before the header on line %d: keep one pattern to a file", firstHeader)
		case n < firstHeader, headerLine == 0 && !isRuns(line) && isCaption(line):
			err = r.caption(n, line)
		default:
			return r.rleBody(text[offset:], n, size)
		}
		if err != nil {
			return nil, err
		}
		offset += len(raw)
	}
	if headerLine == 0 {
		return nil, errNoPattern
	}
	return nil, errorAt(headerLine, "no cells follow the header")
}

// findHeader gives the line of a header that comes before any runs, or else 0.
func findHeader(text string) int {
	for n, line := range lines(text) {
		switch {
		case line == "" || line[0] == '#' || line[0] == '!':
		case isHeader(line):
			return n
		case isRuns(line) && strings.ContainsAny(line, "$!"):
			return 0
		}
	}
	return 0
}

// rleBody reads runs that start on line first, for a header that gave size.
func (r *reader) rleBody(body string, first int, size image.Point) (*Box, error) {
	if err := r.commentsAmongRuns(body, first); err != nil {
		return nil, err
	}
	if !r.namesRule && r.orphan && strings.Contains(body, "A") {
		r.history = true
	}
	blank, _ := r.cellOf(0)
	// Some programs write 0 for a side that they do not know.
	least := image.Pt(max(size.X, 1), max(size.Y, 1))
	if (size.X == 0 || size.Y == 0) && !r.hasRuns(body) {
		least = image.Point{}
	}
	var end ending
	box, err := paint(image.Rectangle{Max: least}, blank, func(stroke brush) (err error) {
		end, err = r.runs(body, first, stroke)
		return err
	})
	if err != nil {
		return nil, err
	}
	if end.rows == 1 && end.lines > 1 && size.Y != 1 && box.Width > size.X && r.options.Format == "" {
		return nil, r.ambiguous("one row of RLE, since it has no $", "rle", "a row to a line, without the !", "cells")
	}
	if size.X > 0 && box.Width > size.X || size.Y > 0 && box.Height > size.Y {
		r.warn("the cells do not fit the header's %dx%d, so the box is %dx%d", size.X, size.Y, box.Width, box.Height)
	}
	r.checkEnding(end, size)
	if r.history && !r.orphan && looksLikeOrphan(box, end) {
		r.warn("this looks like a published orphan, but its free cells (state 0) are read as dead: give %s to keep them free",
			r.option("HistoryOrphan"))
	}
	if r.mask != nil {
		err = r.applyMask(box)
	}
	return box, err
}

// looksLikeOrphan tells LifeHistory that marks an orphan's dead cells from one that marks where a
// pattern has been. An orphan is dense, and leaves few cells unmarked.
func looksLikeOrphan(box *Box, end ending) bool {
	live := 0
	for _, c := range box.Cells {
		if c == Alive {
			live++
		}
	}
	return live < end.marked && end.marked < len(box.Cells) && 2*end.marked >= len(box.Cells) && 5*live >= end.marked
}

// commentsAmongRuns takes the comments that come between the lines of runs.
func (r *reader) commentsAmongRuns(body string, first int) error {
	for n, line := range lines(body) {
		if strings.HasPrefix(line, "#") {
			if err := r.commentLine(first+n-1, line); err != nil {
				return err
			}
		} else if strings.Contains(line, "!") {
			break
		}
	}
	return nil
}

// An ending says how runs came to their end.
type ending struct {
	line        int    // The last line of runs.
	rows, lines int    // How many there were.
	marked      int    // The cells in runs of any state but 0.
	closed      bool   // By a !.
	rest        string // The text after it, which the format makes a comment.
}

// checkEnding warns of runs that may be cut short, or that have more after them.
func (r *reader) checkEnding(end ending, size image.Point) {
	switch {
	case end.closed:
	case end.rows < size.Y:
		r.warn("the RLE ends early, without its !, in row %d of %d: it seems to be cut short", end.rows, size.Y)
	default:
		r.warn("the RLE ends without its !, so it may be cut short")
	}
	for n, line := range lines(end.rest) {
		if line == "" || line[0] == '#' && !isLifeMark(line) {
			continue
		}
		if format, _ := marked(n, line, ""); format != "" || isHeader(line) ||
			isRuns(line) && !only(line, "!") && !isCaption(line) || len(line) > 2 && only(line, ".O*") && !only(line, ".") {
			r.warnOfSecond(end.line + n - 1)
			return
		}
	}
}

// applyMask frees the cells that the comments list.
func (r *reader) applyMask(p *Box) error {
	_, err := new(reader).runs(strings.Join(r.mask, "\n"), 1, func(x, y, n int, c Cell) error {
		if x+n > p.Width || y >= p.Height {
			return errors.New("some of them lie outside the pattern's box")
		}
		if c == Alive {
			fill(p.Cells[y*p.Width+x:][:n], Free)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("in the comments that list the free cells: %w", err)
	}
	return nil
}

// hasRuns reports whether anything but $ comes before the end.
func (r *reader) hasRuns(body string) bool {
	_, err := r.runs(body, 1, func(int, int, int, Cell) error { return errors.New("a run") })
	return err != nil
}

package format

import (
	"errors"
	"fmt"
	"image"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A grid has a row to a line, in one of four spellings:
//
//	cells    table      terminal    spaces
//	.O.      0,1,0      · ██·        O
//	..O      0,0,1      · · ██        O
//	OOO      1,1,1      ██████      OOO
//
// The last is never guessed, since spaces also separate and indent.

var sizeLine = regexp.MustCompile(`^([1-9]\d{0,4})(?:(?:\s*[,;xX×]\s*|\s+)([1-9]\d{0,4}))?$`)

// grid reads any of the four.
func (r *reader) grid(text string) (*Box, error) {
	s, err := r.sortLines(text)
	if err != nil {
		return nil, err
	}
	sides := s.cutSize()
	if len(s.rows) == 0 {
		return nil, errNoPattern
	}
	s.rows[0].blanks = 0
	if err := s.spell(); err != nil {
		return nil, err
	}
	counted, err := s.checkLetters()
	if err != nil {
		return nil, err
	}
	ragged, err := s.checkWidths(counted)
	if err != nil {
		return nil, err
	}
	step, err := s.linesPerRow(ragged)
	if err != nil {
		return nil, err
	}
	box, err := paint(image.Rectangle{}, Dead, func(stroke brush) error {
		y := -1
		for _, row := range s.rows {
			y++
			if step > 0 {
				y += row.blanks / step
			}
			if _, err := r.strokeRow(row, image.Pt(0, y), counted, stroke); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return box, errors.Join(s.checkDoubtful(), s.checkSides(sides, box))
}

// given reports whether the caller named the format, which settles all doubts.
func (s *sheet) given() bool { return s.options.Format != "" }

// cutSize takes one or two numbers from above the rows, and returns them. A
// number such as 10 counts only if it is too short to be a row.
func (s *sheet) cutSize() (sides []int) {
	for len(s.rows) > 1 && len(sides) < 2 {
		first := s.rows[0]
		m := sizeLine.FindStringSubmatch(first.text)
		if m == nil || only(first.text, cellLetters+separators) && !s.tooShortForRow(first) {
			break
		}
		for _, number := range m[1:] {
			if side, err := strconv.Atoi(number); err == nil {
				sides = append(sides, side)
			}
		}
		s.rows = s.rows[1:]
		s.sizeLine = first.line
	}
	return sides
}

// tooShortForRow reports whether a first line of ones and zeros is likelier to be a size such as 10.
func (s *sheet) tooShortForRow(first row) bool {
	if format := s.options.Format; format == "cells" || format == "spaces" || first.text == "1" {
		return false
	}
	last := len(s.rows) - 1
	return len(first.text) < min(len(s.rows[min(2, last)].text), len(s.rows[last].text))
}

// checkSides holds the rows to the size that was written above them. Programs
// differ on whether the width or the height comes first.
func (s *sheet) checkSides(sides []int, box *Box) error {
	w, h := box.Width, box.Height
	fits := len(sides) == 0 || slices.Equal(sides, []int{w, h}) || slices.Equal(sides, []int{h, w}) ||
		len(sides) == 1 && (sides[0] == w || sides[0] == h)
	if !fits || s.size.X > 0 && s.size.X != w || s.size.Y > 0 && s.size.Y != h {
		return errorAt(s.sizeLine, "this seems to give the size, but the rows below it make %dx%d", w, h)
	}
	return nil
}

// checkWidths reports whether some rows are short, and refuses that wherever a
// cell is likelier to be lost than left out.
func (s *sheet) checkWidths(counted bool) (ragged bool, err error) {
	var odd *row // The first row whose width is not the first's.
	var width, oddWidth int
	for i := range s.rows {
		w, err := s.strokeRow(s.rows[i], image.Point{}, counted, func(int, int, int, Cell) error { return nil })
		if err != nil {
			return false, err
		}
		if i == 0 {
			width = w
		} else if w != width && odd == nil {
			odd, oddWidth = &s.rows[i], w
		}
	}
	if err := s.checkGaps(odd != nil); err != nil || odd == nil {
		return false, err
	}
	differs := fmt.Sprintf("this row has %d cells, but the first has %d", oddWidth, width)
	switch format := s.file.Format; {
	case s.options.Template && s.has("+"):
		return true, errorAt(odd.line, "%s; mark cells outside the shape with ?", differs)
	case format == "terminal":
		return true, errorAt(odd.line, "%s: did the terminal wrap its lines?", differs)
	case s.given() && format != "table":
	case s.given(), !counted && s.has("01"), s.hashIsLive && s.hashComments && s.has("#"):
		return true, errorAt(odd.line, "%s; if short rows end in dead cells, give %s", differs, s.readAs("cells"))
	}
	return true, nil
}

// has reports whether any row holds one of the letters.
func (s *sheet) has(letters string) bool {
	return slices.ContainsFunc(s.rows, func(r row) bool { return strings.ContainsAny(r.letters, letters) })
}

// checkGaps refuses a grid in which an indent or a space may stand for a dead cell.
func (s *sheet) checkGaps(ragged bool) error {
	if s.file.Format == "spaces" || s.file.Format == "terminal" || !ragged && s.has(deadLetters+"+") {
		return nil
	}
	hasDead := s.has(deadLetters + "1")
	for _, row := range s.rows {
		spaced := strings.Contains(row.text, " ") && !strings.ContainsAny(row.text, ",;")
		if row.indent != s.rows[0].indent || spaced && (!hasDead && !s.given() || strings.Contains(row.text, "  ")) {
			return s.gapsAt(row.line)
		}
	}
	return nil
}

func (s *sheet) gapsAt(line int) error {
	return errorAt(line, "gaps seem to stand for dead cells: write each as . or 0, or give %s if every space is one",
		s.readAs("spaces"))
}

// linesPerRow says how many blank lines make a dead row, or 0 if they make none.
// In a .cells file one does. But a file that spells out its dead rows, or is a
// table of digits, has blank lines only for spacing, and so has a file in which
// every line is followed by one.
func (s *sheet) linesPerRow(ragged bool) (int, error) {
	first := slices.IndexFunc(s.rows, func(r row) bool { return r.blanks > 0 })
	switch format := s.options.Format; {
	case first < 0, format == "cells", format == "spaces":
		return 1, nil
	case format != "", s.options.Template && !ragged && s.has("+"):
		return 0, nil
	}
	spelledOut := s.file.Format != "cells" || s.has("01")
	padded := false
	allSpaced := true
	for i, row := range s.rows {
		spelledOut = spelledOut || only(row.letters, deadLetters)
		padded = padded || strings.TrimRight(row.letters, deadLetters) != row.letters
		allSpaced = allSpaced && (i == 0 || row.blanks%2 == 1)
	}
	line := s.rows[first].line - 1
	switch {
	case !ragged && (spelledOut || padded) && s.equalBlocks(first):
		return 0, s.generationsAt(line)
	case !ragged && spelledOut:
		if !allSpaced {
			s.warn("blank line %d is taken for spacing, not for a dead row or the end of the pattern", line)
		}
		return 0, nil
	case len(s.rows) > 2 && allSpaced && s.doubleSpaced:
		s.warn("every line has a blank one after it, which is taken for spacing; %s makes each a dead row",
			s.readAs("cells"))
		return 2, nil
	case !ragged && padded:
		s.warn("blank line %d is taken for a dead row; %s ignores it", line, s.readAs("table"))
	}
	return 1, nil
}

// equalBlocks reports whether blank lines cut the rows into blocks of one
// height, which is enough for a pattern.
func (s *sheet) equalBlocks(height int) bool {
	const leastHeight = 3
	for i, row := range s.rows {
		if i > 0 && (row.blanks > 0) != (i%height == 0) {
			return false
		}
	}
	return height >= leastHeight && len(s.rows)%height == 0
}

func (s *sheet) generationsAt(line int) error {
	return errorAt(line, "blank lines part what seem to be several generations or patterns: keep one, "+
		"or read them as one grid with %s (blank lines are spacing) or %s (they are dead rows)",
		s.readAs("table"), s.readAs("cells"))
}

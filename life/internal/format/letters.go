package format

import (
	"image"
	"regexp"
	"slices"
	"strings"
)

// The letters of a grid.
const (
	liveLetters = "Oo*1Xx#@█■●"
	deadLetters = ".0_-b·□○"
	cellLetters = liveLetters + deadLetters + "?+░"
	separators  = " \t,;"
)

// badCount finds digits that cannot be the length of a run.
var badCount = regexp.MustCompile(`(?:^|\D)0|\d$`)

// checkLetters decides whether digits count runs, as in OO10.OO, and looks for
// letters that seem to mean something other than what they would be read as.
func (s *sheet) checkLetters() (counted bool, err error) {
	live, dead := s.used(liveLetters), s.used(deadLetters)
	if odd := s.used("*Xx#@_-"); odd != "" && s.options.Template && s.has("+") {
		return false, errorAt(s.lineWith(odd[:1]),
			"unexpected %q: a template holds + (open), O (live), . (dead) and ? (outside)", odd[0])
	}
	lettered := strings.Replace(live, "1", "", 1)
	if lettered != "" && s.has("123456789") && s.countsRuns() {
		return true, nil
	}
	switch {
	case lettered == "" || lettered == live || s.options.Format == "cells":
	case strings.Contains(live, "*"):
		return false, errorAt(s.lineWith("*"),
			"* could be a live cell, or an unknown one in a generation of Logic Life Search: "+
				"keep one generation and write ? for a free cell, or give %s if it is alive", s.readAs("cells"))
	default:
		return false, errorAt(s.lineWith("1"),
			"1 could be a live cell, like %s, or the length of a run: use one letter for live cells", spelled(lettered))
	}
	switch {
	case len([]rune(live)) > 1 && dead == "":
		s.warn("%s are both read as alive, so every cell is: write . for a dead one", spelled(live))
	case len([]rune(dead)) > 1:
		s.warn("%s are both read as dead: write O for a live cell", spelled(dead))
	}
	return false, nil
}

// countsRuns reports whether every number in the rows could be a count. Nobody
// writes a count of 1 unless they write them all.
func (s *sheet) countsRuns() bool {
	larger := s.has("23456789")
	if s.file.Format != "cells" || !larger && !s.has(strings.Replace(deadLetters, "0", "", 1)) {
		return false
	}
	return !slices.ContainsFunc(s.rows, func(r row) bool {
		numbers := strings.FieldsFunc(r.letters, func(c rune) bool { return c < '0' || c > '9' })
		return badCount.MatchString(r.letters) || !larger && slices.Contains(numbers, "1")
	})
}

// used returns those of the letters that the rows hold.
func (s *sheet) used(letters string) string {
	return strings.Map(func(c rune) rune {
		if slices.ContainsFunc(s.rows, func(r row) bool { return strings.ContainsRune(r.letters, c) }) {
			return c
		}
		return -1
	}, letters)
}

func (s *sheet) lineWith(letter string) int {
	return s.rows[slices.IndexFunc(s.rows, func(r row) bool { return strings.Contains(r.letters, letter) })].line
}

// spelled lists letters as "O and X".
func spelled(letters string) string { return strings.Join(strings.Split(letters, ""), " and ") }

// strokeRow hands the cells of a row to stroke, and counts them.
func (r *reader) strokeRow(row row, at image.Point, counted bool, stroke brush) (width int, err error) {
	count := 0
	for _, letter := range row.letters {
		if counted && '0' <= letter && letter <= '9' && (count > 0 || letter != '0') {
			count = min(count*10+int(letter-'0'), MaxCells+1)
			continue
		}
		c, ok := r.letterCell(letter)
		if !ok {
			return 0, errorAt(row.line, "unexpected %q in a row of cells: want O for live, . for dead or ? for free%s",
				letter, r.letterHint(letter))
		}
		length := max(count, 1)
		if err = checkSize(width+length, 1); err == nil {
			err = stroke(at.X+width, at.Y, length, c)
		}
		if err != nil {
			return 0, errorAt(row.line, "%w", err)
		}
		width += length
		count = 0
	}
	if count > 0 {
		return 0, errorAt(row.line, "the row ends in a count, with no cell after it")
	}
	return width, nil
}

func (r *reader) letterCell(letter rune) (c Cell, ok bool) {
	switch {
	case letter == '.':
		return Dead, true
	case letter == '?':
		return Free, true
	case letter == '+':
		return Open, r.options.Template
	case strings.ContainsRune(liveLetters, letter):
		return Alive, true
	}
	return Dead, strings.ContainsRune(deadLetters, letter)
}

func (r *reader) letterHint(letter rune) string {
	switch {
	case r.options.Template:
		return ", or + for open"
	case letter == '+':
		return "; only a template has +"
	}
	return ""
}

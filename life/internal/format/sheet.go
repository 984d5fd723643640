package format

import (
	"fmt"
	"image"
	"regexp"
	"strings"
	"unicode/utf8"
)

// This file sorts the lines of a grid into rows, headers, comments and captions.

// maxGridLines bounds the memory that a grid's rows take.
const maxGridLines = 1 << 20

// A row is a line of cells.
type row struct {
	line, indent int
	blanks       int    // The blank lines since the row before.
	text         string // As written, without the indent.
	letters      string // A letter to a cell, once the grid's spelling is known.
}

// A sheet is the first pattern of a text, with its rows yet to be read.
type sheet struct {
	*reader
	rows []row
	size image.Point // From an RLE header, whose line is sizeLine.

	sizeLine     int
	hashIsLive   bool  // Otherwise a line of cells that starts with # is a comment.
	hashComments bool  // Some line that starts with # is plainly a comment.
	doubtful     []row // Comments and captions that could be rows, if they are as wide.
	doubleSpaced bool  // The text ends as if every line had a blank one after it.
}

var (
	// opener is a comment that only the start of a pattern has.
	opener = regexp.MustCompile(`(?i)^(?:[!#]\s*(?:name:|rule:|\d+x\d+,|found )|#N )`)
	// sepLine is Excel's note of a table's separator.
	sepLine = regexp.MustCompile(`(?i)^"?sep=.?"?$`)
)

// isHashRow reports whether a line that starts with # may be cells.
func isHashRow(line string) bool {
	tag, _ := splitTag(line)
	if tag == "#O" {
		return false
	}
	if only(line, cellLetters+separators) {
		return true
	}
	if len(tag) <= 2 || isCaption(line) || isLifeMark(line) || isPlacing(line) || tightRule.MatchString(line) {
		return false
	}
	cells := 0 // A row with a slip in it must not pass for a comment.
	for _, c := range tag[1:] {
		if strings.ContainsRune(cellLetters+separators, c) {
			cells++
		}
	}
	return 2*cells >= utf8.RuneCountInString(tag)
}

// drawnWithHashes reports whether # is the only letter for a live cell.
func drawnWithHashes(text string) bool {
	for _, line := range lines(text) {
		if strings.ContainsAny(line, "Oo*1Xx@█■●+") && line[0] != '#' && line[0] != '!' &&
			!isHeader(line) && !isCaption(line) && !sizeLine.MatchString(line) {
			return false
		}
	}
	return true
}

// sortLines finds the rows of the first pattern, and takes down the other lines.
func (r *reader) sortLines(text string) (*sheet, error) {
	if strings.Count(text, "\n") > maxGridLines {
		return nil, fmt.Errorf("the grid is too long: the limit is %d lines", maxGridLines)
	}
	s := &sheet{reader: r, hashIsLive: drawnWithHashes(text), doubleSpaced: strings.HasSuffix(text, "\n\n")}
	var notes []row // The other lines since the last row.
	n, blanks := 0, 0
	for raw := range strings.Lines(text) {
		n++
		raw = strings.TrimRight(uncolour(raw), separators+"\n\f\v")
		line := strings.TrimLeft(raw, " \t")
		next := row{line: n, indent: len(raw) - len(line), blanks: blanks, text: line}
		switch {
		case line == "":
			blanks++
		case !s.isRow(line):
			notes = append(notes, next)
		default:
			if ended, err := s.endsAt(notes, next); ended || err != nil {
				return s, err
			}
			if err := s.takeNotes(notes); err != nil {
				return nil, err
			}
			s.rows = append(s.rows, next)
			notes = notes[:0]
			blanks = 0
		}
	}
	return s, s.takeNotes(notes)
}

func (s *sheet) isRow(line string) bool {
	switch {
	case line[0] == '#':
		return isHashRow(line) && (s.hashIsLive || !only(line, cellLetters+separators))
	case line[0] == '!', isHeader(line), len(line) < 8 && sepLine.MatchString(line):
		return false
	}
	return !isCaption(line)
}

// endsAt reports whether the notes before a row make it the start of a second pattern.
func (s *sheet) endsAt(notes []row, next row) (bool, error) {
	if len(s.rows) == 0 || len(notes) == 0 {
		return false, nil
	}
	for _, note := range notes {
		words := note.text[0] != '#' && note.text[0] != '!'
		if words && next.blanks == 0 && s.captions.count == 0 && !isHeader(note.text) {
			return false, errorAt(note.line, "%q comes between rows, but is no row of cells: start it with ! if it is a comment",
				clip(note.text))
		}
		if words || opener.MatchString(note.text) {
			s.warnOfSecond(next.line)
			return true, nil
		}
	}
	if len(s.file.Warnings) == 0 {
		s.warn("the rows on both sides of the comment on line %d are read as one pattern", notes[0].line)
	}
	return false, nil
}

func (s *sheet) takeNotes(notes []row) (err error) {
	for _, note := range notes {
		switch line := note.text; {
		case line[0] == '#' || line[0] == '!':
			if line[0] == '#' && !isHashRow(line) {
				s.hashComments = true
			} else if line[0] == '#' && !only(line, "#") {
				s.doubtful = append(s.doubtful, note)
			}
			err = s.commentLine(note.line, line)
		case isHeader(line):
			var runs string
			runs, err = s.header(note.line, line, &s.size)
			if runs != "" {
				err = errorAt(note.line, "the header holds %q: start the cells on a new line", clip(runs))
			}
			s.sizeLine = note.line
		case sepLine.MatchString(line):
		default:
			if !strings.ContainsAny(line, separators) {
				s.doubtful = append(s.doubtful, note)
			}
			err = s.caption(note.line, line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// checkDoubtful refuses a comment or caption that is shaped just like a row.
func (s *sheet) checkDoubtful() error {
	for _, note := range s.doubtful {
		if utf8.RuneCountInString(note.text) == utf8.RuneCountInString(s.rows[0].text) {
			return errorAt(note.line, "%q could be a comment or a row: "+
				"start a comment with !, and write a row in the letters of the others", clip(note.text))
		}
	}
	return nil
}

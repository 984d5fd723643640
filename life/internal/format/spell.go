package format

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// This file turns the rows of each spelling into a letter to a cell.

// TerminalShapes draw dead, live and free cells. Two columns make a cell square.
var TerminalShapes = [...]string{Dead: "· ", Alive: "██", Free: "░░"}

var fromTerminal = strings.NewReplacer(TerminalShapes[Dead], ".", TerminalShapes[Alive], "O", TerminalShapes[Free], "?")

// spell fills in the rows' letters, and names the format by their spelling.
func (s *sheet) spell() error {
	format := s.options.Format
	if format == "spaces" {
		for i, row := range s.rows {
			s.rows[i].letters = strings.Repeat(".", row.indent) + strings.ReplaceAll(row.text, " ", ".")
		}
		return nil
	}
	if format == "" || format == "terminal" {
		odd := s.spellTerminal()
		if odd == nil {
			s.file.Format = "terminal"
			return nil
		} else if format != "" {
			return errorAt(odd.line, "%q is not a row as Eden draws it on a terminal", clip(odd.text))
		}
	}
	return s.spellFields()
}

// spellTerminal returns the first row that Eden could not have drawn, if any.
func (s *sheet) spellTerminal() *row {
	for i, row := range s.rows {
		if strings.HasSuffix(row.text, "·") {
			row.text += " "
		}
		s.rows[i].letters = fromTerminal.Replace(row.text)
		if strings.ContainsAny(row.text, ".O?") || !only(s.rows[i].letters, ".O?") {
			return &s.rows[i]
		}
	}
	return nil
}

// spellFields reads rows whose cells touch, and rows whose cells are separated.
func (s *sheet) spellFields() error {
	indexed := s.cutColumnNames()
	var packed, separated *row
	for i := range s.rows {
		row := &s.rows[i]
		fields := splitFields(row.text)
		if indexed && len(fields) > 1 {
			fields = fields[1:]
		}
		if len(fields) == 1 && !indexed {
			row.letters = unquote(fields[0])
			if packed == nil && utf8.RuneCountInString(row.letters) > 1 {
				packed = row
			}
			continue
		}
		if err := s.spellRow(row, fields, s.rows[(i+1)%len(s.rows)].text); err != nil {
			return err
		}
		if separated == nil {
			separated = row
		}
	}
	switch {
	case separated == nil:
		return nil
	case packed != nil && !strings.ContainsAny(separated.text, ",;"):
		return s.gapsAt(separated.line)
	case packed != nil:
		return errorAt(packed.line, "%q is not written like line %d, which separates its cells",
			clip(packed.text), separated.line)
	case s.given():
		return nil
	}
	s.file.Format = "table"
	if side := squareSide(len(separated.letters)); len(s.rows) == 1 && side > 2 {
		return s.ambiguous("one row of cells", "table", "a square board in one row", "flat")
	}
	return nil
}

// spellRow reads a cell from each field, or else groups of cells, as in
// "..OO. .O..." if every row has its spaces in the same places.
func (s *sheet) spellRow(row *row, fields []string, neighbour string) error {
	var letters strings.Builder
	spaced := separatorOf(row.text) == ' '
	grouped := len(s.rows) > 1 && sameGroups(row.text, neighbour)
	for i, field := range fields {
		if letter, ok := fieldLetter(field); ok {
			letters.WriteRune(letter)
			continue
		}
		switch _, err := strconv.ParseFloat(field, 64); {
		case unquote(field) == "":
			return errorAt(row.line, "gaps seem to stand for dead cells: column %d is empty, so write 0 or . there", i+1)
		case !only(field, cellLetters) || !spaced || err == nil && !only(field, "01"):
			return errorAt(row.line, "column %d holds %q, which is no cell: want 1 or O for live, 0 or . for dead, ? for free",
				i+1, clip(field))
		case !grouped:
			return s.gapsAt(row.line)
		default:
			letters.WriteString(field)
		}
	}
	row.letters = letters.String()
	return nil
}

func sameGroups(a, b string) bool {
	return slices.EqualFunc(strings.Split(a, " "), strings.Split(b, " "), func(a, b string) bool {
		return utf8.RuneCountInString(a) == utf8.RuneCountInString(b)
	})
}

// cutColumnNames drops a first row that names or numbers the columns, as pandas
// and R write it. It reports whether the first column numbers the rows.
func (s *sheet) cutColumnNames() (indexed bool) {
	names := splitFields(s.rows[0].text)
	indexed = unquote(names[0]) == ""
	if indexed {
		names = names[1:]
	}
	if len(s.rows) < 2 || len(names) < 2 || !areNames(names) && (!countsUp(names) || len(names) < 3) {
		return false
	}
	if indexed {
		var index []string
		for _, row := range s.rows[1:] {
			index = append(index, splitFields(row.text)[0])
		}
		if !countsUp(index) {
			return false
		}
	}
	s.rows = s.rows[1:]
	s.rows[0].blanks = 0
	return indexed
}

// areNames reports whether fields all differ and start with a letter, and are mostly not cells.
func areNames(fields []string) bool {
	cells := 0
	seen := map[string]bool{}
	for _, field := range fields {
		if first, _ := utf8.DecodeRuneInString(unquote(field)); !unicode.IsLetter(first) || seen[field] {
			return false
		}
		if _, ok := fieldLetter(field); ok || only(field, cellLetters) {
			cells++
		}
		seen[field] = true
	}
	return 2*cells < len(fields)
}

// countsUp reports whether fields run 0, 1, 2... or 1, 2, 3...
func countsUp(fields []string) bool {
	first, _ := strconv.Atoi(unquote(fields[0]))
	for i, field := range fields {
		if unquote(field) != strconv.Itoa(first+i) {
			return false
		}
	}
	return first == 0 || first == 1
}

// splitFields splits a row at the strongest separator that it has. Brackets
// around it, as NumPy prints them, are dropped.
func splitFields(text string) []string {
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = strings.Trim(text, "[] ")
	}
	if separator := separatorOf(text); separator != ' ' {
		return strings.Split(text, string(separator))
	} else if fields := strings.Fields(text); len(fields) > 0 {
		return fields
	}
	return []string{"["} // Which is no cell.
}

func separatorOf(line string) rune {
	for _, separator := range ";\t," {
		if strings.ContainsRune(line, separator) {
			return separator
		}
	}
	return ' '
}

func unquote(field string) string { return strings.Trim(field, ` "'`) }

// fieldLetter reads one cell: a letter, true or false, or 0 or 1 in any of the
// ways that programs write numbers.
func fieldLetter(field string) (letter rune, ok bool) {
	field = unquote(field)
	if letter, size := utf8.DecodeRuneInString(field); size == len(field) && strings.ContainsRune(cellLetters, letter) {
		return letter, true
	}
	field = strings.ToLower(width.Fold.String(field))
	switch {
	case field == "0" || field == "false":
		return '0', true
	case field == "1" || field == "true":
		return '1', true
	case len(field) < 2 || !strings.ContainsAny(field[:1], "01") || !strings.ContainsAny(field[1:2], ".,e"):
		return 0, false
	}
	number, err := strconv.ParseFloat(strings.Replace(field, ",", ".", 1), 64)
	return '0' + rune(min(number, 1)), err == nil && (number == 0 || number == 1)
}

// squareSide gives the root of a square number, and 0 for any other.
func squareSide(n int) int {
	if side := int(math.Sqrt(float64(n))); side*side == n {
		return side
	}
	return 0
}

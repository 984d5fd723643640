package format

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"eden/internal/base/textfile"
)

// A flat table has a square board to a row, as Kaggle's reverse Life data has:
//
//	id,delta,stop_0,stop_1,stop_2,stop_3        O.
//	7,1,1,0,1,1                                 OO
//
// Such files are long, so this one format is read as a stream.

const (
	maxFlatBytes = 1 << 30
	maxFlatLine  = 4 << 20
)

var (
	flatHeader = regexp.MustCompile(`(?i)(?:\b(?:start|stop|cell)[ _.-]?\d+["' ]*[,;\t]["' ]*){3}`)
	cellColumn = regexp.MustCompile(`^(\pL[\pL_. -]*?)[ _.-]*(\d{1,7})$`)
)

// A flatTable is what has been read of one.
type flatTable struct {
	*reader
	names   []string
	columns []int // The column of each cell. Without a header, every column is a cell.
	boards  int
	box     *Box
}

func (r *reader) flat(in *bufio.Reader) (*Box, error) {
	t := flatTable{reader: r}
	want := max(r.options.Row, 1)
	n := 0
	for line, err := range textfile.Lines(in, maxFlatLine, maxFlatBytes) {
		n++
		if err != nil {
			return nil, err
		}
		line = strings.Trim(line, " ")
		switch {
		case only(line, separators), strings.HasPrefix(line, "```"), len(line) < 8 && sepLine.MatchString(line):
		case t.box != nil:
			r.warn("line %d starts a second pattern, and only the first is read: %s picks another", n, r.option("Row"))
			return t.box, nil
		case t.boards == 0 && (t.columns == nil || !strings.ContainsAny(line, "01")) && !isBits(line):
			err = t.heading(n, line)
		default:
			t.boards++
			if t.boards == want {
				err = t.board(n, line)
			}
		}
		if err != nil || t.box != nil && r.options.Row > 0 {
			return t.box, err
		}
	}
	switch {
	case t.box != nil:
		return t.box, nil
	case t.boards == 0:
		return nil, fmt.Errorf("%w; want columns such as stop_0, stop_1 and so on, and a row under them", errNoPattern)
	}
	return nil, fmt.Errorf("there is no row %d: the last is row %d, counting from 1", want, t.boards)
}

// isBits reports whether a line is a row of numbers.
func isBits(line string) bool { return only(line, separators+`0123456789."`) }

func csvFields(line string) []string {
	in := csv.NewReader(strings.NewReader(line))
	in.Comma = separatorOf(line[:min(len(line), 100)])
	in.LazyQuotes = true
	fields, _ := in.Read()
	return fields
}

// heading takes a line above the boards: a comment, a title or the columns' names.
func (t *flatTable) heading(n int, line string) error {
	if line[0] == '#' || line[0] == '!' {
		return t.commentLine(n, line)
	}
	if t.columns != nil {
		return t.caption(n, line)
	}
	t.names = csvFields(line)
	sets := map[string][][2]int{} // By prefix: each cell's number and column.
	for column, name := range t.names {
		if m := cellColumn.FindStringSubmatch(strings.ToLower(unquote(name))); m != nil {
			number, _ := strconv.Atoi(m[2])
			sets[m[1]] = append(sets[m[1]], [2]int{number, column})
		}
	}
	maps.DeleteFunc(sets, func(_ string, cells [][2]int) bool { return len(cells) < 3 })
	if len(sets) == 0 {
		return t.caption(n, line)
	}
	if err := t.chooseColumns(sets); err != nil {
		return errorAt(n, "%w", err)
	}
	return nil
}

// chooseColumns picks one set of numbered columns, and puts it in order.
func (t *flatTable) chooseColumns(sets map[string][][2]int) error {
	prefixes := slices.Sorted(maps.Keys(sets))
	prefix := cmp.Or(strings.ToLower(t.options.Columns), "stop")
	if t.options.Columns == "" && len(sets) == 1 {
		prefix = prefixes[0]
	}
	cells := sets[prefix]
	listed := clip(strings.Join(prefixes, ", "))
	if cells == nil {
		return fmt.Errorf("the numbered columns are %q: pick one set with %s", listed, t.option("Columns"))
	}
	if t.options.Columns == "" && len(sets) > 1 {
		t.warn("a row holds several boards (%q), and only stop is read: %s picks another", listed, t.option("Columns"))
	}
	slices.SortFunc(cells, func(a, b [2]int) int { return a[0] - b[0] })
	for i, cell := range cells {
		if want := min(cells[0][0], 1) + i; cell[0] != want {
			return fmt.Errorf("the %q columns skip or repeat a number near %d", clip(prefix), want)
		}
		t.columns = append(t.columns, cell[1])
	}
	return nil
}

// board reads the row that was asked for.
func (t *flatTable) board(n int, line string) error {
	fields := csvFields(line)
	if t.columns == nil {
		if t.options.Columns != "" {
			return fmt.Errorf("%s picks columns by name, but the table has no names", t.option("Columns"))
		}
		fields = csvFields(strings.TrimRight(line, separators))
		t.names = nil
		for column := range fields {
			t.columns = append(t.columns, column)
			t.names = append(t.names, strconv.Itoa(column+1))
		}
	} else if extra := fields[min(len(fields), len(t.names)):]; unquote(strings.Join(extra, "")) != "" {
		return errorAt(n, "this row has %d columns, but the header has %d", len(fields), len(t.names))
	}
	side := squareSide(len(t.columns))
	if side == 0 {
		return errorAt(n, "%d columns of cells make no square board", len(t.columns))
	}
	box := newBox(side, side)
	for i, column := range t.columns {
		if column >= len(fields) {
			return errorAt(n, "the row ends before column %q", clip(t.names[column]))
		}
		letter, ok := fieldLetter(fields[column])
		c, known := t.letterCell(letter)
		if !ok || !known || !strings.ContainsRune("01?+", letter) {
			return errorAt(n, "column %q holds %q, which is no cell: want 1 for live, 0 for dead or ? for free",
				clip(t.names[column]), clip(fields[column]))
		}
		box.Cells[i] = c
	}
	t.box = box
	return nil
}

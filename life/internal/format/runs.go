package format

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// runs hands each run to stroke. A count may be split from its letter, or in
// two, by the end of a line.
func (r *reader) runs(body string, first int, stroke brush) (end ending, err error) {
	p := pen{reader: r, stroke: stroke}
	n := first - 1
	offset := 0
	for raw := range strings.Lines(body) {
		n++
		start := offset
		offset += len(raw)
		line := strings.TrimSpace(raw)
		if line == "" || line[0] == '#' {
			continue
		}
		if isHeader(line) {
			return end, errorAt(n, "a second header comes before the ! of the first pattern")
		}
		runs, _, closed := strings.Cut(line, "!")
		if err := p.write(runs); err != nil {
			return end, errorAt(n, "%w", err)
		}
		end = ending{line: n, rows: p.y + 1, lines: end.lines, marked: p.marked, closed: closed}
		if runs != "" {
			end.lines++
		}
		if closed {
			end.rest = body[start+strings.Index(raw, "!")+1:]
			return end, nil
		}
	}
	if p.counted || p.prefix != 0 {
		return end, errorAt(end.line, "the file is cut short in the middle of a run")
	}
	return end, nil
}

// A pen follows runs, letter by letter.
type pen struct {
	*reader
	stroke      brush
	x, y, count int
	counted     bool
	marked      int
	prefix      byte // The p to y of a state above 24, as in pA.
}

func (p *pen) write(runs string) error {
	for i := range len(runs) {
		switch letter := runs[i]; {
		case letter == ' ' || letter == '\t':
		case '0' <= letter && letter <= '9' && p.prefix == 0:
			p.count = p.count*10 + int(letter-'0')
			p.counted = true
			if p.count > MaxCells {
				return fmt.Errorf("a run is too long: the limit is %d cells in all", MaxCells)
			}
		case p.history && p.prefix == 0 && 'p' <= letter && letter <= 'y':
			p.prefix = letter
		default:
			if err := p.run(runs[i:]); err != nil {
				return err
			}
		}
	}
	return nil
}

// run draws the run whose letter starts rest.
func (p *pen) run(rest string) error {
	if p.counted && p.count == 0 {
		return errors.New("a run has length 0")
	}
	length := max(p.count, 1)
	if rest[0] == '$' && p.prefix == 0 {
		p.x, p.y = 0, p.y+length
	} else {
		c, err := p.cellAt(rest)
		if err == nil {
			err = p.stroke(p.x, p.y, length, c)
		}
		if err != nil {
			return err
		}
		p.x += length
		if rest[0] != '.' && rest[0] != 'b' {
			p.marked += length
		}
	}
	p.count, p.counted, p.prefix = 0, false, 0
	if p.x > MaxCells || p.y > MaxCells {
		return checkSize(max(p.x, 1), p.y+1)
	}
	return nil
}

// cellAt gives the meaning of the letter that starts rest.
func (p *pen) cellAt(rest string) (Cell, error) {
	const statesPerPrefix = 24
	switch letter := rest[0]; {
	case p.prefix != 0 && 'A' <= letter && letter <= 'X':
		return p.cellOf(int(p.prefix-'o')*statesPerPrefix + int(letter-'A') + 1)
	case p.prefix != 0:
		return Dead, fmt.Errorf("unexpected %q in RLE: want a letter from A to X after it", p.prefix)
	case letter == 'b' || letter == '.':
		return p.cellOf(0)
	case letter == 'o':
		return Alive, nil
	case letter == '?':
		return Free, nil
	case letter == '+' && p.options.Template:
		return Open, nil
	case !p.history && letter == 'B':
		return Dead, nil
	case !p.history && strings.IndexByte("Oxyz", letter) >= 0:
		return Alive, nil // Old files mark some live cells with x, y and z.
	case 'A' <= letter && letter <= 'X':
		return p.cellOf(int(letter-'A') + 1)
	}
	letter, _ := utf8.DecodeRuneInString(rest)
	return Dead, fmt.Errorf("unexpected %q in RLE: want b, o, $, ! or a count", letter)
}

package life

import (
	"bufio"
	"fmt"
	"image"
	"io"
	"strconv"
	"strings"

	"eden/life/internal/format"
)

// rleWidth is the longest line that the RLE format allows.
const rleWidth = 70

// orEmpty returns f, with an empty pattern in place of none.
func (f *File) orEmpty() *File {
	var whole File
	if f != nil {
		whole = *f
	}
	whole.Pattern = whole.Pattern.orEmpty()
	return &whole
}

// WriteRLE writes the file as RLE that Golly opens and Read reads back. In Life,
// a pattern with free cells is written as published orphans are, in LifeHistory:
// A is alive, B dead and . free. In other rules it is WriteTwoStateRLE.
func (f *File) WriteRLE(w io.Writer) error {
	f = f.orEmpty()
	if f.Rule != Conway || f.Pattern.count(Free) == 0 {
		return f.WriteTwoStateRLE(w)
	}
	out := bufio.NewWriter(w)
	f.writeRLEComments(out)
	fmt.Fprintf(out, "#C %s (A is alive, B is dead, . is free)\n", format.OrphanMarker)
	fmt.Fprintln(out, f.header("LifeHistory"))
	writeRuns(out, f.Pattern, "BA.", '.', "")
	return out.Flush()
}

// WriteTwoStateRLE writes plain RLE, for programs that know only live and dead cells. They take
// free cells for dead ones. Comments list those, so that Read frees them again.
func (f *File) WriteTwoStateRLE(w io.Writer) error {
	f = f.orEmpty()
	out := bufio.NewWriter(w)
	f.writeRLEComments(out)
	if f.Pattern.count(Free) > 0 {
		writeRuns(out, f.Pattern, "bbo", 'b', "#C "+format.MaskMarker+" ")
	}
	fmt.Fprintln(out, f.header(f.Rule.String()))
	writeRuns(out, f.Pattern, "bob", 'b', "")
	return out.Flush()
}

// writeRLEComments starts with the pattern's place on a bounded grid, if it has one of its own.
func (f *File) writeRLEComments(out io.Writer) {
	centred := image.Pt(f.Pattern.width, f.Pattern.height).Div(-2)
	if f.Grid != "" && f.Position != nil && *f.Position != centred {
		fmt.Fprintf(out, "#CXRLE Pos=%d,%d\n", f.Position.X, f.Position.Y)
	}
	f.writeComments(out, "#N ", "#O ", "#C ")
}

// RLEWarnings say where Golly will not show what WriteRLE means. Show them.
func (f *File) RLEWarnings() []string {
	if f == nil || !f.Rule.Cell(0) {
		return nil
	}
	return []string{"the cells are written as they are, but " + f.Rule.gollyInverts()}
}

// CellsWarnings say where Golly will not show what WriteCells means. Show them.
func (f *File) CellsWarnings() []string {
	f = f.orEmpty()
	var warnings []string
	if f.Pattern.count(Free) > 0 {
		warnings = append(warnings, "Golly skips the ? of a free cell, which shifts the rest of its row: give Golly RLE")
	}
	if f.Rule != Conway || f.Grid != "" {
		warnings = append(warnings, "Golly takes no rule from plain text: give Golly RLE")
	}
	return warnings
}

// header is the line that gives an RLE's size, rule and grid.
func (f *File) header(rule string) string {
	return fmt.Sprintf("x = %d, y = %d, rule = %s", f.Pattern.width, f.Pattern.height, f.onGrid(rule))
}

// RuleAndGrid writes the rule with its bounded grid, if it has one, as ParseRuleAndGrid reads them.
func (f *File) RuleAndGrid() string {
	f = f.orEmpty()
	return f.onGrid(f.Rule.String())
}

func (f *File) onGrid(rule string) string {
	if f.Grid == "" {
		return rule
	}
	return rule + ":" + format.Printable(f.Grid)
}

// writeRuns writes cells by the letters for dead, alive and free, in lines that
// start with prefix. It leaves out the blanks that end a row.
func writeRuns(out io.Writer, p *Pattern, letters string, blank byte, prefix string) {
	line := []byte(prefix)
	put := func(n int, letter byte) {
		run := string(letter)
		if n > 1 {
			run = strconv.Itoa(n) + run
		}
		if len(line)+len(run) > rleWidth {
			fmt.Fprintf(out, "%s\n", line)
			line = line[:len(prefix)]
		}
		line = append(line, run...)
	}
	written := 0 // The row that the reader is on.
	for y := range p.height {
		row := p.cells[y*p.width:][:p.width]
		for len(row) > 0 {
			letter := letters[row[0]]
			n := 1
			for n < len(row) && letters[row[n]] == letter {
				n++
			}
			row = row[n:]
			if len(row) == 0 && letter == blank {
				break
			}
			if y > written {
				put(y-written, '$')
				written = y
			}
			put(n, letter)
		}
	}
	put(1, '!')
	fmt.Fprintf(out, "%s\n", line)
}

// WriteCells writes the file as plain text, with ? for a free cell. A rule
// other than Life goes in a comment, which Read heeds.
func (f *File) WriteCells(w io.Writer) error {
	f = f.orEmpty()
	out := bufio.NewWriter(w)
	f.writeComments(out, "!Name: ", "!Author: ", "!")
	if f.Rule != Conway || f.Grid != "" {
		fmt.Fprintf(out, "!Rule: %s\n", f.RuleAndGrid())
	}
	if err := f.Pattern.Draw(out, false); err != nil {
		return err
	}
	return out.Flush()
}

func (f *File) writeComments(out io.Writer, name, author, comment string) {
	if f.Name != "" {
		fmt.Fprintln(out, name+format.Printable(f.Name))
	}
	if f.Author != "" {
		fmt.Fprintln(out, author+format.Printable(f.Author))
	}
	for _, text := range f.Comments {
		for line := range strings.SplitSeq(text, "\n") {
			line = strings.TrimSpace(format.Printable(line))
			if format.IsDirective(line) {
				line = "(" + line + ")"
			}
			fmt.Fprintln(out, strings.TrimSpace(comment+line))
		}
	}
}

package life

import (
	"errors"
	"fmt"
	"image"
	"io"
	"regexp"
	"slices"
	"strings"

	"eden/life/internal/format"
)

// The limits on what Read accepts. They keep a refusal quick and small.
const (
	// MaxCells is the largest box, 8192x8192 if square. A cell takes a byte.
	MaxCells = format.MaxCells
	// MaxBytes is the longest text, measured after unpacking.
	MaxBytes = format.MaxBytes
)

// A File is a pattern and what its file says about it.
type File struct {
	// Pattern is empty if nil.
	Pattern *Pattern
	// Rule is Conway if Read found no rule and was given none.
	Rule Rule
	// NamesRule reports whether the file that was read named a rule.
	NamesRule    bool
	Name, Author string
	Comments     []string

	// Grid is Golly's bounded grid, as the rule has it after its colon: "T10,10".
	// It is empty for the infinite plane.
	Grid string
	// Position is the top left cell's place in Golly, if the file gives it. On a
	// bounded grid, an RLE's header does.
	Position *image.Point
	// Format is the one of Formats that the file was read as.
	Format string
	// Warnings say where the file may not mean what was read. Show them.
	Warnings []string
	// Open is alive where a template has +. Those cells are free in Pattern.
	Open *Pattern
}

// ReadOptions change how a file is understood. The zero value suits most files.
type ReadOptions struct {
	// Rule, if set, replaces the file's rule and grid, even ones that are not supported.
	Rule *Rule
	// Grid goes with Rule, as ParseRuleAndGrid returns them.
	Grid string
	// HistoryOrphan reads LifeHistory as published orphans use it: state 0 (.)
	// is free, not dead. Files that Eden wrote say so themselves.
	HistoryOrphan bool
	// Format, if set, is one of Formats. It settles a file that has two readings.
	Format string
	// Bounded accepts a rule on a bounded grid. The caller must heed File.Board.
	Bounded bool
	// Template accepts + for an open cell, and sets File.Open.
	Template bool

	// Row picks a board, from 1, out of a table that has one to a row. Columns
	// picks its cells by the start of their names, such as "start".
	Row     int
	Columns string

	// A picture's pixel is alive if its grey, from 0 to 255, is below Threshold,
	// or with Invert if it is not. If unset, Threshold is 128, or the middle of
	// the greys of a picture that is all pale or all dark. CellSize, if set, is
	// the side of the square of pixels that makes a cell.
	Threshold, CellSize int
	Invert              bool

	// Namer, if set, words the options that errors and warnings advise. Otherwise
	// they go by their names in Go.
	Namer OptionNamer
}

// An OptionNamer words one of the ReadOptions as a program's users would give it.
type OptionNamer interface {
	// NameOption is told a field's name, such as "CellSize", and the value to give it, which may be empty.
	NameOption(field, value string) string
}

// goNamer words options for a programmer.
type goNamer struct{}

func (goNamer) NameOption(field, value string) string {
	if value == "" {
		return "ReadOptions." + field
	}
	return "ReadOptions." + field + " = " + value
}

// Formats lists the names of the formats that Read reads.
func Formats() []string { return slices.Clone(format.Names) }

// Read reads a pattern in any of Formats, gzipped or not, and tells them apart
// by content. It refuses a file that has two plausible readings, and names
// both. An error names its line.
func Read(in io.Reader, options ReadOptions) (*File, error) {
	if in == nil {
		return nil, errors.New("there is no file to read")
	}
	if options.Namer == nil {
		options.Namer = goNamer{}
	}
	rules := ruleReader{options: options, rule: Conway}
	parsed, err := format.Read(in, format.Options{
		Format: options.Format, HistoryOrphan: options.HistoryOrphan, Template: options.Template,
		Row: options.Row, Columns: options.Columns,
		Threshold: options.Threshold, CellSize: options.CellSize, Invert: options.Invert,
		RuleGiven: options.Rule != nil, OnRule: rules.take, NameOption: options.Namer.NameOption,
	})
	if err != nil {
		return nil, err
	}
	f := &File{
		Pattern: NewPattern(parsed.Width, parsed.Height), Rule: rules.rule, NamesRule: rules.name != "", Grid: rules.grid,
		Name: parsed.Name, Author: parsed.Author, Comments: parsed.Comments,
		Position: parsed.Position, Format: parsed.Format, Warnings: parsed.Warnings,
	}
	if options.Template {
		f.Open = NewPattern(parsed.Width, parsed.Height)
	}
	for i, c := range parsed.Cells {
		f.Pattern.cells[i] = Cell(c)
		if c == format.Open {
			f.Pattern.cells[i] = Free
			f.Open.cells[i] = Alive
		}
	}
	if options.Rule != nil {
		if f.NamesRule && (rules.refused || f.Rule != *options.Rule || f.Grid != options.Grid) {
			f.Warnings = append(f.Warnings, fmt.Sprintf("the rule given replaces the file's, %q", rules.name))
		}
		f.Rule, f.Grid = *options.Rule, options.Grid
	}
	if f.Format == "rle" && f.Grid != "" && f.Position == nil {
		if parsed.Header != nil {
			f.Position = placeByHeader(*parsed.Header, f.Grid)
		} else if options.Rule == nil {
			f.Position = &image.Point{} // Golly starts in the middle cell.
		}
	}
	if f.Rule.Cell(0) && slices.Contains(gollyFormats, f.Format) {
		f.Warnings = append(f.Warnings, "the cells are read as written, but "+f.Rule.gollyInverts())
	}
	return f, nil
}

// gollyFormats are those in which Golly saves a rule.
var gollyFormats = []string{"rle", "macrocell"}

// A ruleReader follows the rules that a file names.
type ruleReader struct {
	options    ReadOptions
	name, grid string
	rule       Rule
	refused    bool // But for options.Rule, the file would have been.
}

func (r *ruleReader) take(name string) error {
	rule, grid, err := parseFileRule(name)
	switch {
	case err != nil:
	case grid != "" && !r.options.Bounded:
		err = fmt.Errorf("rule %q is on the bounded grid %q, but only the infinite plane is supported here", name, grid)
	case r.name != "" && (rule != r.rule || grid != r.grid):
		err = fmt.Errorf("the file names two rules, %q and %q: choose with %s",
			r.name, name, r.options.Namer.NameOption("Rule", ""))
	}
	r.name, r.rule, r.grid = name, rule, grid
	r.refused = r.refused || err != nil
	if r.options.Rule != nil {
		return nil
	}
	return err
}

var (
	// A side of 0 is infinite, so such a grid is the plane.
	endlessGrid = regexp.MustCompile(`^[PT](?:0+(?:,0+)?)?$`)
	gridSyntax  = regexp.MustCompile(`^[A-Z][-+*,0-9]*$`)
	birthsAlone = regexp.MustCompile(`^[Bb][0-8][-0-8aceijknqrtwyz]*$`)
)

// parseFileRule reads a rule as Golly does: it may lack its survivals, and may
// have a grid after a colon.
func parseFileRule(name string) (rule Rule, grid string, err error) {
	base, grid, _ := strings.Cut(name, ":")
	base = strings.TrimSpace(base)
	if birthsAlone.MatchString(base) {
		base += "/S"
	}
	if rule, err = ParseRule(base); err != nil {
		return rule, "", err
	}
	grid = strings.ToUpper(strings.ReplaceAll(grid, " ", ""))
	if grid == "" || endlessGrid.MatchString(grid) {
		return rule, "", nil
	} else if !gridSyntax.MatchString(grid) {
		return rule, "", fmt.Errorf("rule %q has no bounded grid such as T10,10 after its colon", name)
	}
	return rule, grid, nil
}

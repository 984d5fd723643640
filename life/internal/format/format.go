// Package format reads pattern files. It accounts for every line as cells, a
// header or a comment. What it cannot place is an error, and so is a file that
// has two plausible readings, until the caller names the format.
//
//	Read      unpacks the file, and picks a parser by its first bytes or by detect
//	a parser  hands runs of cells to paint, and all else to the reader's notes
package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"strings"

	"eden/internal/base/textfile"
)

// The limits, which keep a refusal quick and small.
const (
	MaxCells = 1 << 26
	MaxBytes = 16 << 20
)

// Options are those of life.ReadOptions, which explains them.
type Options struct {
	Format, Columns                 string
	Row, Threshold, CellSize        int
	HistoryOrphan, Invert, Template bool
	RuleGiven                       bool
	// OnRule is told each rule that the file names, without History or Super.
	OnRule func(name string) error
	// NameOption words advice to set a field of life.ReadOptions. The value may be empty.
	NameOption func(field, value string) string
}

// A File is a box of cells and what its file says about it.
type File struct {
	*Box
	Format, Name, Author string
	Comments, Warnings   []string
	Position             *image.Point
	// Header is the size that an RLE's header gives, if it has one.
	Header *image.Point
}

// A reader gathers what a file's header and comments say.
type reader struct {
	options   Options
	file      File
	namesRule bool
	commented bool     // A comment has been read.
	history   bool     // The rule has more than two states, of which the odd are alive.
	orphan    bool     // In such a rule, state 0 is free.
	mask      []string // The lines of an RLE whose live cells mark the free ones.
	captions  captions
}

// A parser reads one format from the unpacked file.
type parser func(*reader, *bufio.Reader) (*Box, error)

// Names lists the formats.
var Names = []string{
	"rle", "cells", "table", "terminal", "spaces", "life105", "coordinates", "macrocell",
	"apgcode", "flat", "json", "pbm", "png", "gif", "svg",
}

var aliases = map[string]string{
	"csv": "table", "life106": "coordinates", "mc": "macrocell", "kaggle": "flat", "plaintext": "cells",
}

// Parse returns the name in Names that text stands for.
func Parse(text string) (string, error) {
	for _, name := range Names {
		if lower := strings.ToLower(text); name == lower || name == aliases[lower] {
			return name, nil
		}
	}
	return "", fmt.Errorf("unknown format %q: want one of %s", clip(text), strings.Join(Names, ", "))
}

// byteParsers read the formats that are not held in memory as text.
var byteParsers = map[string]parser{
	"flat": (*reader).flat, "pbm": (*reader).pbm, "png": (*reader).png, "gif": (*reader).gif,
}

// Read reads a file, gzipped or not. An error names its line.
func Read(source io.Reader, options Options) (*File, error) {
	in, err := textfile.Open(source, MaxBytes)
	if err != nil {
		return nil, err
	}
	r := &reader{options: options, orphan: options.HistoryOrphan}
	if options.Format != "" {
		r.options.Format, err = Parse(options.Format)
		r.file.Format = r.options.Format
	} else {
		r.file.Format, err = r.sniff(in)
	}
	if err != nil {
		return nil, err
	}
	parse, ok := byteParsers[r.file.Format]
	if !ok {
		parse = (*reader).text
	}
	if r.file.Box, err = parse(r, in); err != nil {
		return nil, err
	}
	if err := r.checkOptions(); err != nil {
		return nil, err
	}
	r.closeCaptions()
	return &r.file, nil
}

// text reads a file of text, in the format given or else in the one detected.
func (r *reader) text(in *bufio.Reader) (box *Box, err error) {
	text, err := textfile.ReadAll(in, MaxBytes)
	if err != nil {
		return nil, err
	}
	text = unwrap(text)
	if unfolded, ok := unfoldLists(text); ok && r.file.Format != "json" {
		text = unfolded
	} else if r.file.Format == "" && isJSON(text) {
		r.file.Format = "json"
	}
	if r.file.Format == "" {
		r.file.Format, err = r.detect(text)
	}
	if err == nil {
		box, err = r.parse(text)
	}
	if err != nil && strings.Contains(text, "\x00") {
		return nil, errors.New("this is a binary file, not a pattern: if it is a picture, save it as PNG")
	}
	return box, err
}

func (r *reader) parse(text string) (*Box, error) {
	switch r.file.Format {
	case "rle":
		return r.rle(text)
	case "life105":
		return r.life105(text)
	case "coordinates":
		return r.coordinates(text)
	case "macrocell":
		return r.macrocell(text)
	case "apgcode":
		return r.apgcode(text)
	case "json":
		return r.json(text)
	case "svg":
		return r.svg(text)
	}
	return r.grid(text)
}

// strangers are the files that people mistake for ones that we read.
var strangers = []struct{ magic, advice string }{
	{"\xff\xd8\xff", "a JPEG picture: save it as PNG"},
	{"RIFF", "a WebP picture or the like: save it as PNG"},
	{"PK\x03\x04", "a zip archive or a spreadsheet: unpack it, or save it as CSV"},
	{"%PDF", "a PDF document: copy the pattern out of it"},
}

// sniff recognises the formats of byteParsers. It gives "" for other text.
func (r *reader) sniff(in *bufio.Reader) (string, error) {
	start, _ := in.Peek(in.Size())
	for _, s := range strangers {
		if bytes.HasPrefix(start, []byte(s.magic)) {
			return "", errors.New("this is " + s.advice)
		}
	}
	switch {
	case bytes.HasPrefix(start, []byte(pngMagic)):
		return "png", nil
	case bytes.HasPrefix(start, []byte("GIF87a")), bytes.HasPrefix(start, []byte("GIF89a")):
		return "gif", nil
	case netpbmStart.Match(start):
		return "pbm", nil
	case r.options.Row > 0 || r.options.Columns != "" || flatHeader.Match(start):
		return "flat", nil
	}
	return "", nil
}

// checkOptions refuses an option that the format had no use for.
func (r *reader) checkOptions() error {
	o := r.options
	format := r.file.Format
	if (o.Row > 0 || o.Columns != "") && format != "flat" {
		return fmt.Errorf("%s and %s are for a table with a board to a row, but this is %s",
			r.option("Row"), r.option("Columns"), format)
	}
	if (o.Threshold > 0 || o.Invert || o.CellSize > 0) && format != "png" && format != "gif" && format != "pbm" {
		return fmt.Errorf("%s, %s and %s are for PNG, GIF and PBM, but this is %s",
			r.option("Threshold"), r.option("Invert"), r.option("CellSize"), format)
	}
	return nil
}

var errNoPattern = errors.New("the file holds no pattern: it has no rows of cells")

func errorAt(line int, format string, args ...any) error {
	return fmt.Errorf("line %d: %w", line, fmt.Errorf(format, args...))
}

// ambiguous refuses a file that has two readings, each with its format.
func (r *reader) ambiguous(one, oneFormat, other, otherFormat string) error {
	return fmt.Errorf("this could be %s (%s) or %s (%s)", one, r.readAs(oneFormat), other, r.readAs(otherFormat))
}

// option names an option in advice, and readAs names the choice of a format.
func (r *reader) option(field string) string  { return r.options.NameOption(field, "") }
func (r *reader) readAs(format string) string { return r.options.NameOption("Format", format) }

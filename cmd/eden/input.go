package main

import (
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"eden/internal/lettering"
	"eden/life"
)

// This file holds what every command that reads a pattern or a template shares.

// readFlags say how to understand a file.
type readFlags struct {
	cmd                      *cobra.Command
	row, threshold, cellSize *value[int]
	format, columns          *string
	historyOrphan, invert    *bool
}

// rareReadFlags are those that a template seldom needs.
var rareReadFlags = []string{"history-orphan", "row", "columns", "threshold", "cell-size", "invert"}

func addReadFlags(cmd *cobra.Command) *readFlags {
	const mostRows, largestCell = 1 << 30, 8192
	flags := cmd.Flags()
	f := &readFlags{
		cmd: cmd,
		format: flags.String("format", "",
			"the `NAME` of the file's format, if its content leaves a doubt: "+orList(life.Formats())),
		historyOrphan: flags.Bool("history-orphan", false,
			"read LifeHistory as published orphans use it: A alive, B dead, . free"),
		row: intFlag(cmd, "row", 0, 1, mostRows, "in a CSV file with a board to a row, the board to read, from 1"),
		columns: flags.String("columns", "",
			"in a CSV file with a board to a row, the `PREFIX` of the board's columns (default stop)"),
		threshold: intFlag(cmd, "threshold", 0, 1, 255,
			"in a picture, a grey below this, out of 255, is alive (default 128, or what suits a pale one)"),
		cellSize: intFlag(cmd, "cell-size", 0, 1, largestCell,
			"in a picture, the pixels along a cell's side (default 1)"),
		invert: flags.Bool("invert", false, "in a picture, take the light pixels as alive"),
	}
	completeWith(cmd, "format", life.Formats()...)
	return f
}

// read reads a file, or stdin for "-". The File's Rule is the one to use:
// --rule, else the file's, else Life. Any error is a usage error.
func (f *readFlags) read(path string, rule *value[life.Rule], options life.ReadOptions) (*life.File, error) {
	in, err := f.open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }()
	options.Format = *f.format
	options.HistoryOrphan = *f.historyOrphan
	options.Row = f.row.value
	options.Columns = *f.columns
	options.Threshold = f.threshold.value
	options.CellSize = f.cellSize.value
	options.Invert = *f.invert
	options.Namer = flagNamer{}
	if rule.given {
		options.Rule = &rule.value
	}
	file, err := life.Read(in, options)
	if err != nil {
		return nil, usagef("%s: %w", inputName(path), err)
	}
	return file, nil
}

func (f *readFlags) open(path string) (io.ReadCloser, error) {
	if word := flagValue[*life.Pattern](f.cmd, "word"); word != nil {
		return io.NopCloser(strings.NewReader(word.String())), nil
	}
	return openInput(f.cmd, path)
}

// flagNamer words the reader's advice by the flags of readFlags: CellSize is --cell-size.
type flagNamer struct{}

var secondWord = regexp.MustCompile(`\B[A-Z]`)

func (flagNamer) NameOption(field, value string) string {
	return strings.TrimSpace("--" + strings.ToLower(secondWord.ReplaceAllString(field, "-$0")) + " " + value)
}

// tell says what was read, and what is doubtful about it.
func (f *readFlags) tell(path string, file *life.File, census string) {
	name := printable(inputName(path))
	fmt.Fprintf(f.cmd.ErrOrStderr(), "Read %s as %s: %s, rule %s.\n", name, file.Format, census, file.RuleAndGrid())
	warn(f.cmd, name, file.Warnings)
}

func warn(cmd *cobra.Command, fileName string, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintf(cmd.ErrOrStderr(), "Warning: %s: %s.\n", fileName, warning)
	}
}

// patternFlags say how to read a FILE argument.
type patternFlags struct {
	*readFlags
	rule *value[life.Rule]
}

// addPatternFlags adds --rule, --word and the readFlags.
func addPatternFlags(cmd *cobra.Command) *patternFlags {
	word := &value[*life.Pattern]{kind: "TEXT", parse: lettering.Write}
	cmd.Flags().Var(word, "word", "in place of FILE, this text in letters 7 cells high")
	return &patternFlags{addReadFlags(cmd), ruleFlag(cmd)}
}

// read reads a pattern as readFlags.read does, and says on stderr what it read.
func (f *patternFlags) read(path string) (*life.File, error) {
	file, err := f.readFlags.read(path, f.rule, life.ReadOptions{})
	if err == nil {
		f.tell(path, file, census(file.Pattern))
	}
	return file, err
}

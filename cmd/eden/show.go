package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"eden/life"
)

func init() { commands = append(commands, showCommand) }

func showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "show FILE",
		GroupID: groupPattern,
		Short:   "Print a pattern, or convert it to another format or a picture",
		Long: `Print a pattern, or convert it to another format or to a picture.

Eden reads RLE, LifeHistory, .cells and other grids, CSV, Life 1.05 and 1.06,
macrocell, apgcodes, PNG, GIF and PBM pictures, and whatever it has printed
itself. It tells the format from the content. In a grid, ? is a free cell, which
may be alive or dead. FILE may be gzipped, and - means standard input.

When the output goes to a file or a pipe, it is in the .cells format.`,
		Example: `  eden show glider.rle
  eden show glider.mc --output glider.rle
  eden show orphan.rle --history-orphan --output orphan.svg
  eden show orphan.rle --rle --two-state
  eden show glider.rle --apgcode
  eden show --word Hello --output hello.png --scale 10
  eden show test.csv --row 12
  echo 'bo$2bo$3o!' | eden show - --json`,
		Args: oneFile,
	}
	input := addBoardFlags(cmd)
	output := outputFlag(cmd, "the pattern")
	asJSON := jsonFlag(cmd)
	asApgcode := cmd.Flags().Bool("apgcode", false, "print Catagolue's name for a still life, oscillator or spaceship")
	asRLE := cmd.Flags().Bool("rle", false, "print RLE")
	twoState := cmd.Flags().Bool("two-state", false, "write plain RLE, in which free cells look dead, not LifeHistory")
	exclusive(cmd, "rle", "json")
	exclusive(cmd, "rle", "apgcode")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *twoState && !*asRLE && extension(output.value) != ".rle" {
			return usagef("--two-state goes with --rle, or an --output that ends in .rle")
		}
		board, err := input.readBoard(args[0])
		if err != nil {
			return err
		}
		file := board.File
		var apgcode string
		if *asApgcode {
			if apgcode, err = file.Apgcode(); err != nil {
				return usageError{err}
			}
		}
		if err := savePattern(cmd, output.value, file); err != nil {
			return err
		}
		out := cmd.OutOrStdout()
		switch p := file.Pattern; {
		case *asJSON:
			return printJSON(out, shownPattern{
				Width: p.Width(), Height: p.Height(), Live: p.Live(), Defined: p.Defined(), Pattern: p,
				Rule: file.RuleAndGrid(), Name: file.Name, Author: file.Author, Apgcode: apgcode,
			})
		case *asRLE:
			return writeRLE(cmd, out, "stdout", file)
		case *asApgcode:
			_, err = fmt.Fprintln(out, apgcode)
		case output.given:
			_, err = fmt.Fprintf(out, "Wrote %s: %s, rule %s.\n", output.value, census(p), file.RuleAndGrid())
		default:
			err = showPattern(out, file, census(p))
		}
		return err
	}
	return cmd
}

// shownPattern is the JSON of show.
type shownPattern struct {
	Width   int           `json:"width"`
	Height  int           `json:"height"`
	Live    int           `json:"live"`
	Defined int           `json:"defined"`
	Rule    string        `json:"rule"`
	Name    string        `json:"name,omitempty"`
	Author  string        `json:"author,omitempty"`
	Apgcode string        `json:"apgcode,omitempty"`
	Pattern *life.Pattern `json:"pattern"`
}

// showPattern prints a pattern under a caption made of comments, so that the
// whole reads back, from a pipe or copied from a terminal.
func showPattern(w io.Writer, file *life.File, caption string) error {
	captioned := *file
	captioned.Comments = []string{caption}
	if !wantsColor(w) {
		return captioned.WriteCells(w)
	}
	captioned.Pattern = life.NewPattern(0, 0)
	return errors.Join(captioned.WriteCells(w), file.Pattern.Draw(w, true))
}

// census describes a pattern as "5x4, 7 live, 3 free".
func census(p *life.Pattern) string {
	text := fmt.Sprintf("%dx%d, %d live", p.Width(), p.Height(), p.Live())
	if free := p.Width()*p.Height() - p.Defined(); free > 0 {
		text += fmt.Sprintf(", %d free", free)
	}
	return text
}

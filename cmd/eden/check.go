package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"eden/life"
	"eden/preimage"
)

func init() { commands = append(commands, checkCommand) }

// settlingPad is the padding that decides a pattern of Life on the empty plane
// (Salo and Törmä, "Gardens of Eden in the Game of Life").
const settlingPad = 4

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check FILE",
		GroupID: groupPattern,
		Short:   "Decide whether a pattern is a Garden of Eden",
		Long: `Decide whether the file's box has a predecessor, and print one, or else an
orphan: the cells that the proof used.

The cells outside the box are free, so a box that has a predecessor may still be
a Garden on the empty plane. --pad puts rings of dead cells around it. In Life,
--pad 4 settles the empty plane, though the predecessor may be infinite.
On a bounded grid, such as B3/S23:T25,25, the question is about the whole board.`,
		Example: `  eden check pattern.rle
  eden check pattern.rle --pad 4 --output answer.png
  eden check pattern.rle --solver cadical --proof proof --json
  eden check pattern.rle --export pattern.cnf`,
		Args: oneFile,
	}
	input, solving := addPaddedInput(cmd, addBoardFlags(cmd).readBoard), addSolvingFlags(cmd)
	output := outputFlag(cmd, "the predecessor or the orphan")
	exportPath, asJSON := exportFlag(cmd, ".cnf"), jsonFlag(cmd)
	proof := addProofFlag(cmd, solving)
	exclusive(cmd, "export", "proof")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, cancel := solving.startClock()
		defer cancel()
		board, err := input.read(args[0])
		if err != nil {
			return err
		}
		target := board.Pattern
		if exportPath.given {
			return refuseLarge(export(cmd, exportPath.value, *asJSON, board.writeCNF))
		}
		if err := proof.prepare(); err != nil {
			return err
		}
		result, err := board.check(ctx, solving.options())
		if err != nil {
			return refuseLarge(err)
		}
		answer := checkAnswer{question: input.question(board, result.Verdict), Live: target.Live(), Defined: target.Defined(), Predecessor: result.Predecessor}
		if result.Verdict == preimage.Garden {
			answer.Orphan = target // With no time left, or no core, the whole is an orphan too.
			if !solving.solver.given && board.edge == life.NoEdge {
				core, err := preimage.Core(ctx, board.Rule, target, solving.options())
				if err != nil {
					return err
				}
				if core != nil {
					answer.Orphan = core
				}
			}
		}
		answer.Proof, err = proof.write(ctx, board.holding(answer.Orphan, "Orphan"))
		return errors.Join(err, conclude(cmd, answer, *asJSON, result.Verdict != preimage.Unknown, func() error {
			return answer.save(cmd, output.value, board)
		}))
	}
	return cmd
}

// checkAnswer is the JSON of check.
type checkAnswer struct {
	question
	Live        int           `json:"live"`
	Defined     int           `json:"defined"`
	Predecessor *life.Pattern `json:"predecessor,omitempty"`
	Orphan      *life.Pattern `json:"orphan,omitempty"`
	Proof       *proofFiles   `json:"proof,omitempty"`
}

func (a checkAnswer) print(w io.Writer) {
	switch {
	case a.edge != life.NoEdge && a.Orphan != nil:
		fmt.Fprintf(w, "garden: in %s nothing evolves into this board.\n", a.Rule)
		a.Proof.print(w)
	case a.edge != life.NoEdge && a.Predecessor != nil:
		fmt.Fprintf(w, "has-predecessor: in %s this evolves into the board.\n", a.Rule)
		drawPattern(w, a.Rule, a.Predecessor)
	case a.Orphan != nil:
		fmt.Fprintf(w, "garden: in %s nothing evolves into %s, whatever lies around it.\n", a.Rule, a.box())
		fmt.Fprintf(w, "An orphan in it, %d defined, %d live (eden orphan makes it minimal):\n", a.Orphan.Defined(), a.Orphan.Live())
		drawPattern(w, a.Rule, a.Orphan)
		a.Proof.print(w)
	case a.Predecessor != nil:
		fmt.Fprintf(w, "has-predecessor: in %s this evolves into %s, if the cells beyond may be anything.\n", a.Rule, a.box())
		drawPattern(w, a.Rule, a.Predecessor)
		switch {
		case a.Rule != life.Conway.String():
			fmt.Fprintln(w, "It may still be a Garden on the empty plane: try more --pad, or eden reverse.")
		case a.Pad < settlingPad:
			fmt.Fprintf(w, "It may still be a Garden on the empty plane: --pad %d settles that.\n", settlingPad)
		default:
			fmt.Fprintln(w, "So it has one on the empty plane too (Salo and Törmä), which may be infinite: eden reverse looks for a finite one.")
		}
	default:
		fmt.Fprintf(w, "unknown: stopped before %s was decided.\n", a.box())
	}
}

func (a checkAnswer) save(cmd *cobra.Command, path string, b board) error {
	switch {
	case a.Orphan != nil:
		return savePattern(cmd, path, b.holding(a.Orphan, "Orphan").File)
	case a.Predecessor != nil:
		return savePattern(cmd, path, b.holding(a.Predecessor, "Predecessor").File)
	}
	return saveNothing(cmd, path)
}

// refuseLarge makes it a matter of usage if a problem passes a limit.
func refuseLarge(err error) error {
	if errors.Is(err, preimage.ErrTooLarge) {
		return usageError{err}
	}
	return err
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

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
		Use:     "check FILE...",
		GroupID: groupPattern,
		Short:   "Decide whether a pattern is a Garden of Eden",
		Long: `Decide whether the pattern in FILE has a predecessor, which is a pattern that
evolves into it in one step. If it has one, Eden prints that. If it has none, it
is a Garden of Eden, and Eden prints the cells that the proof needed.

The question is about the pattern's box, and the cells outside may be anything.
So a pattern that has a predecessor may still be a Garden when dead cells
surround it. --pad puts rings of dead cells around the box. In Life, --pad 4
answers for the whole empty plane, though the predecessor may be infinite. On a
bounded board, such as B3/S23:T25,25, the question is about the whole board.

--generations 2 asks for a grandparent, and so on. The verdict is then "garden"
if nothing evolves into the box in that many steps, and the answer says how far
back the pattern does go. If you give several files, Eden decides each in turn.`,
		Example: `  eden check pattern.rle
  eden check pattern.rle --pad 4 --output answer.png
  eden check pattern.rle --generations 2
  eden check *.rle --timeout 1m
  eden check pattern.rle --solver cadical --proof proof --json
  eden check pattern.rle --export pattern.cnf`,
		Args: someFiles,
	}
	c := &checking{cmd: cmd, input: addPaddedInput(cmd, addBoardFlags(cmd).readBoard), solving: addSolvingFlags(cmd)}
	output := outputFlag(cmd, "the predecessor or the orphan")
	exportPath, asJSON := exportFlag(cmd, ".cnf"), jsonFlag(cmd)
	proof := addProofFlag(cmd, c.solving)
	exclusive(cmd, "export", "proof")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) > 1 {
			return c.checkAll(args, *asJSON)
		}
		ctx, cancel := c.solving.startClock()
		defer cancel()
		board, err := c.input.read(args[0])
		if err != nil {
			return err
		}
		past := board.past(c.input.generations.value)
		if exportPath.given {
			return refuseLarge(export(cmd, exportPath.value, *asJSON, past.WriteCNF))
		}
		if err := proof.prepare(); err != nil {
			return err
		}
		answer, err := c.check(ctx, board)
		if err != nil {
			return err
		}
		past.Target = answer.Orphan
		answer.Proof, err = proof.write(ctx, past)
		return errors.Join(err, conclude(cmd, answer, *asJSON, answer.decided(), func() error {
			return answer.save(cmd, output.value, board)
		}))
	}
	return cmd
}

// checking holds the flags with which check decides a file.
type checking struct {
	cmd     *cobra.Command
	input   *paddedInput
	solving *solvingFlags
}

func (c *checking) check(ctx context.Context, b board) (checkAnswer, error) {
	past := b.past(c.input.generations.value)
	tell, stop := followSteps(c.cmd.ErrOrStderr())
	depth, err := past.Depth(ctx, preimage.PastOptions{Options: c.solving.options(), Progress: tell})
	stop()
	if err != nil && !stopped(ctx, err) {
		return checkAnswer{}, refuseLarge(err)
	}
	a := checkAnswer{
		question: c.input.question(b, depth.Verdict(past.Generations)),
		Live:     b.Pattern.Live(), Defined: b.Pattern.Defined(), Orphan: depth.Orphan,
	}
	if depth.Has == past.Generations {
		a.Predecessor, depth.Ancestor = depth.Ancestor, nil
	}
	if past.Generations > 1 {
		a.descent = newDescent(depth)
	}
	return a, nil
}

// checkAnswer is the JSON of check.
type checkAnswer struct {
	question
	Live        int           `json:"live"`
	Defined     int           `json:"defined"`
	Predecessor *life.Pattern `json:"predecessor,omitempty"`
	Orphan      *life.Pattern `json:"orphan,omitempty"`
	*descent
	Proof *preimage.Proof `json:"proof,omitempty"`
}

// A descent says how far back a pattern goes, when more than one generation was asked about.
type descent struct {
	Summary  string        `json:"summary"`
	Depth    int           `json:"depth"`
	Ancestor *life.Pattern `json:"ancestor,omitempty"`
}

func newDescent(d preimage.Depth) *descent { return &descent{"it " + d.String(), d.Has, d.Ancestor} }

func (a checkAnswer) decided() bool { return a.Verdict != preimage.Unknown.String() }

// headline is the verdict, and what it means.
func (a checkAnswer) headline() string {
	switch {
	case !a.decided() && a.descent != nil && a.Depth > 0:
		return fmt.Sprintf("unknown: stopped before %s was decided; %s.", a.box(), a.Summary)
	case !a.decided():
		return fmt.Sprintf("unknown: stopped before %s was decided.", a.box())
	case a.descent != nil:
		return fmt.Sprintf("%s: in %s %s%s.", a.Verdict, a.Rule, a.box(), strings.TrimPrefix(a.Summary, "it"))
	case a.Orphan != nil && a.edge != life.NoEdge:
		return fmt.Sprintf("garden: in %s nothing evolves into this board.", a.Rule)
	case a.Orphan != nil:
		return fmt.Sprintf("garden: in %s nothing evolves into %s, whatever lies around it.", a.Rule, a.box())
	case a.edge != life.NoEdge:
		return fmt.Sprintf("has-predecessor: in %s this parent evolves into the board.", a.Rule)
	}
	return fmt.Sprintf("has-predecessor: in %s this parent evolves into %s, if the cells beyond may be anything.",
		a.Rule, a.box())
}

func (a checkAnswer) print(w io.Writer) {
	fmt.Fprintln(w, a.headline())
	if a.Predecessor != nil {
		drawPattern(w, a.Rule, a.Predecessor)
	}
	switch {
	case a.edge != life.NoEdge || !a.decided():
	case a.Orphan != nil:
		what := "An orphan in it"
		if a.Generations > 1 {
			what = "These of its cells rule that out, whatever lies around them"
		}
		fmt.Fprintf(w, "%s, %d defined, %d live (eden orphan frees any spare cells):\n",
			what, a.Orphan.Defined(), a.Orphan.Live())
		drawPattern(w, a.Rule, a.Orphan)
	case a.Generations > 1:
		fmt.Fprintln(w, "The cells beyond the box may be anything:",
			"eden reverse looks for a finite ancestor on the empty plane.")
	case a.Rule != life.Conway.String():
		fmt.Fprintln(w, "It may still be a Garden on the empty plane: try more --pad, or eden reverse.")
	case a.Pad < settlingPad:
		fmt.Fprintf(w, "It may still be a Garden on the empty plane: --pad %d settles that.\n", settlingPad)
	default:
		fmt.Fprintln(w, "So it has a parent on the empty plane too (Salo and Törmä).",
			"That parent may be infinite, and eden reverse looks for a finite one.")
	}
	printProof(w, a.Proof)
}

func (a checkAnswer) save(cmd *cobra.Command, path string, b board) error {
	switch {
	case a.Orphan != nil:
		return savePattern(cmd, path, b.holding(a.Orphan, preimage.OrphanName(a.Generations)).File)
	case a.Predecessor != nil && a.Generations > 1:
		return savePattern(cmd, path, b.holding(a.Predecessor, ancestorName(a.Generations)).File)
	case a.Predecessor != nil:
		return savePattern(cmd, path, b.holding(a.Predecessor, "Predecessor").File)
	}
	return saveNothing(cmd, path)
}

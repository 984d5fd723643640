package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"eden/life"
	"eden/preimage"
)

func init() { commands = append(commands, orphanCommand) }

func orphanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "orphan FILE",
		GroupID: groupPattern,
		Short:   "Shrink a Garden of Eden until every defined cell is needed",
		Long: `Free the cells of a Garden of Eden, the outermost first, until each one left
is proved needed. The orphan is then confirmed on a fresh solver.

Another order can give a smaller orphan. --improve spends more time on random
orders and on single-cell changes, so its orphan may differ from the file.`,
		Example: `  eden orphan garden.rle --output orphan.rle
  eden orphan garden.rle --improve 10m --objective live`,
		Args: oneFile,
	}
	input, solving := addPaddedInput(cmd, addPatternFlags(cmd).readPlane), addSolvingFlags(cmd)
	improve := durationFlag(cmd, "improve", 0, "then look this long for a better orphan (90, 90s, 2h)")
	goal := &value[preimage.Goal]{text: "defined", kind: "COUNT", parse: parseGoal}
	cmd.Flags().Var(goal, "objective", "the cells that --improve wants fewer of: defined or live")
	completeWith(cmd, "objective", "defined", "live")
	output, asJSON := outputFlag(cmd, "the orphan"), jsonFlag(cmd)
	proof := addProofFlag(cmd, solving)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if goal.given && !improve.given {
			return usagef("--objective goes with --improve TIME")
		}
		ctx, cancel := solving.startClock()
		defer cancel()
		board, err := input.read(args[0])
		if err != nil {
			return err
		}
		rule, garden := board.Rule, board.Pattern
		if err := proof.prepare(); err != nil {
			return err
		}
		verdict := preimage.Unknown
		orphan, err := preimage.Shrink(ctx, rule, garden, solving.options())
		switch {
		case errors.Is(err, preimage.ErrNotGarden):
			verdict = preimage.HasPredecessor
		case err != nil:
			return refuseLarge(err)
		case orphan.Pattern != nil:
			verdict = preimage.Garden
		}
		if improve.given && orphan.Minimal {
			tell := func(o preimage.Orphan) {
				fmt.Fprintf(cmd.ErrOrStderr(), "orphan: %d defined, %d live\n", o.Pattern.Defined(), o.Pattern.Live())
			}
			tell(orphan)
			ctx, stop := context.WithTimeout(ctx, improve.value)
			defer stop()
			options := preimage.ImproveOptions{Options: solving.options(), Goal: goal.value, OnBetter: tell}
			if orphan, err = preimage.Improve(ctx, rule, garden, orphan, options); err != nil {
				return refuseLarge(err)
			}
		}
		answer := newOrphanAnswer(input.question(board, verdict), garden, orphan)
		decided := (orphan.Minimal || verdict == preimage.HasPredecessor) && cmd.Context().Err() == nil
		answer.Proof, err = proof.write(ctx, board.holding(orphan.Pattern, "Orphan"))
		return errors.Join(err, conclude(cmd, answer, *asJSON, decided, func() error {
			if orphan.Pattern == nil {
				return saveNothing(cmd, output.value)
			}
			return savePattern(cmd, output.value, &life.File{Pattern: orphan.Pattern, Rule: rule, Name: "Orphan"})
		}))
	}
	return cmd
}

func parseGoal(text string) (preimage.Goal, error) {
	goal, ok := map[string]preimage.Goal{"defined": preimage.FewestDefined, "live": preimage.FewestLive}[text]
	if !ok {
		return 0, errors.New("want defined or live")
	}
	return goal, nil
}

// orphanAnswer is the JSON of orphan.
type orphanAnswer struct {
	question
	Orphan  *life.Pattern `json:"orphan"`
	Defined int           `json:"defined"`
	Live    int           `json:"live"`
	Minimal bool          `json:"minimal"`
	Changed int           `json:"changed"` // defined cells that are not as in the file
	Proof   *proofFiles   `json:"proof,omitempty"`
}

func newOrphanAnswer(q question, garden *life.Pattern, orphan preimage.Orphan) orphanAnswer {
	a := orphanAnswer{question: q, Orphan: orphan.Pattern, Minimal: orphan.Minimal}
	if a.Orphan == nil {
		return a
	}
	a.Defined, a.Live = a.Orphan.Defined(), a.Orphan.Live()
	for y := range garden.Height() {
		for x := range garden.Width() {
			if c := a.Orphan.At(x, y); c != life.Free && c != garden.At(x, y) {
				a.Changed++
			}
		}
	}
	return a
}

func (a orphanAnswer) print(w io.Writer) {
	switch {
	case a.Verdict == preimage.HasPredecessor.String():
		fmt.Fprintf(w, "has-predecessor: in %s %s holds no orphan. With more --pad it may.\n", a.Rule, a.box())
		return
	case a.Orphan == nil:
		fmt.Fprintf(w, "unknown: stopped before %s was decided.\n", a.box())
		return
	case a.Minimal:
		fmt.Fprintf(w, "A minimal orphan of %s, %d defined, %d live. Every defined cell is needed.\n", a.Rule, a.Defined, a.Live)
	default:
		fmt.Fprintf(w, "An orphan of %s, %d defined, %d live. Stopped before it was proved minimal.\n", a.Rule, a.Defined, a.Live)
	}
	drawPattern(w, a.Rule, a.Orphan)
	if a.Changed > 0 {
		fmt.Fprintf(w, "It differs from the file in %s.\n", plural(a.Changed, "defined cell"))
	}
	a.Proof.print(w)
}

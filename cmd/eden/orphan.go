package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"eden/internal/base/atomicfile"
	"eden/life"
	"eden/preimage"
)

func init() { commands = append(commands, orphanCommand) }

func orphanCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "orphan FILE",
		GroupID: groupPattern,
		Short:   "Shrink a Garden of Eden until every defined cell is needed",
		Long: `Shrink a Garden of Eden to an orphan: a part of it that still has no predecessor,
and in which every cell is needed. Eden tries to leave out each cell in turn, the
outermost first, and a fresh solver confirms the result.

Another order can give a smaller orphan. --improve spends more time on random
orders and on changing single cells, so its orphan may differ from the file.
With --generations 2, the orphan is a part that has no grandparent, and so on.`,
		Example: `  eden orphan garden.rle --output orphan.rle
  eden orphan garden.rle --improve 10m --objective live
  eden orphan no-grandparent.rle --generations 2`,
		Args: oneFile,
	}
	input, solving := addPaddedInput(cmd, addPatternFlags(cmd).readPlane), addSolvingFlags(cmd)
	improve := durationFlag(cmd, "improve", 0, "after shrinking, look this long for a better orphan (90, 90s, 2h)")
	goal := &value[preimage.Goal]{text: "defined", kind: "COUNT", parse: parseGoal}
	cmd.Flags().Var(goal, "objective", "the cells that --improve wants fewer of: defined or live")
	completeWith(cmd, "objective", "defined", "live")
	output := outputFlag(cmd, "the orphan")
	exportPath := saveFlag(cmd, "export",
		"save a .cnf formula that is satisfiable just if the orphan has an ancestor", ".cnf")
	asJSON := jsonFlag(cmd)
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
		if err := proof.prepare(); err != nil {
			return err
		}
		past, log := board.past(input.generations.value), cmd.ErrOrStderr()
		verdict, orphan, err := shrink(ctx, log, past, solving.options())
		if err != nil {
			return err
		}
		answer := orphanAnswer{question: input.question(board, verdict)}
		if improve.given && orphan.Minimal {
			options := preimage.ImproveOptions{Options: solving.options(), Goal: goal.value}
			orphan, answer.improvement, err = improveOrphan(ctx, log, past, orphan, improve.value, options)
			if err != nil {
				return err
			}
		}
		answer.describe(board.Pattern, orphan)
		decided := (orphan.Minimal || verdict == preimage.HasPredecessor) && cmd.Context().Err() == nil
		past.Target = orphan.Pattern
		if answer.descent, err = descentOf(ctx, past, solving.options()); err != nil {
			return err
		}
		answer.Proof, err = proof.write(ctx, past)
		return errors.Join(err, conclude(cmd, answer, *asJSON, decided, func() error {
			if orphan.Pattern == nil {
				return errors.Join(saveNothing(cmd, output.value), saveNothing(cmd, exportPath.value))
			}
			err := savePattern(cmd, output.value, board.holding(orphan.Pattern, preimage.OrphanName(past.Generations)).File)
			if exportPath.given {
				err = errors.Join(err, atomicfile.Write(exportPath.value, past.WriteCNF))
			}
			return err
		}))
	}
	return cmd
}

func shrink(
	ctx context.Context, log io.Writer, past preimage.Past, options preimage.Options,
) (preimage.Verdict, preimage.Orphan, error) {
	tell, stop := followSteps(log)
	defer stop()
	tell(preimage.Steps{Stage: "looking for any " + preimage.Relative(past.Generations)})
	progress := func(_ *life.Pattern, settled preimage.Steps) { tell(settled) }
	orphan, err := past.Shrink(ctx, preimage.ShrinkOptions{Options: options, Progress: progress})
	switch {
	case errors.Is(err, preimage.ErrNotGarden):
		return preimage.HasPredecessor, orphan, nil
	case err != nil && !stopped(ctx, err):
		return preimage.Unknown, orphan, refuseLarge(err)
	case orphan.Pattern == nil:
		return preimage.Unknown, orphan, nil
	}
	return preimage.Garden, orphan, nil
}

// An improvement is what --improve adds to the JSON.
type improvement struct {
	Improved bool `json:"improved"`
	Rounds   int  `json:"rounds"`
}

func improveOrphan(
	ctx context.Context, log io.Writer, past preimage.Past, start preimage.Orphan, limit time.Duration,
	options preimage.ImproveOptions,
) (preimage.Orphan, *improvement, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	deadline, _ := ctx.Deadline()
	counts := func(o preimage.Orphan) string {
		return fmt.Sprintf("%d defined, %d live", o.Pattern.Defined(), o.Pattern.Live())
	}
	fmt.Fprintf(log, "orphan: %s\n", counts(start))
	whole := time.Until(deadline)
	tell, stop := follow(log, func(text string, _ io.Writer) (float64, string) {
		left := max(time.Until(deadline), 0)
		return 1 - float64(left)/float64(max(whole, 1)), text + ", " + span(left.Seconds()) + " left"
	})
	defer stop()
	done := new(improvement)
	options.OnBetter = func(o preimage.Orphan) {
		done.Improved = true
		fmt.Fprintf(log, "orphan: %s\n", counts(o))
	}
	options.Progress = func(best preimage.Orphan, rounds int) {
		done.Rounds = rounds
		tell(fmt.Sprintf("%s tried, the best has %s", plural(rounds, "other orphan"), counts(best)))
	}
	options.Progress(start, 0)
	best, err := past.Improve(ctx, start, options)
	return best, done, refuseLarge(err)
}

// descentOf finds how far back the target of an empty past goes. The target may be nil.
func descentOf(ctx context.Context, past preimage.Past, options preimage.Options) (*descent, error) {
	if past.Target == nil || past.Generations == 1 {
		return nil, nil
	}
	nearer := past
	nearer.Generations--
	depth, err := nearer.Depth(ctx, preimage.PastOptions{Options: options})
	if err != nil && !stopped(ctx, err) {
		return nil, err
	}
	depth.Lacks = cmp.Or(depth.Lacks, past.Generations)
	return newDescent(depth), nil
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
	*descent
	*improvement
	Proof *preimage.Proof `json:"proof,omitempty"`
}

func (a *orphanAnswer) describe(garden *life.Pattern, orphan preimage.Orphan) {
	a.Orphan, a.Minimal = orphan.Pattern, orphan.Minimal
	if a.Orphan == nil {
		return
	}
	a.Defined, a.Live = a.Orphan.Defined(), a.Orphan.Live()
	for y := range garden.Height() {
		for x := range garden.Width() {
			if c := a.Orphan.At(x, y); c != life.Free && c != garden.At(x, y) {
				a.Changed++
			}
		}
	}
}

func (a orphanAnswer) print(w io.Writer) {
	noun, summary := "orphan", ""
	if a.descent != nil {
		noun, summary = "pattern", ": "+a.Summary
	}
	census := fmt.Sprintf("%s of %s, %d defined, %d live%s", noun, a.Rule, a.Defined, a.Live, summary)
	switch {
	case a.Verdict == preimage.HasPredecessor.String() && a.Generations > 1:
		fmt.Fprintf(w, "has-predecessor: in %s %s %s, so there is nothing to shrink. With more --pad there may be.\n",
			a.Rule, a.box(), preimage.Depth{Has: a.Generations})
		return
	case a.Verdict == preimage.HasPredecessor.String():
		fmt.Fprintf(w, "has-predecessor: in %s %s holds no orphan. With more --pad it may.\n", a.Rule, a.box())
		return
	case a.Orphan == nil:
		fmt.Fprintf(w, "unknown: stopped before %s was decided.\n", a.box())
		return
	case a.Minimal:
		fmt.Fprintf(w, "A minimal %s. Every defined cell is needed.\n", census)
	case a.descent != nil:
		fmt.Fprintf(w, "A %s. Stopped before it was proved minimal.\n", census)
	default:
		fmt.Fprintf(w, "An %s. Stopped before it was proved minimal.\n", census)
	}
	drawPattern(w, a.Rule, a.Orphan)
	if a.Changed > 0 {
		fmt.Fprintf(w, "It differs from the file in %s.\n", plural(a.Changed, "defined cell"))
	}
	if a.improvement != nil && !a.Improved {
		fmt.Fprintf(w, "--improve found nothing better in %s.\n", plural(a.Rounds, "round"))
	}
	printProof(w, a.Proof)
}

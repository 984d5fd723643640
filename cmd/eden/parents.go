package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/spf13/cobra"

	"eden/preimage"
)

func init() { commands = append(commands, parentsCommand) }

func parentsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "parents FILE",
		GroupID: groupPattern,
		Short:   "Count or list a pattern's predecessors, or find what they share",
		Long: `Count the predecessors of the pattern in FILE, list some of them, or find the
cells that all of them share. A predecessor covers the pattern's box and one more
ring of cells for each generation, and the cells beyond it may be anything. On a
bounded board it covers the board.

Counts are exact. Eden can count only one generation back, and only if the box's
shorter side is at most 10, or 8 on a torus. Past those limits it says whether
there is any predecessor, and --limit and --forced still work.

--forced also says whether the pattern is self-forcing, which means that every
parent holds the pattern itself.`,
		Example: `  eden parents glider.rle
  eden parents glider.rle --pad 1 --limit 3
  eden parents agar.rle --forced --generations 2 --output forced.png
  eden parents glider.rle --rule B3/S23:T6,6`,
		Args: oneFile,
	}
	input, solving := addPaddedInput(cmd, addBoardFlags(cmd).readBoard), addSolvingFlags(cmd)
	limit := intFlag(cmd, "limit", 0, 0, math.MaxInt, "list up to N predecessors")
	forced := cmd.Flags().Bool("forced", false, "find the cells on which all the predecessors agree")
	output := outputFlag(cmd, "the forced cells")
	exportPath, asJSON := exportFlag(cmd, ".cnf"), jsonFlag(cmd)
	exclusive(cmd, "export", "limit")
	exclusive(cmd, "export", "forced")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if output.given && !*forced {
			return usagef("--output saves the forced cells, so it goes with --forced")
		}
		ctx, cancel := solving.startClock()
		defer cancel()
		board, err := input.read(args[0])
		if err != nil {
			return err
		}
		past := board.past(input.generations.value)
		if err := past.Validate(); err != nil && (exportPath.given || *forced || limit.value > 0) {
			return usageError{err}
		}
		if exportPath.given {
			return export(cmd, exportPath.value, *asJSON, past.WriteCNF)
		}
		study := &parentsStudy{past: past, options: solving.options(), log: cmd.ErrOrStderr()}
		study.report = newParentsReport(cmd.OutOrStdout(), *asJSON, input.question(board, preimage.Unknown))
		err = study.run(ctx, limit.value, *forced)
		study.report.Complete = err == nil
		study.report.end()
		if study.report.Forced == nil {
			return errors.Join(err, saveNothing(cmd, output.value))
		}
		name := "Forced cells, " + plural(past.Generations, "generation") + " back"
		return errors.Join(err, savePattern(cmd, output.value, board.holding(study.report.Forced, name).File))
	}
	return cmd
}

// A parentsStudy asks the questions of parents in turn, and reports each answer as it comes.
type parentsStudy struct {
	past    preimage.Past
	options preimage.Options
	log     io.Writer
	report  *parentsReport
	count   *big.Int // nil until it is known
}

func (s *parentsStudy) run(ctx context.Context, limit int, forced bool) (err error) {
	refusal := s.past.Countable()
	if refusal == nil {
		err = s.countAll(ctx)
	} else if limit == 0 && !forced {
		err = s.findAny(ctx)
	}
	if limit > 0 && !s.none() && err == nil {
		err = s.list(ctx, limit)
	}
	if forced && !s.none() && err == nil {
		err = s.findForced(ctx)
	}
	if forced && s.none() {
		s.report.SelfForcing = new(false)
	}
	// A solver that has met them all has counted them, so only now is it known that there is no count.
	if refusal != nil && s.count == nil {
		s.report.uncountable(refusal, s.log, limit > 0 || forced)
	}
	return err
}

// findAny gives a verdict where there is no count.
func (s *parentsStudy) findAny(ctx context.Context) error {
	result, err := s.past.Check(ctx, s.options)
	switch {
	case err != nil:
		return refuseLarge(err)
	case result.Verdict == preimage.Garden:
		return s.learnCount(new(big.Int))
	case result.Verdict == preimage.Unknown:
		return s.report.stopped("any " + s.report.noun() + " was found or ruled out")
	}
	s.report.some()
	return nil
}

func (s *parentsStudy) none() bool { return s.count != nil && s.count.Sign() == 0 }

func (s *parentsStudy) countAll(ctx context.Context) error {
	tell, stop := followSteps(s.log)
	count, err := s.past.Count(ctx, preimage.PastOptions{Options: s.options, Progress: tell})
	stop()
	if err != nil {
		return err
	} else if count == nil {
		return s.report.stopped("they were counted")
	}
	return s.learnCount(count)
}

// learnCount takes the count from the sweep, or from a solver that has met them all.
func (s *parentsStudy) learnCount(count *big.Int) error {
	if s.count == nil {
		s.count = count
		s.report.counted(count)
	} else if s.count.Cmp(count) != 0 {
		return fmt.Errorf("the solver finds %v in all, but the count is %v", count, s.count)
	}
	return nil
}

func (s *parentsStudy) list(ctx context.Context, limit int) error {
	listed := 0
	for parent, err := range s.past.List(ctx, s.options) {
		if err != nil && ctx.Err() != nil {
			return s.report.stopped("the list was whole")
		} else if err != nil {
			return err
		}
		listed++
		if !s.report.parent(parent) || listed == limit {
			return nil
		}
	}
	return s.learnCount(big.NewInt(int64(listed)))
}

func (s *parentsStudy) findForced(ctx context.Context) error {
	tell, stop := followSteps(s.log)
	forced, err := s.past.Forced(ctx, preimage.PastOptions{Options: s.options, Progress: tell})
	stop()
	switch {
	case err != nil:
		return err
	case forced.Verdict == preimage.Garden:
		return s.learnCount(new(big.Int))
	case forced.Verdict == preimage.Unknown:
		return s.report.stopped("any cell was decided")
	}
	s.report.forced(forced)
	if forced.Undecided > 0 {
		return errUndecided
	}
	if p := forced.Pattern; p.Defined() == p.Width()*p.Height() {
		return s.learnCount(big.NewInt(1))
	}
	return nil
}

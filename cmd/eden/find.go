package main

import (
	"errors"
	"fmt"
	"image"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"eden/internal/find"
	"eden/life"
	"eden/symmetry"
)

func init() { commands = append(commands, findCommand) }

// maxPeriod is far beyond any search; the model's size is the limit that binds.
const maxPeriod = 1000

func findCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "find",
		GroupID: groupDesign,
		Short:   "Find the best still life, oscillator or spaceship in a box",
		Long: `Find the best still life, oscillator or spaceship in a box, and prove it best.

Everything outside the box stays dead in every generation. In a template, + is a
cell for Eden to choose, O and . are live and dead in the first phase, and ? is
dead in every phase.

While it works, Eden shows its best pattern so far, and how much better any other
could be. At --timeout or Ctrl-C it gives that pattern, marked as not proved.`,
		Example: `  eden find still-life --size 20
  eden find oscillator --size 7 --period 3
  eden find spaceship --size 7x5 --period 4 --move 2,0`,
		Args: noArguments,
		RunE: func(*cobra.Command, []string) error {
			return usagef("say what to find: still-life, oscillator or spaceship")
		},
	}
	cmd.AddCommand(stillLifeCommand(), oscillatorCommand(), spaceshipCommand())
	return cmd
}

func stillLifeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "still-life (--size WxH | --template FILE)",
		Short: "Find the still life with the most cells",
		Long: `Find the pattern with the most cells that fits the box and does not change.
The empty pattern does not count.`,
		Example: `  eden find still-life --size 20 --output densest.svg
  eden find still-life --size 8 --rule B34/S34
  eden find still-life --size 40 --symmetry 90 --timeout 1m
  eden find still-life --size 8 --export still.cnf --bound 36`,
	}
	return designs(cmd, func() find.Problem { return find.Problem{Kind: find.StillLife} })
}

// objectiveNames are those of --objective, by find.Objective.
var objectiveNames = []string{"min-population", "max-population", "max-change"}

func oscillatorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "oscillator (--size WxH | --template FILE) --period P",
		Short: "Find the best oscillator of a period",
		Long: `Find the best pattern that stays in the box and first repeats after exactly
--period generations. The objectives are:

  min-population  the fewest cells in the smallest phase
  max-population  the most cells, summed over all the phases
  max-change      the most cells that change`,
		Example: `  eden find oscillator --size 7 --period 3 --output jam.gif
  eden find oscillator --size 8 --period 2 --objective max-change
  eden find oscillator --size 8x7 --period 5 --symmetry v`,
	}
	period, objective := periodFlag(cmd), choiceFlag(cmd, "objective", "what is best", objectiveNames...)
	return designs(cmd, func() find.Problem {
		return find.Problem{Kind: find.Oscillator, Period: period.value, Objective: find.Objective(objective.value)}
	})
}

func spaceshipCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "spaceship (--size WxH | --template FILE) --period P --move DX,DY",
		Short: "Find the smallest spaceship of a period and move",
		Long: `Find the pattern with the fewest cells that has moved by --move after --period
generations. All its phases, the moved one included, must fit the box.`,
		Example: `  eden find spaceship --size 4 --period 4 --move 1,1
  eden find spaceship --size 7x5 --period 4 --move 2,0 --output lightweight.rle`,
	}
	period, move := periodFlag(cmd), &value[image.Point]{kind: "DX,DY", parse: parseMove}
	cmd.Flags().Var(move, "move", "cells moved in a period; right and down are positive")
	cobra.CheckErr(cmd.MarkFlagRequired("move"))
	return designs(cmd, func() find.Problem {
		return find.Problem{Kind: find.Spaceship, Period: period.value, DX: move.value.X, DY: move.value.Y}
	})
}

func periodFlag(cmd *cobra.Command) *value[int] {
	period := intFlag(cmd, "period", 0, 1, maxPeriod, "generations until the pattern repeats")
	cobra.CheckErr(cmd.MarkFlagRequired("period"))
	return period
}

// choiceFlag adds a flag whose value is the index of a name, at first 0.
func choiceFlag(cmd *cobra.Command, flag, usage string, names ...string) *value[int] {
	v := &value[int]{text: names[0], kind: "NAME", parse: func(text string) (int, error) {
		if i := slices.Index(names, strings.ToLower(text)); i >= 0 {
			return i, nil
		}
		return 0, errors.New("want " + orList(names))
	}}
	cmd.Flags().Var(v, flag, usage+": "+orList(names))
	completeWith(cmd, flag, names...)
	return v
}

var movePattern = regexp.MustCompile(`^\(?\s*([-+]?\d{1,6})\s*,\s*([-+]?\d{1,6})\s*\)?$`)

func parseMove(text string) (image.Point, error) {
	m := movePattern.FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return image.Point{}, errors.New("want two whole numbers, such as 2,0 or -1,1")
	}
	dx, _ := strconv.Atoi(m[1])
	dy, _ := strconv.Atoi(m[2])
	return image.Pt(dx, dy), nil
}

// designs gives a subcommand of find the flags that they all have, and makes it
// solve the problem that its own flags describe.
func designs(cmd *cobra.Command, describe func() find.Problem) *cobra.Command {
	shape, rule, workers := addShapeFlags(cmd), ruleFlag(cmd), workersFlag(cmd)
	cmd.Flags().Lookup("rule").Usage = "a rule such as B34/S34, B3/S2-i34q or HighLife (default Life)"
	engine := choiceFlag(cmd, "engine", "Eden's own searches, or the slower SAT optimiser", "auto", "sat")
	output, solver := outputFlag(cmd, "the pattern", ".gif"), solverFlag(cmd)
	exports, startClock, asJSON := addExportFlags(cmd), timeoutFlag(cmd), jsonFlag(cmd)
	cmd.Args = noArguments
	cmd.RunE = func(cmd *cobra.Command, _ []string) (err error) {
		ctx, cancel := startClock()
		defer cancel()
		start, problem := time.Now(), describe()
		if problem.Template, err = shape.template(rule); err != nil {
			return err
		}
		problem.Symmetry, problem.Rule = shape.symmetry.value, rule.value
		if strings.Contains(problem.Template.String(), string(symmetry.Outside)) {
			fmt.Fprintln(cmd.ErrOrStderr(),
				"Note: ? is outside the shape, where find keeps every cell dead. A cell for it to choose is +.")
		}
		model, err := find.NewModel(problem)
		if err != nil {
			return usageError{err}
		}
		if exports.given() {
			return exports.write(cmd, *asJSON, model)
		}
		report := designReport{problem, start}
		progress, stopProgress := report.follow(cmd.ErrOrStderr())
		result, err := model.Solve(ctx, find.Options{
			Workers: workers.value, SAT: engine.value != 0, Solver: solver.value, Progress: progress,
		})
		stopProgress()
		if err != nil {
			return err
		}
		// The answer is printed first, so that a failure to save does not lose it.
		if err := report.print(cmd.OutOrStdout(), result, *asJSON); err != nil {
			return err
		}
		if result.Phases == nil {
			err = saveNothing(cmd, output.value)
		} else {
			file := &life.File{Pattern: result.Phases[0], Rule: problem.Rule, Comments: []string{report.caption(result)}}
			err = savePattern(cmd, output.value, file, result.Phases...)
		}
		if err != nil || result.Proved {
			return err
		}
		return errUndecided
	}
	return cmd
}

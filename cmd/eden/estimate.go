package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"eden/search"
)

func init() { commands = append(commands, estimateCommand) }

func estimateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "estimate (--size WxH | --template FILE)",
		GroupID: groupSearch,
		Short:   "Say what a search would cost, without running it",
		Long: `Estimate says what a search would cost on this machine, by timing small pieces
from all over it. It also gives the size of the checkpoint and, if the search
would use the engine named cover, the time that eden verify would take.

It finishes the pieces that it has begun, and goes on if it has timed too few, so
it may run up to 30 seconds longer than you ask.`,
		Example: `  eden estimate --size 11 --symmetry 90`,
		Args:    noArguments,
	}
	readJob, workers, asJSON, stats := addJobFlags(cmd).job, workersFlag(cmd), jsonFlag(cmd), statsFlag(cmd)
	budget := durationFlag(cmd, "seconds", search.DefaultSampleTime, "how long to sample")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		job, err := readJob()
		if err != nil {
			return err
		}
		announce := func(e search.Projection) {
			fmt.Fprintf(cmd.ErrOrStderr(), "Sampling %s for %s.\n", e.Job, span(budget.value.Seconds()))
			if note := fallbackNote(e.Engine, job); note != "" {
				fmt.Fprintln(cmd.ErrOrStderr(), note)
			}
		}
		options := search.EstimateOptions{Time: budget.value, Threads: workers.value, Progress: announce}
		e, err := search.Estimate(cmd.Context(), job, options)
		if err != nil && e.Sampled == 0 {
			return err
		}
		if !*stats {
			e.Stats = nil
		}
		if *asJSON {
			return errors.Join(err, printJSON(cmd.OutOrStdout(), struct {
				search.Projection
				interruption
			}{e, interruption{err != nil}}))
		}
		printProjection(cmd.OutOrStdout(), e, workers.value)
		fmt.Fprint(cmd.OutOrStdout(), outOfReachAdvice(e.Seconds, e.Symmetry))
		printStats(cmd.OutOrStdout(), e.Stats)
		return err
	}
	return cmd
}

func printProjection(w io.Writer, e search.Projection, threads int) {
	bound := "about"
	if e.AtLeast {
		bound = "more than"
	}
	cost := func(seconds float64) string {
		if threads == 1 {
			return fmt.Sprintf("%s %s on one core", bound, span(seconds))
		}
		return fmt.Sprintf("%s %s on one core, or %s on %d threads",
			bound, span(seconds), span(seconds/float64(threads)), threads)
	}
	fmt.Fprintf(w, "%s: %s states, %s engine\nTime     %s\n", e.Job, grouped(e.TotalStates), e.Engine, cost(e.CoreSeconds))
	if e.VerifyCoreSeconds > 0 {
		fmt.Fprintf(w, "Verify   %s\n", cost(e.VerifyCoreSeconds))
	}
	fmt.Fprintf(w, "Disk     about %s\n", humanize.SIWithDigits(e.CheckpointBytes, 1, "B"))
	fmt.Fprintf(w, "Sample   %.3g%% of the states, in %s", 100*e.Sampled, counted(e.Tiles, "tile", "tiles"))
	if e.Rough { // The standard error of so few tiles means little.
		fmt.Fprintln(w, "\nThat sample is too small to tell the cost within a factor of two. Give it more --seconds.")
	} else {
		fmt.Fprintf(w, ", standard error %.0f%%\n", 100*e.Spread)
	}
}

// largerGroup has, for a symmetry, one that leaves about half as many cells to choose.
var largerGroup = map[string]string{
	"none": "v", "h": "h180", "v": "h180", "180": "h180", "d": "d180", "90": "d90", "d180": "d90",
}

// outOfReachAdvice says what to try in place of a job that would take over a year.
func outOfReachAdvice(seconds float64, group string) string {
	const year = 365 * 24 * 60 * 60
	if seconds <= year {
		return ""
	}
	nearby := "a smaller box"
	if more := largerGroup[group]; more != "" {
		nearby = "--symmetry " + more + ", which has about the square root of the states, or " + nearby
	}
	return "That is over a year. Try " + nearby +
		". To look for an orphan with no proof that there is none, see eden hunt.\n"
}

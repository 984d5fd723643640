package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"eden/jobs"
	"eden/search"
)

// This file is how search, coordinator, merge and status report on a search.

type searchView struct{ search.Status }

func (s searchView) print(w io.Writer) {
	printSummary(w, s.Summary)
	if !s.Finished() && s.SecondsLeft != nil {
		fmt.Fprintf(w, "Rate     %s, %s left\n", stateRate(s.Rate), span(*s.SecondsLeft))
	}
}

func (s searchView) progress() (float64, string) {
	text := counted(s.Gardens, "Garden", "Gardens")
	if s.Rate > 0 && s.SecondsLeft != nil {
		text = fmt.Sprintf("%s, %s left, %s", stateRate(s.Rate), span(*s.SecondsLeft), text)
	}
	return s.Fraction(), text
}

func (searchView) work(w jobs.WorkerStatus) string {
	text := counted(w.Ranges, "range", "ranges")
	if w.Rate > 0 {
		text += ", " + stateRate(w.Rate)
	}
	return text
}

func (s searchView) jobAttributes() []any {
	return []any{"job", s.Name(), "engine", s.Engine, "done", percent(s.Fraction())}
}

func (s searchView) progressAttributes() []any {
	left := "unknown"
	if s.SecondsLeft != nil {
		left = span(*s.SecondsLeft)
	}
	return []any{"done", percent(s.Fraction()), "rate", stateRate(s.Rate), "left", left, "gardens", s.Gardens}
}

func printSummary(w io.Writer, s search.Summary) {
	state, gardens := "incomplete, "+percent(s.Fraction())+" done", "none so far"
	switch {
	case s.Complete:
		state, gardens = "complete", "none: every pattern has a predecessor"
	case s.Finished():
		state, gardens = "this shard is complete; eden merge joins it to the others", "none in this shard"
	}
	if s.Gardens > 0 {
		gardens = grouped(s.Gardens) + ", in " + counted(s.GardenClasses, "class", "classes")
	}
	fmt.Fprintf(w, "%s: %s\nStates   %s of %s\nGardens  %s\nTime     %s, or %s on one core (%s engine)\n",
		printable(s.Name()), state, grouped(s.States), grouped(s.TotalStates), gardens,
		span(s.Seconds), span(s.CoreSeconds), s.Engine)
	if s.UnwitnessedTiles != "" && s.UnwitnessedTiles != "0" && !s.Certified {
		fmt.Fprintf(w, "Note     an older release did %s of the tiles, which are unwitnessed\n", grouped(s.UnwitnessedTiles))
	}
	for _, caught := range s.Caught {
		fmt.Fprintf(w, "Caught   %s (build %s, kernel %s): %s. Turned away, and its %s to be done again.\n",
			printable(caught.Name), printable(caught.Build), printable(caught.Kernel), printable(caught.Cause),
			counted(caught.Tiles, "tile was", "tiles were"))
	}
}

// An ending is what search and coordinator do once the work has stopped.
type ending struct {
	cmd         *cobra.Command
	json, stats *bool
	shrink      *value[int]
}

func addEndingFlags(cmd *cobra.Command) *ending {
	shrink := intFlag(cmd, "shrink", 3, 0, 1000,
		"at the end, shrink the N most promising Gardens to orphans, and show those")
	return &ending{cmd, jsonFlag(cmd), statsFlag(cmd), shrink}
}

// report prints the summary and the best orphans, and how to resume unless the
// work is finished. cause is why the work stopped, if it failed.
func (e *ending) report(ctx context.Context, outcome search.Outcome, threads int, cause error) error {
	out, summary, checkpoint := e.cmd.OutOrStdout(), outcome.Summary, outcome.Checkpoint
	if !*e.stats {
		outcome.Stats = nil
	}
	if cause == nil && !*e.json {
		printSummary(out, summary)
		printStats(out, outcome.Stats)
	}
	best, err := []search.Garden{}, cause
	if err == nil && !summary.Finished() {
		err = errUndecided
	} else if err == nil && e.shrink.value > 0 && summary.Gardens > 0 {
		best, err = e.shrinkBest(ctx, checkpoint, threads)
	}
	if cause == nil && *e.json {
		err = errors.Join(err, printJSON(out, struct {
			search.Outcome
			Orphans []search.Garden `json:"orphans"`
		}{outcome, best}))
	} else if cause == nil {
		for _, r := range best {
			fmt.Fprintf(out, "\n%s\n", r.Caption())
			drawPattern(out, summary.Rule, r.Orphan)
		}
	}
	if cause != nil && !summary.Finished() {
		return fmt.Errorf("%w\nFinished work is saved. To go on, run:\n  %s", cause, resumeCommand(e.cmd, checkpoint))
	} else if errors.Is(err, errUndecided) && summary.Finished() {
		fmt.Fprintf(e.cmd.ErrOrStderr(), "The search is finished, but not the minimising. To go on with that, run:\n  %s\n",
			resumeCommand(e.cmd, checkpoint))
	} else if errors.Is(err, errUndecided) {
		fmt.Fprintf(e.cmd.ErrOrStderr(), "Stopped; finished work is saved. To go on, run:\n  %s\n",
			resumeCommand(e.cmd, checkpoint))
	}
	return err
}

// shrinkBest returns the distinct orphans of the smallest cores.
func (e *ending) shrinkBest(ctx context.Context, checkpoint string, threads int) ([]search.Garden, error) {
	best := []search.Garden{}
	c, err := search.Open(checkpoint)
	if err != nil {
		return best, err
	}
	defer func() { _ = c.Close() }()
	query := search.Query{Limit: &e.shrink.value, Distinct: true, Threads: threads}
	err = eachGarden(ctx, e.cmd, c, query, func(g search.Garden) error {
		best = append(best, g)
		return nil
	})
	return best, err
}

// eachGarden passes on a list, and shows the progress of any minimising.
func eachGarden(
	ctx context.Context, cmd *cobra.Command, c *search.Checkpoint, query search.Query, use func(search.Garden) error,
) error {
	tell, stop := followSteps(cmd.ErrOrStderr())
	defer stop()
	query.Progress = tell
	for g, err := range c.List(ctx, query) {
		stop()
		if err == nil {
			err = use(g)
		} else if ctx.Err() != nil {
			err = errUndecided
		}
		if err != nil {
			return err
		}
	}
	return nil
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/spf13/cobra"

	"eden/coordinator"
	"eden/internal/base/centre"
	"eden/internal/qbf"
	"eden/internal/qbf/forall"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/search"
	"eden/symmetry"
)

func init() { commands = append(commands, searchCommand) }

func searchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "search (--size WxH | --template FILE | --checkpoint FILE)",
		GroupID: groupSearch,
		Short:   "Search every pattern of a box, on this machine",
		Long: `Search decides, for every pattern of a box that has the given symmetry, whether
it has a predecessor. It keeps its work in a checkpoint: run it again to resume.`,
		Example: `  eden search --size 10 --symmetry 90
  eden search --size 5x4 --rule B2/S0 --json
  eden search --checkpoint 10x10-90-B3S23.eden`,
		Args: noArguments,
	}
	flags := addRunFlags(cmd, "the `FILE` to resume or create (default: named after the job)")
	workers, end, clock := workersFlag(cmd), addEndingFlags(cmd), timeoutFlag(cmd)
	httpAddress := httpFlag(cmd)
	exported := saveFlag(cmd, "export", "write the problem as .qdimacs or .icnf, in place of solving it", ".qdimacs", ".icnf")
	for _, other := range []string{"checkpoint", "shard", "http", "certify"} {
		exclusive(cmd, "export", other)
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		options, err := flags.options(nil)
		if err != nil {
			return err
		}
		if exported.given {
			return exportJob(cmd, options.Job, exported.value, *end.json)
		}
		page, err := listenForDashboard(*httpAddress, nil)
		if err != nil {
			return err
		}
		defer page.close()
		ctx, cancel := clock()
		defer cancel()
		var latest atomic.Pointer[search.Status]
		var pageErr error
		tell, stop := follow(cmd.ErrOrStderr(), searchProgress(workers.value))
		collectEagerly()
		outcome, err := search.Run(ctx, options.Job, search.Options{
			Checkpoint: options.Checkpoint, Shard: options.Shard, Shards: options.Shards, Certify: options.Certify, Threads: workers.value,
			Progress: func(s search.Status) {
				if latest.Swap(&s) == nil {
					announce(cmd.ErrOrStderr(), s.Summary, options, workers.value)
					if pageErr = page.serve(options.Checkpoint, func() (search.Status, error) { return *latest.Load(), nil }); pageErr != nil {
						cancel()
					}
					page.announce(cmd.ErrOrStderr())
				}
				tell(s)
			},
		})
		stop()
		if outcome == nil && errors.Is(err, context.DeadlineExceeded) {
			fmt.Fprintln(cmd.ErrOrStderr(), "The time ran out before the checkpoint was ready. Allow more, or name an --engine.")
			return errUndecided
		} else if outcome == nil {
			return err
		} else if errors.Is(err, ctx.Err()) {
			err = pageErr
		}
		return end.report(ctx, *outcome, workers.value, err)
	}
	return cmd
}

func announce(w io.Writer, s coordinator.Summary, o coordinator.Options, threads int) {
	if s.Finished() {
		fmt.Fprintf(w, "%s is already complete.\n", o.Checkpoint)
		return
	}
	verb := "Searching"
	if s.States != "0" {
		verb = "Resuming, at " + percent(s.Fraction()) + ","
	}
	fmt.Fprintf(w, "%s %s: %s states, %s engine, %s.\nCheckpoint: %s\n",
		verb, describeJob(s), grouped(s.TotalStates), s.Engine, counted(threads, "thread", "threads"), o.Checkpoint)
	if note := fallbackNote(s.Engine, o.Job); note != "" {
		fmt.Fprintln(w, note)
	}
}

// fallbackNote explains the solver engine to a user who did not ask for it.
func fallbackNote(name string, job *coordinator.Job) string {
	if job == nil || job.Engine == name {
		return ""
	}
	return engine.Fallback(plan.Job{Template: job.Template, Group: job.Symmetry, Rule: job.Rule}, name)
}

func exportJob(cmd *cobra.Command, job *coordinator.Job, path string, asJSON bool) error {
	space, err := symmetry.NewSpace(job.Template, job.Symmetry, centre.Distance(job.Template.Width(), job.Template.Height()))
	if err != nil {
		return usageError{err}
	}
	if extension(path) == ".icnf" && space.Bits() > qbf.MaxExported {
		return usagef("an .icnf file has a line for each state, and the limit is 2^%d, not 2^%d; export .qdimacs", qbf.MaxExported, space.Bits())
	}
	return export(cmd, path, asJSON, func(w io.Writer) error {
		if extension(path) == ".icnf" {
			return forall.ICNF(cmd.Context(), w, space, job.Rule)
		}
		return forall.QDIMACS(w, space, job.Rule)
	})
}

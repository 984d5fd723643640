package main

import (
	"io"

	"github.com/spf13/cobra"

	"eden/coordinator"
	"eden/internal/base/centre"
	"eden/internal/qbf"
	"eden/internal/qbf/forall"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/symmetry"
)

func init() { commands = append(commands, searchCommand) }

func searchCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "search (--size WxH | --template FILE | --checkpoint FILE)",
		GroupID: groupSearch,
		Short:   "Search every pattern of a box, on this machine",
		Long: `Search decides, for every pattern of a box that has the given symmetry, whether
it has a predecessor. Those that have none are Gardens of Eden.

The work is kept in a file called a checkpoint. You can stop a search at any
time, and run the same command again to resume it.`,
		Example: `  eden search --size 10 --symmetry 90
  eden search --size 5x4 --rule B2/S0 --json
  eden search --checkpoint 10x10-90-B3S23.eden`,
		Args: noArguments,
	}
	flags := addRunFlags(cmd, "the `FILE` to resume or create (default: named after the job)")
	workers, end, clock := workersFlag(cmd), addEndingFlags(cmd), timeoutFlag(cmd)
	httpAddress := httpFlag(cmd)
	exported := saveFlag(cmd, "export",
		"do not search, but save the problem for another solver, as .qdimacs or .icnf", ".qdimacs", ".icnf")
	for _, other := range []string{"checkpoint", "shard", "http", "certify"} {
		exclusive(cmd, "export", other)
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		options, err := flags.options()
		if err != nil {
			return err
		}
		if exported.given {
			return exportJob(cmd, options.Job, exported.value, *end.json)
		}
		ctx, cancel := clock()
		defer cancel()
		return runHere(ctx, cmd, &searchTask{ending: end, options: options, threads: workers.value}, *httpAddress)
	}
	return cmd
}

// fallbackNote explains the solver engine to a user who did not ask for it.
func fallbackNote(name string, job *coordinator.Job) string {
	if job == nil || job.Engine == name {
		return ""
	}
	return engine.Fallback(plan.Job{Template: job.Template, Group: job.Symmetry, Rule: job.Rule}, name)
}

func exportJob(cmd *cobra.Command, job *coordinator.Job, path string, asJSON bool) error {
	distance := centre.Distance(job.Template.Width(), job.Template.Height())
	space, err := symmetry.NewSpace(job.Template, job.Symmetry, distance)
	if err != nil {
		return usageError{err}
	}
	if extension(path) == ".icnf" && space.Bits() > qbf.MaxExported {
		return usagef("an .icnf file has a line for each state, and the limit is 2^%d, not 2^%d; export .qdimacs",
			qbf.MaxExported, space.Bits())
	}
	return export(cmd, path, asJSON, func(w io.Writer) error {
		if extension(path) == ".icnf" {
			return forall.ICNF(cmd.Context(), w, space, job.Rule)
		}
		return forall.QDIMACS(w, space, job.Rule)
	})
}

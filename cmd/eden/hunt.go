package main

import (
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/spf13/cobra"

	"eden/hunt"
)

func init() { commands = append(commands, huntCommand) }

func huntCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "hunt (--height H | --template FILE | --checkpoint FILE)",
		GroupID: groupSearch,
		Short:   "Hunt for a small orphan, in boxes too large to search",
		Long: `Hunt looks for an orphan at most H high, with the least width, defined cells or
live cells. It goes on until --goal, --timeout or Ctrl-C, and keeps its work in a
checkpoint: run it again to go on. A fresh solver proves every find that it shows.

A hunt is a heuristic, so finding nothing proves nothing. That exits with status 3.`,
		Example: `  eden hunt --height 6 --goal 20
  eden hunt --height 9 --objective defined --timeout 8h --http localhost:8080
  eden hunt --height 4 --rule B2/S0 --timeout 5 --json`,
		Args: noArguments,
	}
	flags := addHuntFlags(cmd, addShapeFlags(cmd), ruleFlag(cmd))
	cmd.Flag("size").Hidden, cmd.Flag("open").Hidden = true, true
	cmd.Flag("symmetry").Usage, cmd.Flag("symmetry").DefValue = "none, or h for patterns that stay the same upside down (default: try both)", ""
	cmd.Flag("template").Usage = "a `FILE` that fixes the shape: + for a cell to choose, ? for one to leave free"
	checkpoint := checkpointFlag(cmd, "the `FILE` to resume or create (default: named after the job)")
	workers, clock, asJSON, httpAddress := workersFlag(cmd), timeoutFlag(cmd), jsonFlag(cmd), httpFlag(cmd)
	cmd.Flag("timeout").Usage = "stop after so long (90, 90s, 2h)"
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		job, err := flags.job(*checkpoint)
		if err != nil {
			return err
		}
		page, err := listenForDashboard(*httpAddress, nil)
		if err != nil {
			return err
		}
		defer page.close()
		collectEagerly()
		ctx, cancel := clock()
		defer cancel()

		options := hunt.Options{Checkpoint: *checkpoint, Goal: flags.goal.value, Seed: flags.seed.ifGiven(), Threads: workers.value}
		options.Checkpoint = options.File(job)
		log, news := cmd.ErrOrStderr(), &huntNews{cmd: cmd, checkpoint: options.Checkpoint}
		var latest atomic.Pointer[hunt.Status]
		tell, stop := follow(log, func(s hunt.Status, notes io.Writer) (float64, string) {
			news.flush(notes)
			return endless, huntView{s}.line()
		})
		options.Progress = func(s hunt.Status) {
			if latest.Swap(&s) == nil {
				announceHunt(log, s, options)
				page.serveHunt(func() (hunt.Status, error) { return *latest.Load(), nil })
				page.announce(log)
			}
			if news.note(s); !isTerminal(log) {
				news.flush(log)
			}
			tell(s)
		}
		status, err := hunt.Run(ctx, job, options)
		if stop(); status == nil {
			return err
		}
		news.note(*status)
		news.flush(log)
		return errors.Join(err, concludeHunt(cmd, *status, news, flags.output.value, *asJSON))
	}
	return cmd
}

func announceHunt(w io.Writer, s hunt.Status, o hunt.Options) {
	if warning := huntWarning(s); warning != "" {
		fmt.Fprintf(w, "Warning: %s.\n", warning)
	}
	verb := "Hunting"
	if s.GoalMet {
		fmt.Fprintf(w, "%s has already met the goal.\n", o.Checkpoint)
		return
	} else if s.Beams > 0 {
		verb = "Resuming, after " + span(s.CoreSeconds) + " on one core, a hunt"
	}
	fmt.Fprintf(w, "%s at %s: %s, seed %d.\nCheckpoint: %s\n", verb, s.Name(), counted(o.Threads, "thread", "threads"), s.Seed, o.Checkpoint)
}

package main

import (
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, huntCommand) }

func huntCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "hunt [--height H | --size N | --template FILE | --checkpoint FILE]",
		GroupID: groupSearch,
		Short:   "Hunt for a small orphan, in boxes too large to search",
		Long: `Hunt looks for a small orphan, which is a pattern that has no predecessor and no
cell to spare. --objective says what to make small. The hunt chooses which sizes
to try, unless you give --height or --size. With --generations 2 it looks for a
pattern that has a parent but no grandparent, and so on.

It goes on until --goal, --timeout or Ctrl-C. Its work is kept in a checkpoint,
so you can run the same command again to go on. A fresh solver proves every find
before it is shown.

A hunt tries only promising patterns, so finding nothing proves nothing. A hunt
that has found nothing exits with status 3.`,
		Example: `  eden hunt --rule HighLife --timeout 60
  eden hunt --height 6 --goal 20
  eden hunt --generations 2 --size 15 --goal 200
  eden hunt --from orphan.rle --timeout 8h --http localhost:8080`,
		Args: noArguments,
	}
	flags := addHuntFlags(cmd, addShapeFlags(cmd), ruleFlag(cmd))
	cmd.Flag("open").Hidden = true
	cmd.Flag("size").Usage = "keep within a square of side `N`"
	cmd.Flag("symmetry").Usage = "with --height: none, or h for patterns that stay the same upside down (default: both)"
	cmd.Flag("symmetry").DefValue = ""
	cmd.Flag("template").Usage = "a `FILE` that fixes the shape: + for a cell to choose, ? for one to leave free"
	checkpoint := checkpointFlag(cmd, "the `FILE` to resume or create (default: named after the job)")
	workers, clock, asJSON, httpAddress := workersFlag(cmd), timeoutFlag(cmd), jsonFlag(cmd), httpFlag(cmd)
	cmd.Flag("timeout").Usage = "stop after so long (90, 90s, 2h)"
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		t, err := flags.task(*checkpoint, workers.value, *asJSON)
		if err != nil {
			return err
		}
		ctx, cancel := clock()
		defer cancel()
		return runHere(ctx, cmd, t, *httpAddress)
	}
	return cmd
}

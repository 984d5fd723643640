// Eden searches cellular automata for Gardens of Eden, and answers questions
// about the predecessors of patterns. This package holds only flags and output.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"eden/internal/base/build"
	"eden/internal/cpu"
)

// The groups under which the help lists the commands.
const (
	groupSearch  = "search"
	groupPattern = "pattern"
	groupDesign  = "design"
)

// commands holds a constructor for each subcommand; each file adds its own.
var commands []func() *cobra.Command

func main() { os.Exit(run(handleSignals())) }

func run(ctx context.Context) int {
	root := &cobra.Command{
		Use:   "eden",
		Short: "Search for Gardens of Eden: patterns that nothing evolves into",
		Long: `Eden searches the Game of Life, and rules like it, for Gardens of Eden: patterns
that no pattern evolves into. To try it, run one of these:

  eden web                              draw a pattern, and ask about its past
  eden search --size 10 --symmetry 90   find a Garden of Eden`,
		Version:       build.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	stdout, stderr := &stream{file: os.Stdout}, &stream{file: os.Stderr}
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.AddGroup(
		&cobra.Group{ID: groupSearch, Title: "Looking for Gardens of Eden:"},
		&cobra.Group{ID: groupPattern, Title: "Asking about one pattern or formula:"},
		&cobra.Group{ID: groupDesign, Title: "Designing patterns:"},
	)
	for _, command := range commands {
		root.AddCommand(command())
	}
	for _, cmd := range root.Commands() {
		acceptWorkers(cmd)
		acceptWord(cmd)
	}
	// Whatever cobra refuses before a command starts is a matter of usage.
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), checkExclusive(cmd), cmd.ValidateFlagGroups())
		if err != nil {
			return err
		}
		started = true
		// A command that stays after its answer must give that whole at once.
		stdout.holdsBrace = boolFlag(cmd, "json") && !boolFlag(cmd, "stay")
		if _, err := cpu.Choose(); err != nil {
			return usageError{err}
		}
		return nil
	}
	openPageOnDoubleClick(root)
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		err = usagef("%w\nRun '%s --help' for usage.", err, cmd.CommandPath())
	}
	status, message := exitStatus(ctx, err)
	// Cobra stops at a bad flag, and may not have come to --json.
	if boolFlag(cmd, "json") || !started && slices.Contains(os.Args[1:], "--json") {
		endJSON(stdout, status, message)
	}
	if cause := lost(stdout); cause != nil {
		status, message = exitFailed, lostAnswer(cause, message)
	}
	if message != "" {
		fmt.Fprintln(stderr, "eden:", message)
	}
	return status
}

package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// This file checks a command line's shape, in plainer words than cobra's.

func noArguments(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return nil
	case cmd.Flags().Lookup("checkpoint") != nil && extension(args[0]) == ".eden":
		return fmt.Errorf("unexpected %q: write --checkpoint before it", args[0])
	}
	return fmt.Errorf("unexpected %q: %s takes only flags", args[0], cmd.CommandPath())
}

func oneFile(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("want one FILE, or - for standard input, but got %d", len(args))
	}
	return nil
}

func someCheckpoints(_ *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("name the checkpoints to merge, after --checkpoint OUT")
	}
	return nil
}

// excludes is the annotation that lists the flags which a flag does not go with.
const excludes = "excludes"

func exclusive(cmd *cobra.Command, one, other string) {
	flag := cmd.Flag(one)
	if flag.Annotations == nil {
		flag.Annotations = map[string][]string{}
	}
	flag.Annotations[excludes] = append(flag.Annotations[excludes], other)
}

func checkExclusive(cmd *cobra.Command) (err error) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		for _, other := range flag.Annotations[excludes] {
			if cmd.Flags().Changed(other) {
				err = fmt.Errorf("give --%s or --%s, not both", flag.Name, other)
			}
		}
	})
	return err
}

// acceptWorkers lets a script pass --workers to a command that has one thread.
func acceptWorkers(cmd *cobra.Command) {
	if !cmd.HasSubCommands() && cmd.Flag("workers") == nil {
		workersFlag(cmd)
		cmd.Flag("workers").Hidden = true
	}
}

// refuseFlags refuses any of some flags, for a reason.
func refuseFlags(cmd *cobra.Command, reason string, names ...string) error {
	if i := slices.IndexFunc(names, cmd.Flags().Changed); i >= 0 {
		return usagef("--%s does not apply: %s", names[i], reason)
	}
	return nil
}

package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"eden/internal/kinds"
	"eden/search"
)

func init() { commands = append(commands, mergeCommand) }

func mergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "merge --checkpoint OUT IN...",
		GroupID: groupSearch,
		Short:   "Join the checkpoints of shards, or of hunts",
		Long: `Merge adds the work in some checkpoints of one job to another, which it creates
if need be. Overlaps count once. Gaps are named, and leave the job incomplete:
merge the missing shards into OUT later, or run eden search on it.

For hunts it joins the finds, which it proves again, the pools and the weights.`,
		Example: `  eden merge --checkpoint whole.eden 10x10-90-B3S23-shard*.eden`,
		Args:    someCheckpoints,
	}
	r := &mergeRun{cmd: cmd, out: checkpointFlag(cmd, "the `FILE` to create or add to"), json: jsonFlag(cmd)}
	required(cmd, "checkpoint")
	cmd.RunE = func(_ *cobra.Command, inputs []string) error {
		r.inputs = inputs
		return faces[kinds.Of(inputs[0])].merge(r)
	}
	return cmd
}

// A mergeRun is the flags and arguments of eden merge.
type mergeRun struct {
	cmd    *cobra.Command
	out    *string
	json   *bool
	inputs []string
}

func (r *mergeRun) mergeSearches() error {
	merged, err := search.Merge(r.cmd.Context(), *r.out, r.inputs...)
	if err != nil {
		return err
	}
	fmt.Fprint(r.cmd.ErrOrStderr(), merged.Missing)
	if *r.json {
		return printJSON(r.cmd.OutOrStdout(), merged)
	}
	printSummary(r.cmd.OutOrStdout(), merged.Summary)
	return nil
}

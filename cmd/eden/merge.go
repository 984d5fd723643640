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
		Long: `Merge adds the work in the checkpoints IN to the checkpoint OUT, which it creates
if need be. All of them must belong to one job. Work that was done twice counts
once. If some work is missing, merge names it and the job stays incomplete. You
can merge the missing shards into OUT later, or run eden search on OUT.

For hunts, merge proves the finds again, and joins them and what each hunt has
learnt.`,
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

package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"eden/internal/hunt/journal"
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
	out, asJSON := checkpointFlag(cmd, "the `FILE` to create or add to"), jsonFlag(cmd)
	required(cmd, "checkpoint")
	cmd.RunE = func(cmd *cobra.Command, inputs []string) error {
		if journal.Is(inputs[0]) {
			return mergeHunts(cmd, *out, inputs, *asJSON)
		}
		merged, err := search.Merge(cmd.Context(), *out, inputs...)
		if err != nil {
			return err
		}
		fmt.Fprint(cmd.ErrOrStderr(), merged.Missing)
		if *asJSON {
			return printJSON(cmd.OutOrStdout(), merged)
		}
		printSummary(cmd.OutOrStdout(), merged.Summary)
		return nil
	}
	return cmd
}

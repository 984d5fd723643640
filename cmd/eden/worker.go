package main

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"eden/worker"
)

func init() { commands = append(commands, workerCommand) }

func workerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "worker (--join-file FILE | --coordinator ADDR)",
		GroupID: groupSearch,
		Short:   "Work for a coordinator",
		Long: `Worker scans the ranges that a coordinator leases to it, and exits when the job
is complete. It waits for a coordinator that is not there yet, or restarts, and
reads the join file again each time. On SIGTERM it hands in what it has finished.`,
		Example: `  eden worker --join-file 11.join
  eden worker --coordinator localhost:7420 --workers 4`,
		Args: noArguments,
	}
	endpoint, workers, logs, asJSON := addEndpointFlags(cmd), workersFlag(cmd), addLogFlags(cmd), jsonFlag(cmd)
	name := cmd.Flags().String("name", "", "what the status calls this worker (default: its host and process)")
	patience := durationFlag(cmd, "patience", worker.DefaultPatience, "give up after so long without a coordinator")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		locate, err := endpoint()
		if err != nil {
			return err
		}
		collectEagerly()
		var answer workerAnswer
		start := time.Now()
		err = worker.Run(cmd.Context(), worker.Options{
			Locate: locate, Threads: workers.value, Name: *name, Patience: patience.value, Log: logs.logger(),
			Progress: func(t worker.Tally) { answer.Tally = t },
		})
		if !*asJSON {
			return err
		}
		answer.Finished, answer.Seconds = err == nil, time.Since(start).Seconds()
		return errors.Join(err, printJSON(cmd.OutOrStdout(), answer))
	}
	return cmd
}

// workerAnswer is the JSON of worker.
type workerAnswer struct {
	worker.Tally
	Finished bool    `json:"finished"` // the coordinator has no work left
	Seconds  float64 `json:"seconds"`
}

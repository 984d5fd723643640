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
		Use:     "worker (LINE | --join-file FILE | --coordinator ADDR)",
		GroupID: groupSearch,
		Short:   "Lend this computer to a coordinator or a campaign",
		Long: `Worker lends this computer to a search, a hunt or a campaign. Give it the join line
that you were sent, and leave it running. You can stop it at any time with Ctrl-C (or
SIGTERM), and it first hands in what it has finished.

It uses every processor, unless you give --workers, or fewer threads fit in the memory
that is free. In a campaign it runs at low priority, so your other programs come first.

It exits when the job or the campaign is complete. It waits for a coordinator that is
not there yet, or restarts, and reads the join file again each time.

Other users of this machine can see a LINE in the list of processes. Where that
matters, keep it in a file or in the variable EDEN_JOIN.`,
		Example: `  eden worker eden://SECRET@example.org:7420/FINGERPRINT
  eden worker --join-file 11.join
  eden worker --coordinator localhost:7420 --workers 4`,
		Args: atMostOneLine,
	}
	endpoint, workers, logs, asJSON := addEndpointFlags(cmd), workersFlag(cmd), addLogFlags(cmd), jsonFlag(cmd)
	name := cmd.Flags().String("name", "", "what the status calls this worker (default: its host and process)")
	patience := durationFlag(cmd, "patience", worker.DefaultPatience, "give up after so long without a coordinator")
	keepPriority := cmd.Flags().Bool("keep-priority", false, "do not lower the priority in a campaign, as on a cluster")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		locate, err := endpoint(args...)
		if err != nil {
			return err
		}
		collectEagerly()
		var answer workerAnswer
		start := time.Now()
		log := workerLogger(logs)
		logTally := tallyLogger(log)
		err = worker.Run(cmd.Context(), worker.Options{
			Locate: locate, Threads: workers.value, Name: *name, Patience: patience.value, Log: log,
			LowPriority: !*keepPriority,
			Progress: func(t worker.Tally) {
				answer.Tally = t
				logTally(t)
			},
		})
		if !*asJSON {
			return err
		}
		answer.Finished, answer.Seconds = err == nil, time.Since(start).Seconds()
		return errors.Join(err, printJSON(cmd.OutOrStdout(), answer))
	}
	return cmd
}

// atMostOneLine does not repeat an argument in its error, since that may hold a secret.
func atMostOneLine(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) > 1:
		return errors.New("want one join line, with no space in it")
	case len(args) == 1 && cmd.Flags().Changed("join-file"):
		return errors.New("give a join line or --join-file, not both")
	}
	return nil
}

// workerAnswer is the JSON of worker.
type workerAnswer struct {
	worker.Tally
	Finished bool    `json:"finished"` // the coordinator has no work left
	Seconds  float64 `json:"seconds"`
}

package main

import (
	"slices"
	"time"

	"github.com/spf13/cobra"

	"eden/coordinator"
	"eden/internal/cpu"
	"eden/internal/kinds"
)

func init() { commands = append(commands, coordinatorCommand) }

// A coordinatorRun is the flags of eden coordinator.
type coordinatorRun struct {
	*runFlags
	identity              *identityFlags
	listen, http, joining *string
	lease                 *value[time.Duration]
	workers               *value[int]
	stay, strict          *bool
	logs                  *logFlags
	ending                *ending
	hunting               *huntFlags
	timeout               *value[time.Duration]
}

func coordinatorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "coordinator [--size WxH | --template FILE | --hunt] --checkpoint FILE",
		GroupID: groupSearch,
		Short:   "Serve a search or a hunt to workers on other machines",
		Long: `Coordinator hands out the parts of a search to workers, keeps their results in a
checkpoint, and exits when the job is complete. Run it again to resume. With
--hunt it takes the flags of eden hunt, and its workers hunt.

With --join-file, other machines can connect. The connection uses TLS, and only a
worker that has the join line from that file is admitted. The certificate and the
secret for that are kept beside the checkpoint, in FILE.key. Without --join-file,
only workers on this machine can connect.`,
		Example: `  eden coordinator --size 11 --symmetry 90 --checkpoint 11.eden --join-file 11.join --http localhost:8080
  eden worker --join-file 11.join
  eden coordinator --hunt --height 7 --goal 14 --checkpoint 7.eden --join-file 7.join`,
		Args: noArguments,
	}
	r := &coordinatorRun{
		runFlags: addRunFlags(cmd, "the `FILE` to resume or create"),
		identity: addIdentityFlags(cmd), http: httpFlag(cmd), logs: addLogFlags(cmd), ending: addEndingFlags(cmd),
		listen: cmd.Flags().String("listen", ":"+defaultPort,
			"the `ADDR` to serve workers on; port 0 takes any that is free"),
		joining: cmd.Flags().String("join-file", "", "write the join line to `FILE`, and admit only those who show it"),
		lease: durationFlag(cmd, "lease", coordinator.DefaultLease,
			"take work back from a worker that makes no progress for so long"),
		workers: intFlag(cmd, "workers", cpu.Threads(), 1, maxWorkers,
			"threads to use for --shrink; the search is left to eden worker"),
		strict: cmd.Flags().Bool("require-witnesses", false,
			"turn away workers that are too old to send spot checks (witnesses)"),
		stay: cmd.Flags().Bool("stay", false, "when the job is complete, go on serving until interrupted"),
	}
	cmd.Flags().Bool("hunt", false, "run a hunt, with the flags of eden hunt")
	r.hunting = addHuntFlags(cmd, r.shape, r.rule)
	r.timeout = durationFlag(cmd, "timeout", 0, "end a hunt after so long (90, 90s, 2h)")
	cmd.Flag("seed").Usage = "the first of the seeds that a hunt's workers get (default: random)"
	required(cmd, "checkpoint")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		t, err := faces[askedKind(cmd, *r.checkpoint)].task(r)
		if err != nil {
			return err
		}
		return r.serve(cmd.Context(), t)
	}
	return cmd
}

// askedKind returns the kind of job that the flags name, or else that the checkpoint holds.
func askedKind(cmd *cobra.Command, checkpoint string) *kinds.Kind {
	if hunts, _ := cmd.Flags().GetBool("hunt"); hunts {
		return kinds.Hunt
	}
	if cmd.Flags().Changed("size") {
		return kinds.Search
	}
	return kinds.Of(checkpoint)
}

func (r *coordinatorRun) searchTask() (task, error) {
	huntOnly := slices.Concat(huntFlagNames, []string{"from", "goal", "seed", "output", "timeout"})
	if err := refuseFlags(r.cmd, "it goes with --hunt", huntOnly...); err != nil {
		return nil, err
	}
	options, err := r.options()
	options.Lease = r.lease.value
	options.RequireWitnesses = *r.strict
	return &searchTask{ending: r.ending, options: options, threads: r.workers.value}, err
}

func (r *coordinatorRun) huntTask() (task, error) {
	searchOnly := []string{"engine", "shard", "lease", "shrink", "stats", "certify", "require-witnesses"}
	if err := refuseFlags(r.cmd, "a hunt covers no ranges", searchOnly...); err != nil {
		return nil, err
	}
	t, err := r.hunting.task(*r.checkpoint, r.workers.value, *r.ending.json)
	if err != nil {
		return nil, err
	}
	t.timeout = r.timeout.value
	return t, nil
}

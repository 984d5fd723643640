package main

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"time"

	"github.com/spf13/cobra"

	"eden/coordinator"
	"eden/internal/cpu"
	"eden/search"
)

const (
	// linger is how long a finished coordinator stays for workers that are between
	// attempts to connect, which are at most 2 seconds apart.
	linger = 3 * time.Second
	// logEvery is how often it logs its progress, after a few early lines.
	logEvery = time.Minute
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
	hunt                  *bool
	hunting               *huntFlags
	timeout               *value[time.Duration]
}

func coordinatorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "coordinator [--size WxH | --template FILE | --hunt --height H] --checkpoint FILE",
		GroupID: groupSearch,
		Short:   "Serve a search or a hunt to workers on other machines",
		Long: `Coordinator leases ranges of a search to workers, keeps their results in a
checkpoint, and exits when the job is complete. Run it again to resume. With
--hunt it takes the flags of eden hunt, and its workers hunt.

With --join-file it listens on every interface, over TLS, and admits only those
who show the line in that file. Without, it listens on loopback only. Its
certificate and secret are kept beside the checkpoint, in FILE.key.`,
		Example: `  eden coordinator --size 11 --symmetry 90 --checkpoint 11.eden --join-file 11.join --http localhost:8080
  eden worker --join-file 11.join
  eden coordinator --hunt --height 7 --goal 14 --checkpoint 7.eden --join-file 7.join`,
		Args: noArguments,
	}
	r := &coordinatorRun{
		runFlags: addRunFlags(cmd, "the `FILE` to resume or create"),
		identity: addIdentityFlags(cmd), http: httpFlag(cmd), logs: addLogFlags(cmd), ending: addEndingFlags(cmd),
		listen:  cmd.Flags().String("listen", ":"+defaultPort, "the `ADDR` to serve workers on; port 0 takes any that is free"),
		joining: cmd.Flags().String("join-file", "", "write the join line to `FILE`, and admit only those who show it"),
		lease:   durationFlag(cmd, "lease", coordinator.DefaultLease, "take a range away after so long without progress"),
		workers: intFlag(cmd, "workers", cpu.Threads(), 1, maxWorkers, "threads to use for --shrink; the search is left to eden worker"),
		strict:  cmd.Flags().Bool("require-witnesses", false, "turn away workers of releases that give no witnesses"),
		stay:    cmd.Flags().Bool("stay", false, "when the job is complete, go on serving until interrupted"),
	}
	r.addHuntFlags()
	required(cmd, "checkpoint")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if hunts, err := r.hunts(); err != nil {
			return err
		} else if hunts {
			return r.runHunt(cmd.Context())
		}
		return r.run(cmd.Context())
	}
	return cmd
}

func (r *coordinatorRun) run(ctx context.Context) error {
	log := r.logs.logger()
	options, err := r.options(log)
	if err != nil {
		return err
	}
	options.Lease, options.RequireWitnesses = r.lease.value, *r.strict
	var c *coordinator.Coordinator
	p, err := r.openPorts(func() (closer io.Closer, err error) {
		c, err = coordinator.Open(ctx, options)
		return c, err
	})
	if err != nil {
		return err
	}
	defer p.close()
	if err := p.page.serve(options.Checkpoint, func() (coordinator.Status, error) { return c.Status(), nil }); err != nil {
		return err
	}
	s := c.Status()
	log.Info("serving", "job", describeJob(s.Summary), "engine", s.Engine, "done", percent(s.Fraction()), "listen", p.listener.Addr().String())
	if note := fallbackNote(s.Engine, options.Job); note != "" {
		log.Warn(note)
	}
	p.announce(log)
	return r.serve(ctx, c, p, log)
}

// serve runs the job to its end, and reports.
func (r *coordinatorRun) serve(ctx context.Context, c *coordinator.Coordinator, p *ports, log *slog.Logger) error {
	if err := p.publish(false); err != nil {
		return err
	}
	serving, stop := context.WithCancel(ctx)
	defer stop()
	served := make(chan error, 1)
	go func() { served <- c.Serve(serving, p.listener, p.access); stop() }()
	logProgress(serving, c, log)
	if !c.Status().Finished() {
		err := <-served
		return r.ending.report(ctx, r.outcome(c), r.workers.value, err)
	}
	log.Info("finished")
	leave := time.After(linger)
	if *r.stay {
		leave = nil
	}
	err := errors.Join(p.publish(true), r.ending.report(ctx, r.outcome(c), r.workers.value, nil))
	select {
	case <-leave:
	case <-serving.Done():
	}
	stop()
	return errors.Join(err, <-served)
}

func (r *coordinatorRun) outcome(c *coordinator.Coordinator) search.Outcome {
	return search.Outcome{Summary: c.Status().Summary, Checkpoint: *r.checkpoint, Stats: c.Stats()}
}

// logProgress returns when the work is finished or ctx is done.
func logProgress(ctx context.Context, c *coordinator.Coordinator, log *slog.Logger) {
	for pause := firstLine; ; pause = min(2*pause, logEvery) {
		select {
		case <-ctx.Done():
			return
		case <-c.Done():
			return
		case <-time.After(pause):
		}
		s, threads, left := c.Status(), 0, "unknown"
		for _, w := range s.Workers {
			if w.Connected {
				threads += w.Threads
			}
		}
		if s.SecondsLeft != nil {
			left = span(*s.SecondsLeft)
		}
		log.Info("progress", "done", percent(s.Fraction()), "rate", stateRate(s.Rate), "left", left, "gardens", s.Gardens, "threads", threads)
	}
}

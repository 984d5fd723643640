package main

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"slices"
	"time"

	"eden/coordinator"
	"eden/hunt"
	"eden/internal/hunt/journal"
)

// handIn bounds how long a hunt that is over waits for its workers' last offers.
const handIn = 30 * time.Second

func (r *coordinatorRun) addHuntFlags() {
	r.hunt = r.cmd.Flags().Bool("hunt", false, "run a hunt, with --height, --objective, --goal, --seed, --output and --timeout")
	r.hunting = addHuntFlags(r.cmd, r.shape, r.rule)
	r.cmd.Flag("seed").Usage = "where the seeds of a hunt's workers start (default: random)"
	r.timeout = durationFlag(r.cmd, "timeout", 0, "end a hunt after so long (90, 90s, 2h)")
}

// hunts reports whether the job is a hunt, and refuses the other kind's flags.
func (r *coordinatorRun) hunts() (bool, error) {
	if *r.hunt || journal.Is(*r.checkpoint) && !r.cmd.Flags().Changed("size") {
		return true, refuseFlags(r.cmd, "a hunt covers no ranges", "engine", "shard", "lease", "shrink", "stats", "certify", "require-witnesses")
	}
	return false, refuseFlags(r.cmd, "it goes with --hunt", slices.Concat(huntFlagNames, []string{"goal", "seed", "output", "timeout"})...)
}

func (r *coordinatorRun) runHunt(ctx context.Context) error {
	log, flags := r.logs.logger(), r.hunting
	job, err := flags.job(*r.checkpoint)
	if err != nil {
		return err
	}
	var h *coordinator.Hunt
	p, err := r.openPorts(func() (closer io.Closer, err error) {
		h, err = coordinator.OpenHunt(coordinator.HuntOptions{Checkpoint: *r.checkpoint, Job: job, Goal: flags.goal.value, Seed: flags.seed.ifGiven(), Log: log})
		return h, err
	})
	if err != nil {
		return err
	}
	defer p.close()
	p.page.serveHunt(func() (hunt.Status, error) { return h.Status(), nil })
	log.Info("serving", "hunt", h.Status().Name(), "seed", h.Status().Seed, "listen", p.listener.Addr().String())
	if warning := huntWarning(h.Status()); warning != "" {
		log.Warn(warning)
	}
	p.announce(log)
	if err := p.publish(false); err != nil {
		return err
	}
	if r.timeout.given {
		defer time.AfterFunc(r.timeout.value, h.End).Stop()
	}

	serving, stop := context.WithCancel(ctx)
	defer stop()
	served := make(chan error, 1)
	go func() { served <- h.Serve(serving, p.listener, p.access); stop() }()
	news := &huntNews{cmd: r.cmd, checkpoint: *r.checkpoint}
	if logHunt(serving, h, news, log); serving.Err() == nil {
		log.Info("finished")
		err = p.publish(true)
		awaitWorkers(serving, h)
	}
	report := func() error {
		status := h.Status()
		logNews(status, news, log)
		return concludeHunt(r.cmd, status, news, flags.output.value, *r.ending.json)
	}
	if *r.stay && serving.Err() == nil {
		return errors.Join(err, report(), <-served)
	}
	stop()
	return errors.Join(err, <-served, report())
}

// logHunt returns when the hunt is over or ctx is done.
func logHunt(ctx context.Context, h *coordinator.Hunt, news *huntNews, log *slog.Logger) {
	for pause, last, ticks := firstLine, time.Now(), time.Tick(redrawEvery); ; {
		s := h.Status()
		if logNews(s, news, log); time.Since(last) > pause {
			pause, last = min(2*pause, logEvery), time.Now()
			log.Info("progress", "state", huntView{s}.line(), "threads", huntingThreads(s))
		}
		select {
		case <-ctx.Done():
			return
		case <-h.Done():
			return
		case <-ticks:
		}
	}
}

func logNews(s hunt.Status, news *huntNews, log *slog.Logger) {
	news.note(s)
	for _, line := range news.take() {
		log.Info("find", "news", line)
	}
}

func huntingThreads(s hunt.Status) (threads int) {
	for _, w := range s.Workers {
		if w.Connected {
			threads += w.Threads
		}
	}
	return threads
}

// awaitWorkers stays for those that are between attempts to connect, and for the
// last offers of the rest.
func awaitWorkers(ctx context.Context, h *coordinator.Hunt) {
	for start := time.Now(); ctx.Err() == nil; time.Sleep(redrawEvery) {
		if waited := time.Since(start); waited > handIn || waited > linger && huntingThreads(h.Status()) == 0 {
			return
		}
	}
}

package main

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"golang.org/x/sync/errgroup"

	"eden/jobs"
)

const (
	// linger is how long a finished coordinator stays for workers that are between
	// attempts to connect, which are at most 2 seconds apart.
	linger = 3 * time.Second
	// handIn bounds how long it waits for the last words of those that are connected.
	handIn = 6 * time.Second
	// logEvery is how often it logs its progress, after a few early lines.
	logEvery = time.Minute
)

// serve is the life of a command that serves a job to workers.
func (r *coordinatorRun) serve(ctx context.Context, t task) error {
	log := r.logs.logger()
	p, err := r.openPorts(func() (service, error) { return t.open(ctx, log) })
	if err != nil {
		return err
	}
	defer p.close()
	job := p.job
	source := func() (jobs.Status, error) { return job.status(), nil }
	if err := startDashboard(p.page, t.kind(), t.checkpoint(), source); err != nil {
		return err
	}
	first := job.status()
	log.Info("serving", append(faces[t.kind()].view(first).jobAttributes(), "listen", p.listener.Addr().String())...)
	if warning := t.warning(first); warning != "" {
		log.Warn(warning)
	}
	if p.page != nil {
		log.Info("dashboard", "url", dashboardURL(p.page))
	}
	if err := p.publish(false); err != nil {
		return err
	}

	serving, stop := context.WithCancel(ctx)
	defer stop()
	var running errgroup.Group
	running.Go(func() error {
		defer stop()
		return job.Serve(serving, p.listener, p.access)
	})
	logProgress(serving, t, job, log)
	leave := time.After(linger)
	if serving.Err() == nil {
		log.Info("finished")
		err = p.publish(true)
		awaitWorkers(serving, job)
	}
	logNews(t, job.status(), log)
	if serving.Err() != nil {
		cause := running.Wait()
		return errors.Join(err, t.conclude(ctx, job.status(), cause))
	}
	err = errors.Join(err, t.conclude(ctx, job.status(), nil))
	if *r.stay {
		leave = nil
	}
	select {
	case <-leave:
	case <-serving.Done():
	}
	stop()
	return errors.Join(err, running.Wait())
}

// logProgress returns when the job is done or ctx is.
func logProgress(ctx context.Context, t task, job service, log *slog.Logger) {
	logNews(t, job.status(), log)
	pause, last := firstLine, time.Now()
	for ticks := time.Tick(time.Second); ; {
		select {
		case <-ctx.Done():
			return
		case <-job.Done():
			return
		case <-ticks:
		}
		status := job.status()
		logNews(t, status, log)
		if time.Since(last) >= pause {
			pause, last = min(2*pause, logEvery), time.Now()
			s := faces[t.kind()].view(status)
			_, threads := s.Overview().Connected()
			log.Info("progress", append(s.progressAttributes(), "threads", threads, "status", s.Overview().State)...)
		}
	}
}

func logNews(t task, s jobs.Status, log *slog.Logger) {
	for _, line := range t.news(s) {
		log.Info("find", "news", line)
	}
}

// awaitWorkers stays for the last words of the workers that are connected.
func awaitWorkers(ctx context.Context, job service) {
	for start := time.Now(); ctx.Err() == nil && time.Since(start) < handIn; time.Sleep(redrawEvery / 4) {
		if workers, _ := job.status().Overview().Connected(); workers == 0 {
			return
		}
	}
}

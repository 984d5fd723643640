package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"eden/coordinator"
	"eden/hunt"
	"eden/internal/base/quote"
	"eden/internal/kinds"
	"eden/jobs"
	"eden/life"
)

// A huntTask is a hunt's part in the life of a command.
type huntTask struct {
	cmd     *cobra.Command
	job     *hunt.Job
	options hunt.Options
	from    []string // the files of the orphans to start from
	orphans []*life.Pattern
	timeout time.Duration // of a hunt that is served, unless 0
	output  string
	json    bool

	begun bool
	told  string // the last best that was news, and where it was saved
}

func (f *huntFlags) task(checkpoint string, threads int, asJSON bool) (*huntTask, error) {
	job, err := f.job(checkpoint)
	if err != nil {
		return nil, err
	}
	options := hunt.Options{Checkpoint: checkpoint, Goal: f.goal.value, Seed: f.seed.ifGiven(), Threads: threads}
	options.Checkpoint = options.File(job)
	return &huntTask{
		cmd: f.cmd, job: job, options: options, from: *f.from, orphans: f.orphans, output: f.output.value, json: asJSON,
	}, nil
}

func (*huntTask) kind() *kinds.Kind    { return kinds.Hunt }
func (t *huntTask) checkpoint() string { return t.options.Checkpoint }

// startFrom puts the orphans of --from in the checkpoint.
func (t *huntTask) startFrom(ctx context.Context) error {
	if len(t.orphans) == 0 {
		return nil
	}
	fmt.Fprintf(t.cmd.ErrOrStderr(), "Proving %s to start from.\n", plural(len(t.orphans), "pattern"))
	err := hunt.StartFrom(ctx, t.job, t.options, t.orphans...)
	if refusal, ok := errors.AsType[*hunt.StartError](err); ok {
		return usagef("the hunt cannot start from %s: %s", inputName(t.from[refusal.Index]), refusal.Cause)
	}
	if !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	fmt.Fprintln(t.cmd.ErrOrStderr(), "The time ran out during that proof, so the hunt has not begun.")
	if t.json {
		if err := printJSON(t.cmd.OutOrStdout(), map[string]any{"verdict": "unknown", "pattern": nil}); err != nil {
			return err
		}
	}
	return errUndecided
}

func (t *huntTask) run(ctx context.Context, tell func(jobs.Status)) error {
	if err := t.startFrom(ctx); err != nil {
		return err
	}
	options := t.options
	options.Progress = func(s hunt.Status) { tell(s) }
	_, err := hunt.Run(ctx, t.job, options)
	return err
}

type huntService struct {
	*coordinator.Hunt
	timeout time.Duration
}

func (s huntService) status() jobs.Status { return s.Status() }

func (s huntService) Serve(ctx context.Context, listener net.Listener, access *coordinator.Access) error {
	if s.timeout > 0 {
		defer time.AfterFunc(s.timeout, s.End).Stop()
	}
	return s.Hunt.Serve(ctx, listener, access)
}

func (t *huntTask) open(ctx context.Context, log *slog.Logger) (service, error) {
	if err := t.startFrom(ctx); err != nil {
		return nil, err
	}
	o := t.options
	h, err := coordinator.OpenHunt(coordinator.HuntOptions{
		Checkpoint: o.Checkpoint, Job: t.job, Goal: o.Goal, Seed: o.Seed, Log: log,
	})
	if err != nil {
		return nil, err
	}
	return huntService{h, t.timeout}, nil
}

func (t *huntTask) greeting(status jobs.Status) string {
	s := status.(hunt.Status)
	if s.GoalMet {
		return t.checkpoint() + " has already met the goal."
	}
	verb := "Hunting"
	if s.Beams > 0 {
		verb = "Resuming, after " + span(s.CoreSeconds) + " on one core, a hunt"
	}
	return fmt.Sprintf("%s at %s: %s, seed %d.\nCheckpoint: %s",
		verb, s.Name(), plural(t.options.Threads, "thread"), s.Seed, t.checkpoint())
}

func (*huntTask) warning(status jobs.Status) string { return status.(hunt.Status).Warning }

// news tells of each new best once, and of the file that holds a record.
func (t *huntTask) news(status jobs.Status) (lines []string) {
	s := status.(hunt.Status)
	first := !t.begun
	t.begun = true
	if len(s.Finds) == 0 {
		return nil
	}
	best := s.Finds[0]
	if !strings.HasPrefix(t.told, best.FileName()) {
		lines = append(lines, fmt.Sprintf("Proved %s, after %s.", best.Size, span(best.Seconds)))
	}
	told := best.FileName() + s.RecordFile + s.RecordError
	if told != t.told && s.RecordError != "" {
		lines = append(lines, "It beats the record book, and is in the checkpoint, but: "+s.RecordError)
	} else if told != t.told && strings.HasSuffix(s.RecordFile, best.FileName()) {
		lines = append(lines, "It beats the record book! Saved in "+s.RecordFile)
	}
	t.told = told
	if first { // An earlier run found it.
		return nil
	}
	return lines
}

// conclude prints the hunt's answer, and what to do next.
func (t *huntTask) conclude(_ context.Context, last jobs.Status, cause error) error {
	s := last.(hunt.Status)
	interrupted := t.cmd.Context().Err() != nil && !s.GoalMet
	answer := huntAnswer{s, t.checkpoint(), interruption{interrupted}}
	err := conclude(t.cmd, answer, t.json, s.Pattern != nil && !interrupted, func() error {
		log := t.cmd.ErrOrStderr()
		if s.RecordFile != "" {
			fmt.Fprintf(log, "The record is ready to post. Anyone can confirm it with:\n  %s\n",
				s.CheckCommand(quote.Shell(s.RecordFile)))
		}
		if cause == nil && !s.GoalMet {
			fmt.Fprintf(log, "Stopped; the hunt is saved. To go on, run:\n  %s\n", resumeCommand(t.cmd, t.checkpoint()))
		}
		if s.Pattern == nil {
			return saveNothing(t.cmd, t.output)
		}
		err := saveFind(t.cmd, t.output, s, s.Finds[0])
		if s.RecordError != "" {
			err = errors.Join(err, errors.New(s.RecordError))
		}
		return err
	})
	if cause != nil {
		return fmt.Errorf("%w\nThe checkpoint may lack the latest of what is shown above", cause)
	}
	return err
}

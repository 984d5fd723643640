package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"eden/campaign"
	"eden/internal/cluster/dashboard"
	"eden/internal/kinds"
	"eden/jobs"
	"eden/worker"
)

const (
	watchEvery    = 2 * time.Second
	statusTimeout = 20 * time.Second
)

func init() { commands = append(commands, statusCommand) }

// A statusRun is the flags of eden status.
type statusRun struct {
	cmd              *cobra.Command
	endpoint         func(line ...string) (locator, error)
	checkpoint, http *string
	json, watch      *bool
}

func statusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "status (--join-file FILE | --coordinator ADDR | --checkpoint FILE)",
		GroupID: groupSearch,
		Short:   "Show the progress of a search, a hunt or a campaign",
		Long: `Status shows the progress and the workers of a running coordinator, or what a
checkpoint holds. It also says whether the job is waiting for a worker, running,
stalled, complete or stopped.`,
		Example: `  eden status --join-file 11.join --watch
  eden status --checkpoint 10x10-90-B3S23.eden --http localhost:8080`,
		Args: noArguments,
	}
	r := &statusRun{
		cmd:        cmd,
		endpoint:   addEndpointFlags(cmd),
		checkpoint: checkpointFlag(cmd, "the `FILE` to read, in place of asking a coordinator"),
		http:       httpFlag(cmd),
		json:       jsonFlag(cmd),
		watch: cmd.Flags().Bool("watch", false,
			"keep showing the status until the job ends; with --json, print only the last one"),
	}
	exclusive(cmd, "checkpoint", "coordinator")
	exclusive(cmd, "checkpoint", "join-file")
	exclusive(cmd, "http", "watch")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *r.checkpoint != "" {
			return r.showCheckpoint(cmd.Context())
		}
		return r.showCoordinator(cmd.Context())
	}
	return cmd
}

func (r *statusRun) showCheckpoint(ctx context.Context) error {
	kind := kinds.Of(*r.checkpoint)
	read := dashboard.Throttle(func() (jobs.Status, error) { return kind.Read(*r.checkpoint) }, time.Second)
	page, err := listenForDashboard(*r.http, nil)
	if err != nil {
		return err
	}
	defer page.Close()
	err = r.show(ctx, func() (report, error) {
		status, err := read()
		if err != nil {
			return nil, err
		}
		return faces[kind].view(status), nil
	})
	if page == nil || err != nil {
		return err
	}
	if err := startDashboard(page, kind, *r.checkpoint, read); err != nil {
		return err
	}
	announceDashboard(r.cmd.ErrOrStderr(), page)
	<-ctx.Done()
	return ctx.Err()
}

var errCoordinatorGone = errors.New(
	"the coordinator has completed its job and exited; read the result with --checkpoint")

func (r *statusRun) showCoordinator(ctx context.Context) error {
	if *r.http != "" {
		return usagef("--http needs --checkpoint; a coordinator serves its own dashboard")
	}
	locate, err := r.endpoint()
	if err != nil {
		return usagef("%w; or give --checkpoint FILE", err)
	}
	err = r.show(ctx, func() (report, error) { return askCoordinator(ctx, locate) })
	if !*r.watch || !errors.Is(err, errCoordinatorGone) {
		return err
	}
	// The join file does not say whether that was a whole job or a shard, so this cannot either.
	out := r.cmd.OutOrStdout()
	if *r.json {
		return printJSON(out, map[string]bool{"finished": true})
	}
	fmt.Fprintln(out, "The coordinator has finished and exited. Read its result with eden status --checkpoint FILE.")
	return nil
}

func askCoordinator(ctx context.Context, locate locator) (report, error) {
	endpoint, err := locate()
	if err != nil {
		return nil, usageError{err}
	}
	ctx, cancel := context.WithTimeout(ctx, statusTimeout)
	defer cancel()
	var text json.RawMessage
	if err = endpoint.Status(ctx, &text); err != nil && endpoint.Complete {
		return nil, errCoordinatorGone
	} else if err != nil {
		return nil, err
	}
	if list := (campaignReport{}); json.Unmarshal(text, &list) == nil && list.Kind == campaign.Kind {
		return list, nil
	}
	kind, status, err := kinds.Decode(text)
	if err != nil {
		return nil, err
	}
	return faces[kind].view(status), nil
}

// show prints the status, after watching it if that was asked for.
func (r *statusRun) show(ctx context.Context, source func() (report, error)) error {
	status, err := source()
	if err != nil {
		return err
	}
	screen := r.cmd.OutOrStdout()
	if *r.json {
		screen = r.cmd.ErrOrStderr()
	}
	if *r.watch {
		status, err = watchStatus(ctx, screen, status, source)
	}
	if *r.json && !errors.Is(err, errCoordinatorGone) {
		return errors.Join(err, printJSON(r.cmd.OutOrStdout(), status))
	}
	if err == nil {
		printStatus(screen, status)
	}
	return err
}

// over reports whether there is nothing more to watch for. A job that has an end is
// expected to be started again if it stops before that.
func over(o jobs.Overview) bool {
	return o.State == jobs.Complete || o.State == jobs.Stopped && o.OpenEnded
}

// watchStatus returns the last status. It waits for a coordinator that restarts.
func watchStatus(ctx context.Context, w io.Writer, status report, source func() (report, error)) (report, error) {
	const clearScreen = "\x1b[H\x1b[2J"
	var err error
	for !over(status.Overview()) {
		if lost(w) != nil {
			return status, errUndecided
		}
		switch state := status.Overview().State; {
		case isTerminal(w):
			fmt.Fprint(unescaped(w), clearScreen)
			printStatus(w, status)
			if err != nil {
				fmt.Fprintln(w, "\nOut of date:", err)
			}
		case err != nil:
			fmt.Fprintln(w, err)
		case state != jobs.Running:
			fmt.Fprintf(w, "%s, %s\n", progressLine(status.progress()), state)
		default:
			fmt.Fprintln(w, progressLine(status.progress()))
		}
		select {
		case <-ctx.Done():
			return status, ctx.Err()
		case <-time.After(watchEvery):
		}
		var next report
		if next, err = source(); err == nil {
			status = next
		} else if errors.Is(err, errCoordinatorGone) || errors.Is(err, worker.ErrRefused) {
			return status, err
		}
	}
	if isTerminal(w) {
		fmt.Fprint(unescaped(w), clearScreen)
	}
	return status, nil
}

var stateNotes = map[jobs.State]string{
	jobs.Waiting: "It is waiting for a worker.",
	jobs.Running: "It is running.",
	jobs.Stalled: "It has stalled: every worker has gone, or has ceased to make progress.",
	jobs.Stopped: "No Eden process is working on this now.",
}

func printStatus(w io.Writer, s report) {
	s.print(w)
	o := s.Overview()
	if note := stateNotes[o.State]; note != "" {
		fmt.Fprintln(w, note)
	}
	job, isJob := s.(view)
	if len(o.Workers) == 0 || !isJob {
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nWorker\tThreads\tKernel\tWork\tOn one core\tLast contact")
	for _, k := range o.Workers {
		contact := span(k.LastContact) + " ago"
		if k.Caught {
			contact += ", caught"
		} else if !k.Connected {
			contact += ", gone"
		}
		fmt.Fprintf(table, "%s\t%d\t%s\t%s\t%s\t%s\n",
			printable(k.Name), k.Threads, printable(k.Kernel), job.work(k), span(k.CoreSeconds), contact)
	}
	_ = table.Flush()
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/spf13/cobra"

	"eden/jobs"
)

// runHere is the life of a command that runs a job on this machine, until it ends or ctx is done.
func runHere(ctx context.Context, cmd *cobra.Command, t task, httpAddress string) error {
	page, err := listenForDashboard(httpAddress, nil)
	if err != nil {
		return err
	}
	defer page.Close()
	collectEagerly()
	running, cancel := context.WithCancel(ctx)
	defer cancel()

	log := cmd.ErrOrStderr()
	tellNews := func(w io.Writer, s jobs.Status) {
		for _, line := range t.news(s) {
			fmt.Fprintln(w, line)
		}
	}
	show, hide := follow(log, func(s jobs.Status, notes io.Writer) (float64, string) {
		if isTerminal(log) { // Only the bar can make room for a line there.
			tellNews(notes, s)
		}
		return faces[t.kind()].view(s).progress()
	})
	var latest atomic.Pointer[jobs.Status]
	var pageErr error
	err = t.run(running, func(s jobs.Status) {
		if latest.Swap(&s) == nil {
			fmt.Fprintln(log, t.greeting(s))
			if warning := t.warning(s); warning != "" {
				fmt.Fprintln(log, "Warning:", warning)
			}
			source := func() (jobs.Status, error) { return *latest.Load(), nil }
			if pageErr = startDashboard(page, t.kind(), t.checkpoint(), source); pageErr != nil {
				cancel()
			}
			announceDashboard(log, page)
		}
		if !isTerminal(log) {
			tellNews(log, s)
		}
		show(s)
	})
	hide()
	last := latest.Load()
	switch {
	case last == nil && errors.Is(err, context.DeadlineExceeded):
		fmt.Fprintln(log, "The time ran out before the checkpoint was ready. Allow more, or name an --engine.")
		return errUndecided
	case last == nil:
		return err
	case err == nil || errors.Is(err, running.Err()):
		err = pageErr
	}
	tellNews(log, *last)
	return t.conclude(ctx, *last, err)
}

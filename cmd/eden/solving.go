package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"eden/preimage"
)

// This file holds what check, orphan and reverse share.

// solvingFlags are --workers, --solver and --timeout.
type solvingFlags struct {
	workers    *value[int]
	solver     *value[string]
	startClock func() (context.Context, context.CancelFunc)
}

func addSolvingFlags(cmd *cobra.Command) *solvingFlags {
	return &solvingFlags{workersFlag(cmd), solverFlag(cmd), timeoutFlag(cmd)}
}

func (f *solvingFlags) options() preimage.Options {
	return preimage.Options{Workers: f.workers.value, Solver: f.solver.value}
}

// stopped reports whether an error says only that time ran out, or that the user interrupted.
func stopped(ctx context.Context, err error) bool { return err != nil && errors.Is(err, ctx.Err()) }

// refuseLarge makes it a matter of usage if a problem passes a limit.
func refuseLarge(err error) error {
	if errors.Is(err, preimage.ErrTooLarge) {
		return usageError{err}
	}
	return err
}

func generationsFlag(cmd *cobra.Command) *value[int] {
	const most = 10_000
	return intFlag(cmd, "generations", 1, 1, most, "how many generations to go back")
}

// conclude prints an answer and then saves it, so a failed save loses nothing.
func conclude(cmd *cobra.Command, answer interface{ print(io.Writer) }, asJSON, decided bool, save func() error) error {
	if !asJSON {
		answer.print(cmd.OutOrStdout())
	} else if err := printJSON(cmd.OutOrStdout(), answer); err != nil {
		return err
	}
	if err := save(); err != nil || decided {
		return err
	}
	return errUndecided
}

// plural writes "1 cell" or "2 cells".
func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

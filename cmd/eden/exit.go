package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"syscall"

	"eden/search"
)

// The exit statuses.
const (
	exitAnswered    = 0
	exitFailed      = 1
	exitUsage       = 2
	exitUndecided   = 3
	exitInterrupted = 130
)

// errUndecided ends a command that has printed "unknown", or an answer that is
// not yet proved best, because --timeout ran out or the user interrupted it.
var errUndecided = errors.New("undecided")

// A usageError is the fault of the flags or of an input file.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// exitStatus turns a command's error into its status and its last words. ctx
// is done if the process was interrupted.
func exitStatus(ctx context.Context, err error) (status int, message string) {
	switch {
	case err == nil:
		return exitAnswered, ""
	case errors.Is(err, errNoInput) && ctx.Err() != nil:
		return exitInterrupted, ""
	case errors.Is(err, errNoInput):
		return exitUndecided, "the time ran out while waiting for input"
	case errors.As(err, &usageError{}) || errors.Is(err, search.ErrBadJob):
		return exitUsage, err.Error()
	case ctx.Err() != nil && (errors.Is(err, errUndecided) || errors.Is(err, context.Canceled)):
		return exitInterrupted, ""
	case errors.Is(err, errUndecided):
		return exitUndecided, ""
	default:
		return exitFailed, err.Error()
	}
}

// lostAnswer is the last words of a command that could not write to
// stdout. A reader that has closed its pipe, as head does, needs no telling.
func lostAnswer(cause error, earlier string) string {
	if errors.Is(cause, syscall.EPIPE) {
		return earlier
	}
	return strings.TrimSpace(fmt.Sprintf("the answer was lost: %v\n%s", cause, earlier))
}

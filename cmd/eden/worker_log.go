package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"strings"
	"time"

	"eden/worker"
)

// workerLogger writes for a person if one is watching, and has asked for no format.
func workerLogger(flags *logFlags) *slog.Logger {
	out := flags.cmd.ErrOrStderr()
	if isTerminal(out) && !flags.cmd.Flags().Changed("log-format") {
		return slog.New(plainHandler{out: out, level: flags.level.value})
	}
	return flags.logger()
}

// A plainHandler writes a line such as "14:05  joined the campaign (as: alice)".
type plainHandler struct {
	out        io.Writer
	level      slog.Level
	attributes []slog.Attr
}

func (h plainHandler) Enabled(_ context.Context, level slog.Level) bool { return level >= h.level }

func (h plainHandler) WithGroup(string) slog.Handler { return h }

func (h plainHandler) WithAttrs(more []slog.Attr) slog.Handler {
	h.attributes = slices.Concat(h.attributes, more)
	return h
}

func (h plainHandler) Handle(_ context.Context, r slog.Record) error {
	var details []string
	for _, a := range slices.AppendSeq(slices.Clone(h.attributes), r.Attrs) {
		details = append(details, fmt.Sprintf("%s: %s", strings.ReplaceAll(a.Key, "_", " "), a.Value))
	}
	line := r.Message
	if len(details) > 0 {
		line += " (" + strings.Join(details, "; ") + ")"
	}
	_, err := fmt.Fprintf(h.out, "%s  %s\n", r.Time.Format("15:04"), printable(line))
	return err
}

// tallyLogger returns a function that shows that the worker is of use: once it has
// handed in some work, and then ever more seldom.
func tallyLogger(log *slog.Logger) func(worker.Tally) {
	var next time.Time
	pause := time.Minute
	return func(t worker.Tally) {
		if t.CoreSeconds >= 1 && time.Now().After(next) {
			log.Info("work handed in so far", "core_time", span(t.CoreSeconds))
			next, pause = time.Now().Add(pause), min(2*pause, time.Hour)
		}
	}
}

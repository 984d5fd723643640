package main

import (
	"log/slog"
	"strings"
	"testing"

	"eden/worker"
)

func TestAWorkersLogIsPlainAndBrief(t *testing.T) {
	var out strings.Builder
	log := slog.New(plainHandler{out: &out})
	log.Debug("too fine")
	log.Info("joined the campaign", "as", "alice")
	log.Info("a coordinator's words", "cause", "\x1b[2J")
	tell := tallyLogger(log)
	for _, seconds := range []float64{0, 30, 31} {
		tell(worker.Tally{CoreSeconds: seconds})
	}
	lines := strings.Split(strings.TrimSpace(out.String()), "\n")
	if len(lines) != 3 || !strings.HasSuffix(lines[0], "  joined the campaign (as: alice)") ||
		strings.Contains(lines[1], "\x1b") || !strings.HasSuffix(lines[2], "work handed in so far (core time: 30 s)") {
		t.Errorf("got %q", lines)
	}
}

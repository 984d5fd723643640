package client

import (
	"math"
	"strings"
	"testing"
)

func TestOnlyTheThreadsThatFitAreStarted(t *testing.T) {
	for _, c := range []struct {
		free    uint64
		threads int
		warning string
	}{
		{math.MaxUint64, 8, ""},
		{16e9, 8, ""},
		{15e9, 7, "only 7 of 8 threads fit in memory: a thread of this job takes up to 1.8 GB, and 15 GB is free"},
		{2e9, 1, "only 1 of 8"},
		{0, 1, "even for one thread"},
	} {
		var warnings []string
		w, err := New(Options{
			Threads:    8,
			FreeMemory: func() uint64 { return c.free },
			Warn:       func(text string) { warnings = append(warnings, text) },
		})
		if err != nil {
			t.Fatal(err)
		}
		for range 2 { // It does not repeat itself.
			if got := w.ThreadsThatFit(1.8e9); got != c.threads {
				t.Errorf("%d bytes: got %d threads, want %d", c.free, got, c.threads)
			}
		}
		if len(warnings) != min(len(c.warning), 1) || !strings.Contains(strings.Join(warnings, ""), c.warning) {
			t.Errorf("%d bytes: got %q, want %q", c.free, warnings, c.warning)
		}
	}
}

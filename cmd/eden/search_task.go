package main

import (
	"context"
	"fmt"
	"log/slog"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"eden/coordinator"
	"eden/internal/kinds"
	"eden/jobs"
	"eden/search"
)

// A search that will take this long says so, and where to go from there.
const longSearch = 24 * time.Hour

// A searchTask is a search's part in the life of a command.
type searchTask struct {
	*ending
	options  coordinator.Options
	threads  int
	stats    func() []search.Stage
	start    time.Time              // of a run on this machine, until it has warned of a long wait
	shortage atomic.Pointer[string] // of memory, until it is shown
}

func (*searchTask) kind() *kinds.Kind    { return kinds.Search }
func (t *searchTask) checkpoint() string { return t.options.Checkpoint }

func (t *searchTask) run(ctx context.Context, tell func(jobs.Status)) error {
	t.start = time.Now()
	outcome, err := search.Run(ctx, t.options.Job, search.Options{
		Checkpoint: t.options.Checkpoint,
		Shard:      t.options.Shard,
		Shards:     t.options.Shards,
		Certify:    t.options.Certify,
		Threads:    t.threads,
		Warn:       func(text string) { t.shortage.Store(&text) },
		Progress:   func(s search.Status) { tell(s) },
	})
	t.stats = func() []search.Stage { return outcome.Stats }
	return err
}

type searchService struct{ *coordinator.Coordinator }

func (s searchService) status() jobs.Status { return s.Status() }

func (t *searchTask) open(ctx context.Context, log *slog.Logger) (service, error) {
	t.options.Log = log
	c, err := coordinator.Open(ctx, t.options)
	if err != nil {
		return nil, err
	}
	t.stats = c.Stats
	return searchService{c}, nil
}

func (t *searchTask) greeting(status jobs.Status) string {
	s := status.(search.Status)
	if s.Finished() {
		return t.checkpoint() + " is already complete."
	}
	verb := "Searching"
	if s.States != "0" {
		verb = "Resuming, at " + percent(s.Fraction()) + ","
	}
	return fmt.Sprintf("%s %s: %s states, %s engine, %s.\nCheckpoint: %s",
		verb, s.Name(), grouped(s.TotalStates), s.Engine, plural(t.threads, "thread"), t.checkpoint())
}

func (t *searchTask) warning(status jobs.Status) string {
	s := status.(search.Status)
	if s.Finished() {
		return ""
	}
	return fallbackNote(s.Engine, t.options.Job)
}

// news warns once that memory is short, and once of a long wait.
func (t *searchTask) news(status jobs.Status) []string {
	if warning := t.shortage.Swap(nil); warning != nil {
		return []string{"Warning: " + *warning + "."}
	}
	if t.start.IsZero() || time.Since(t.start) < firstLine {
		return nil
	}
	s := status.(search.Status)
	bound, seconds := outlook(s, time.Since(t.start), t.threads)
	if seconds <= longSearch.Seconds() {
		return nil
	}
	t.start = time.Time{}
	return []string{strings.TrimSpace(fmt.Sprintf("At this rate the search will take %s %s.\n"+
		"Ctrl-C stops it and keeps the work. To use more machines, see eden coordinator or --shard.\n%s",
		bound, span(seconds), outOfReachAdvice(seconds, s.Symmetry)))}
}

// outlook returns the seconds that a search has left. Until a tile is finished
// there is no rate, but the first ones have taken as long as the search has.
func outlook(s search.Status, elapsed time.Duration, threads int) (bound string, seconds float64) {
	if s.SecondsLeft != nil {
		return "about", *s.SecondsLeft
	}
	const images = 8 // at most, of a tile that need not be searched
	tiles, _ := strconv.ParseFloat(s.Tiles, 64)
	if s.Shard != nil {
		tiles /= float64(s.Shard.Count)
	}
	return "more than", elapsed.Seconds() * tiles * (1 - s.Fraction()) / images / float64(threads)
}

func (t *searchTask) conclude(ctx context.Context, last jobs.Status, cause error) error {
	outcome := search.Outcome{Summary: last.(search.Status).Summary, Checkpoint: t.checkpoint(), Stats: t.stats()}
	return t.report(ctx, outcome, t.threads, cause)
}

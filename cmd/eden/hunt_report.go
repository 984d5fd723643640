package main

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"eden/hunt"
	"eden/internal/base/quote"
	"eden/jobs"
)

// This file is how hunt, coordinator, merge and status report on a hunt.

type huntView struct{ hunt.Status }

// cost writes a value of the objective.
func (s huntView) cost(n int) string {
	if s.Objective == string(hunt.Width) {
		return fmt.Sprint("width ", n)
	}
	return fmt.Sprint(n, " ", s.Objective)
}

func (s huntView) progress() (float64, string) {
	words := []string{"nothing proved yet"}
	if s.Pattern != nil {
		words[0] = "best " + s.cost(s.Cost)
	}
	if s.Published != nil {
		words = append(words, fmt.Sprint("published ", s.Published.Cost))
	}
	if s.Left > 0 {
		words = append(words, s.nextStep())
	}
	return endless, strings.Join(append(words, span(s.Seconds)), ", ")
}

func (s huntView) nextStep() string {
	next := "an orphan"
	if s.Pattern != nil {
		next = fmt.Sprint(s.Cost - 1)
	}
	return plural(s.Left, "frontier") + " short of " + next
}

func (huntView) work(w jobs.WorkerStatus) string { return plural(int(w.Beams), "beam") }

func (s huntView) jobAttributes() []any { return []any{"hunt", s.Name(), "seed", s.Seed} }

func (s huntView) progressAttributes() []any {
	_, line := s.progress()
	return []any{"state", line}
}

func (s huntView) print(w io.Writer) {
	row := func(name, format string, args ...any) {
		fmt.Fprintf(w, "%-10s %s\n", name, fmt.Sprintf(format, args...))
	}
	fmt.Fprintf(w, "Hunt at %s: %s\n", printable(s.Name()), s.Verdict)
	if s.Pattern == nil {
		row("Best", "no orphan so far, which proves nothing")
	} else {
		row("Best", "%s", findCaption(s.Finds[0]))
	}
	if s.Published != nil {
		row("Published", "%s (%s)", s.cost(s.Published.Cost), s.Published.Holder)
	}
	for _, record := range s.Beats {
		row("Record", "it beats %s", record)
	}
	if s.Goal > 0 {
		row("Goal", "%s: %s", s.cost(s.Goal), map[bool]string{true: "met", false: "not met"}[s.GoalMet])
	}
	if s.Left > 0 {
		row("Next", "%s", s.nextStep())
	}
	row("Time", "%s, or %s on one core, with seed %d", span(s.Seconds), span(s.CoreSeconds), s.Seed)
}

func findCaption(f hunt.Find) string {
	if f.Minimal {
		return f.String() + "; minimal"
	}
	return f.String() + "; not yet proved minimal"
}

// huntAnswer is the JSON of hunt.
type huntAnswer struct {
	hunt.Status
	Checkpoint string `json:"checkpoint"`
	interruption
}

func (a huntAnswer) print(w io.Writer) {
	huntView{a.Status}.print(w)
	if a.Pattern != nil {
		fmt.Fprintln(w)
		drawPattern(w, a.Rule, a.Pattern)
	}
}

func saveFind(cmd *cobra.Command, path string, s hunt.Status, f hunt.Find) error {
	return savePattern(cmd, path, s.File(f, quote.Shell(filepath.Base(path))))
}

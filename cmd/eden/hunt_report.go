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
	"eden/preimage"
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
	if s.Outlook != hunt.TooEarly {
		words = append(words, outlooks[s.Outlook].brief)
	}
	if s.Pattern == nil && s.Passed > 0 {
		words = append(words, fmt.Sprintf("nearest miss %d of %d", s.Passed, hunt.Stages))
	}
	return endless, strings.Join(append(words, span(s.Seconds)), ", ")
}

var outlooks = map[hunt.Outlook]struct{ brief, advice string }{
	hunt.Gaining: {"still gaining", "waiting is worthwhile"},
	hunt.Slowing: {"slowing down", "the next may take as long again, or longer"},
	hunt.Stuck:   {"more time is unlikely to help", "more time is unlikely to help, but another seed or size may"},
}

func (s huntView) outlook() string {
	if s.Outlook == hunt.TooEarly {
		return "it is too early to tell"
	}
	return fmt.Sprintf("the last gain was %s ago on one core; %s", span(s.IdleCoreSeconds), outlooks[s.Outlook].advice)
}

func (huntView) work(w jobs.WorkerStatus) string { return plural(int(w.Beams), "step") }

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
		row("Best", "nothing so far, which proves nothing")
	} else {
		row("Best", "%s", findCaption(s.Finds[0]))
	}
	if s.Pattern != nil && s.Generations > 1 {
		row("Past", "it %s", preimage.Depth{Has: s.Generations - 1, Lacks: s.Generations})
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
	if s.Passed > 0 {
		row("Nearest", "a symmetric pattern that passed %d of the %d stages", s.Passed, hunt.Stages)
	}
	if !s.GoalMet {
		row("Outlook", "%s", s.outlook())
	}
	row("Time", "%s, or %s on one core, with seed %d", span(s.Seconds), span(s.CoreSeconds), s.Seed)
}

func findCaption(f hunt.Find) string {
	caption := f.String() + "; not yet proved minimal"
	if f.Minimal {
		caption = f.String() + "; minimal"
	}
	if f.Given {
		caption += "; given to start from"
	}
	return caption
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

package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"eden/hunt"
	"eden/internal/hunt/keeper"
)

// This file is how hunt, coordinator, merge and status report on a hunt.

type huntView struct{ hunt.Status }

func (s huntView) Finished() bool { return s.GoalMet }

// cost writes a value of the objective.
func (s huntView) cost(n int) string {
	if s.Objective == string(hunt.Width) {
		return fmt.Sprint("width ", n)
	}
	return fmt.Sprint(n, " ", s.Objective)
}

func (s huntView) line() string {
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
	return strings.Join(append(words, span(s.Seconds)), ", ")
}

func (s huntView) nextStep() string {
	next := "an orphan"
	if s.Pattern != nil {
		next = fmt.Sprint(s.Cost - 1)
	}
	return plural(s.Left, "frontier") + " short of " + next
}

func (s huntView) print(w io.Writer) {
	s.printSummary(w)
	if len(s.Workers) == 0 {
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nWorker\tThreads\tBeams\tOn one core\tLast contact")
	for _, k := range s.Workers {
		contact := span(k.LastContact) + " ago"
		if !k.Connected {
			contact += ", gone"
		}
		fmt.Fprintf(table, "%s\t%d\t%s\t%s\t%s\n", printable(k.Name), k.Threads, grouped(k.Beams), span(k.CoreSeconds), contact)
	}
	_ = table.Flush()
}

func (s huntView) printSummary(w io.Writer) {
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

func huntWarning(s hunt.Status) string {
	job, _ := s.Parse() // It was printed from a job.
	return keeper.Warning(job)
}

// huntNews tells of each new best once, and saves those that beat a record.
type huntNews struct {
	cmd        *cobra.Command
	checkpoint string

	mu     sync.Mutex
	begun  bool
	told   string // the file name of the last best
	lines  []string
	record string // where the best was saved
	err    error
}

func (n *huntNews) note(s hunt.Status) {
	n.mu.Lock()
	defer n.mu.Unlock()
	old := !n.begun
	if n.begun = true; len(s.Finds) == 0 || s.Finds[0].FileName() == n.told {
		return
	}
	f := s.Finds[0]
	if n.told, n.record = f.FileName(), ""; !old {
		n.lines = append(n.lines, fmt.Sprintf("Proved %s, after %s.", f.Size, span(f.Seconds)))
	}
	if len(f.Beats) == 0 {
		return
	}
	// Named after the checkpoint too, so that no hunt replaces another's.
	path := strings.TrimSuffix(n.checkpoint, ".eden") + "-" + f.FileName()
	if n.err = saveFind(n.cmd, path, s, f); n.err != nil {
		n.lines = append(n.lines, "It beats the record book, and is in the checkpoint, but: "+n.err.Error())
	} else if n.record = path; !old {
		n.lines = append(n.lines, "It beats the record book! Saved in "+path)
	}
}

// take returns the lines that are not yet shown.
func (n *huntNews) take() (lines []string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	lines, n.lines = n.lines, nil
	return lines
}

func (n *huntNews) flush(w io.Writer) {
	for _, line := range n.take() {
		fmt.Fprintln(w, line)
	}
}

// huntAnswer is the JSON of hunt.
type huntAnswer struct {
	hunt.Status
	Checkpoint string `json:"checkpoint"`
	RecordFile string `json:"record_file,omitempty"`
	interruption
}

func (a huntAnswer) print(w io.Writer) {
	if (huntView{a.Status}).printSummary(w); a.Pattern != nil {
		fmt.Fprintln(w)
		drawPattern(w, a.Rule, a.Pattern)
	}
}

// concludeHunt prints a hunt's answer, and what to do next. news has noted s.
func concludeHunt(cmd *cobra.Command, s hunt.Status, news *huntNews, output string, asJSON bool) error {
	interrupted := cmd.Context().Err() != nil && !s.GoalMet
	answer := huntAnswer{s, news.checkpoint, news.record, interruption{interrupted}}
	return conclude(cmd, answer, asJSON, s.Pattern != nil && !interrupted, func() error {
		log := cmd.ErrOrStderr()
		if news.record != "" {
			fmt.Fprintf(log, "The record is ready to post. Anyone can confirm it with:\n  eden check %s\n", shellWord(news.record))
		}
		if !s.GoalMet {
			fmt.Fprintf(log, "Stopped; the hunt is saved. To go on, run:\n  %s\n", resumeCommand(cmd, news.checkpoint))
		}
		if s.Pattern == nil {
			return saveNothing(cmd, output)
		}
		return errors.Join(news.err, saveFind(cmd, output, s, s.Finds[0]))
	})
}

func saveFind(cmd *cobra.Command, path string, s hunt.Status, f hunt.Find) error {
	return savePattern(cmd, path, s.File(f, shellWord(filepath.Base(path))))
}

// Package book reads the record book, results/boxes.tsv: the smallest orphans of Life that
// have been published, and the boxes that are known to hold none. docs/results.md cites them.
package book

import (
	"fmt"
	"slices"

	"eden/hunt/spec"
	"eden/life"
)

// A Record is the least cost that has been published, and by whom.
type Record struct {
	Cost   int    `json:"cost"`
	Holder string `json:"holder"`
}

// least returns the earliest of the results that have the least measure, or nil. A measure of 0 is unknown.
func least(results []Result, measure func(Result) int) (best *Result) {
	for _, r := range results {
		if measure(r) > 0 && (best == nil || measure(r) < measure(*best)) {
			best = &r
		}
	}
	return best
}

func defined(r Result) int    { return r.Defined }
func live(r Result) int       { return r.Live }
func longerSide(r Result) int { return r.Width }
func area(r Result) int       { return r.Width * r.Height }

// thousandths is the share of the defined cells that are alive, to the three places that are published.
func thousandths(r Result) int {
	if r.Defined == 0 {
		return 0
	}
	return (1000*r.Live + r.Defined/2) / r.Defined
}

// widthWithin measures an orphan that is laid in so many rows.
func widthWithin(height int) func(Result) int {
	return func(r Result) int {
		switch {
		case r.Width <= height:
			return r.Height
		case r.Height <= height:
			return r.Width
		}
		return 0
	}
}

// Best returns the record for a job, or nil if there is none. The records for
// cells are those of any height.
func Best(job spec.Job) *Record {
	measure := widthWithin(job.Height)
	if job.Height == 0 {
		measure = longerSide
	}
	switch job.Objective {
	case spec.Defined:
		measure = defined
	case spec.Live:
		measure = live
	}
	best := least(published(job.Depth()), measure)
	if job.Rule != life.Conway || best == nil {
		return nil
	}
	return &Record{measure(*best), best.By}
}

// Beaten describes each record that a pattern beats, which has no ancestor so many generations back.
// Its box must be trimmed.
func Beaten(rule life.Rule, generations int, orphan *life.Pattern) (records []string) {
	if rule != life.Conway {
		return nil
	}
	others := published(generations)
	own := Result{
		Width:   max(orphan.Width(), orphan.Height()),
		Height:  min(orphan.Width(), orphan.Height()),
		Defined: orphan.Defined(),
		Live:    orphan.Live(),
	}
	beats := func(measure func(Result) int, describe func(Result) string) {
		if best := least(others, measure); best != nil && measure(own) < measure(*best) {
			records = append(records, fmt.Sprintf("%s (%s)", describe(*best), best.By))
		}
	}
	if generations == 1 && slices.ContainsFunc(others, func(r Result) bool { return r.Height == own.Height }) {
		beats(widthWithin(own.Height), func(r Result) string {
			return fmt.Sprintf("the narrowest of height %d, %dx%d", own.Height, r.Width, r.Height)
		})
	}
	beats(area, func(r Result) string { return fmt.Sprintf("the smallest box, %dx%d", r.Width, r.Height) })
	beats(defined, func(r Result) string { return fmt.Sprintf("the fewest defined cells, %d", r.Defined) })
	beats(live, func(r Result) string { return fmt.Sprintf("the fewest live cells, %d", r.Live) })
	beats(thousandths, func(r Result) string { return fmt.Sprintf("the lowest density, 0.%03d", thousandths(r)) })
	return records
}

// Empty returns who proved that a box holds no orphan, or "" if nobody has.
func Empty(rule life.Rule, width, height int) (holder string) {
	for _, r := range table() {
		if rule == life.Conway && r.Empty && r.Settles(width, height) {
			return r.By
		}
	}
	return ""
}

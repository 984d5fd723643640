package main

import (
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"eden/internal/find"
	"eden/life"
)

// drawingPause is the least time between two drawings of the best pattern so far.
const drawingPause = time.Second

// A designReport puts what eden find knows into words.
type designReport struct {
	find.Problem
	start time.Time
}

// foundDesign is the JSON of find.
type foundDesign struct {
	Verdict string          `json:"verdict"`
	Pattern *life.Pattern   `json:"pattern"`
	Value   *int            `json:"value"`
	Optimal bool            `json:"optimal"`
	Bound   *int            `json:"bound"`
	Phases  []*life.Pattern `json:"phases,omitempty"`
	Rule    string          `json:"rule"`
	Seconds float64         `json:"seconds"`
}

// print gives the answer.
func (d designReport) print(w io.Writer, r find.Result, asJSON bool) error {
	if !asJSON {
		if r.Phases == nil {
			_, err := fmt.Fprintln(w, d.caption(r))
			return err
		}
		return showPattern(w, &life.File{Pattern: r.Phases[0], Rule: d.Rule}, d.caption(r))
	}
	answer := foundDesign{Verdict: "unknown",
		Bound: &r.Bound, Rule: d.Rule.String(), Seconds: time.Since(d.start).Round(time.Millisecond).Seconds()}
	if r.Phases != nil {
		answer.Verdict, answer.Pattern, answer.Value, answer.Optimal = "found", r.Phases[0], &r.Value, r.Proved
		if d.Kind != find.StillLife {
			answer.Phases = r.Phases
		}
	} else if r.Proved {
		answer.Verdict, answer.Bound = "none", nil
	}
	return printJSON(w, answer)
}

// caption sums up a result in a line.
func (d designReport) caption(r find.Result) string {
	switch {
	case r.Phases == nil && r.Proved:
		return fmt.Sprintf("There is no %s.", d.subject())
	case r.Phases == nil:
		return fmt.Sprintf("Unknown: found no %s, but did not rule one out. Any has %s.", d.subject(), d.limit(r.Bound))
	}
	text := fmt.Sprintf("Found %s: %s, ", d.subject(), d.measure(r.Value))
	if r.Proved {
		text += "proved optimal."
	} else {
		text += fmt.Sprintf("not proved optimal; the bound is %d.", r.Bound)
	}
	shape := r.Phases[0].Trim(life.Dead)
	again := slices.IndexFunc(r.Phases[1:], func(p *life.Pattern) bool { return p.Trim(life.Dead).Equal(shape) })
	if again >= 0 {
		text += fmt.Sprintf(" Its shape repeats after %d generations.", again+1)
	}
	return text
}

// subject names what is sought, as "period 3 oscillator in 7x7".
func (d designReport) subject() string {
	text := d.Kind.String()
	if d.Kind != find.StillLife {
		text = fmt.Sprintf("period %d %s", d.Period, text)
	}
	if d.Kind == find.Spaceship {
		text += fmt.Sprintf(" moving %d,%d", d.DX, d.DY)
	}
	size := fmt.Sprintf("%dx%d", d.Template.Width(), d.Template.Height())
	if !d.Template.IsBox() {
		size = "the " + size + " template"
	}
	text += " in " + size
	if len(d.Symmetry.Transforms()) > 1 {
		text += " with symmetry " + d.Symmetry.String()
	}
	return text
}

// measure gives a value with its unit.
func (d designReport) measure(value int) string {
	text := fmt.Sprintf("%d cells", value)
	if value == 1 {
		text = "1 cell"
	}
	if d.Kind == find.Oscillator {
		text += [...]string{" in its smallest phase", " over all phases", " changing"}[d.Objective]
	}
	return text
}

func (d designReport) limit(bound int) string {
	if d.Maximizes() {
		return "at most " + d.measure(bound)
	}
	return "at least " + d.measure(bound)
}

// follow returns a function that writes a line for each improvement, and draws
// the best pattern whenever it has stood for a moment. Call stop when done.
func (d designReport) follow(w io.Writer) (progress func(find.Result), stop func()) {
	var (
		mu          sync.Mutex
		best, drawn *life.Pattern
		drawing     sync.WaitGroup
		done        = make(chan struct{})
	)
	drawing.Go(func() {
		for tick := time.Tick(drawingPause); ; {
			select {
			case <-done:
				return
			case <-tick:
			}
			mu.Lock()
			if best != drawn {
				drawPattern(w, d.Rule.String(), best)
				drawn = best
			}
			mu.Unlock()
		}
	})
	progress = func(r find.Result) {
		mu.Lock()
		defer mu.Unlock()
		elapsed := time.Since(d.start).Seconds()
		if r.Phases != nil {
			best = r.Phases[0]
			fmt.Fprintf(w, "%.1f s: best %d, bound %d\n", elapsed, r.Value, r.Bound)
		} else if !r.Proved {
			fmt.Fprintf(w, "%.1f s: nothing yet, bound %d\n", elapsed, r.Bound)
		}
	}
	return progress, func() {
		close(done)
		drawing.Wait()
	}
}

package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"eden/internal/base/progress"
)

const (
	redrawEvery = 200 * time.Millisecond
	// A pipe gets its first line soon, and then ever fewer.
	firstLine, lineEvery = 2 * time.Second, time.Minute
)

// endless is the fraction of work that has no end.
const endless = -1

// A progressSource says how far some work is, from 0 to 1 or endless, and in words.
// It may also write whole lines to notes.
type progressSource func(notes io.Writer) (fraction float64, text string)

// showProgress keeps a bar on a terminal, or writes an occasional plain line,
// until stop is called.
func showProgress(w io.Writer, source progressSource) (stop func()) {
	done := make(chan struct{})
	var running sync.WaitGroup
	if isTerminal(w) {
		running.Go(func() { drawBar(w.(*stream).file, source, done) })
	} else {
		running.Go(func() {
			for pause := firstLine; ; pause = min(2*pause, lineEvery) {
				select {
				case <-done:
					return
				case <-time.After(pause):
					fmt.Fprintln(w, progressLine(source(w)))
				}
			}
		})
	}
	return sync.OnceFunc(func() {
		close(done)
		running.Wait()
	})
}

func progressLine(fraction float64, text string) string {
	if fraction == endless {
		return text
	}
	return percent(fraction) + ", " + text
}

func drawBar(w io.Writer, source progressSource, done <-chan struct{}) {
	const steps = 1000
	var mu sync.Mutex
	var label string
	screen := mpb.New(mpb.WithOutput(w), mpb.WithRefreshRate(redrawEvery))
	style, width := mpb.BarFillerBuilder(mpb.BarStyle()), 20
	if fraction, _ := source(screen); fraction == endless {
		style, width = mpb.SpinnerStyle(), 1
	}
	bar := screen.New(steps+1, style, mpb.BarWidth(width), mpb.AppendDecorators(decor.Any(func(decor.Statistics) string {
		mu.Lock()
		defer mu.Unlock()
		return label
	})))
	for ticks := time.Tick(redrawEvery); ; {
		fraction, text := source(screen)
		mu.Lock()
		label = progressLine(fraction, text)
		mu.Unlock()
		bar.SetCurrent(int64(max(fraction, 0) * steps))
		select {
		case <-done:
			bar.Abort(true)
			screen.Wait()
			return
		case <-ticks:
		}
	}
}

// follow returns a Progress callback, and shows the latest that it has heard, from
// its first call until stop is called.
func follow[T any](
	w io.Writer, describe func(latest T, notes io.Writer) (fraction float64, text string),
) (tell func(T), stop func()) {
	var (
		mu      sync.Mutex
		latest  T
		showing sync.Once
		hide    = func() {}
	)
	source := func(notes io.Writer) (float64, string) {
		mu.Lock()
		now := latest
		mu.Unlock()
		return describe(now, notes)
	}
	return func(now T) {
		mu.Lock()
		latest = now
		mu.Unlock()
		showing.Do(func() { hide = showProgress(w, source) })
	}, func() { hide() }
}

// followSteps follows work that is counted in steps, in one stage or several.
func followSteps(w io.Writer) (tell func(progress.Steps), stop func()) {
	// The time left goes by the steps since the stage was first shown.
	var first progress.Steps
	var start time.Time
	began := time.Now()
	return follow(w, func(s progress.Steps, _ io.Writer) (float64, string) {
		if s.Stage != first.Stage {
			first, start = s, time.Now()
		}
		if s.All == 0 {
			return endless, s.Stage + ", " + span(time.Since(began).Seconds()) + " so far"
		}
		text := fmt.Sprintf("%s: %s of %s", s.Stage, grouped(s.Done), grouped(s.All))
		if s.Done > first.Done && s.All > s.Done {
			text += ", " + span(time.Since(start).Seconds()*float64(s.All-s.Done)/float64(s.Done-first.Done)) + " left"
		}
		return min(float64(s.Done)/float64(max(s.All, 1)), 1), text
	})
}

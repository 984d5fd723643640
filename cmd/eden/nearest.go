package main

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"eden/life"
	"eden/preimage"
)

// This file is reverse --nearest.

// nearestAnswer is its JSON.
type nearestAnswer struct {
	reverseAnswer
	Target   *life.Pattern `json:"target"`
	Distance int           `json:"distance"`
	// Changed is the cells of Target that differ from the file's. The others are free.
	Changed *life.Pattern `json:"changed"`
}

func reverseNearest(
	ctx context.Context, cmd *cobra.Command, b board, r preimage.Reversal, options preimage.NearestOptions,
	output string, asJSON bool,
) error {
	log, start := cmd.ErrOrStderr(), time.Now()
	tell, stop := follow(log, func(known [2]int, _ io.Writer) (float64, string) {
		return endless, fmt.Sprintf("%s changed, at least %d needed, %s",
			plural(known[0], "cell"), known[1], span(time.Since(start).Seconds()))
	})
	options.Progress = func(distance, bound int) { tell([2]int{distance, bound}) }
	found, err := r.Nearest(ctx, options)
	stop()
	if err != nil {
		return err
	}
	a := nearestAnswer{
		reverseAnswer: newReverseAnswer(b, r, preimage.Ancestry{
			History: found.History, Margin: found.Margin, Bound: found.Bound, Optimal: found.Optimal,
		}, true),
		Target: found.History[r.Generations], Distance: found.Distance,
	}
	a.Changed = a.Target.Clone()
	wanted := r.Target.Pad(found.Margin)
	for y := range wanted.Height() {
		for x := range wanted.Width() {
			if want := wanted.At(x, y); want == life.Free || want == a.Target.At(x, y) {
				a.Changed.Set(x, y, life.Free)
			}
		}
	}
	return conclude(cmd, a, asJSON, a.Optimal, func() error { return a.save(cmd, output, b) })
}

func (a nearestAnswer) print(w io.Writer) {
	fmt.Fprintf(w, "found: with %s changed, an ancestor of %s, %s.\n",
		plural(a.Distance, "cell"), plural(*a.Population, "live cell"), a.asked())
	drawPattern(w, a.Rule, a.Pattern)
	if a.Distance == 0 {
		return
	}
	if a.Optimal {
		fmt.Fprintf(w, "No fewer changes will do%s.\n", a.within())
	} else {
		fmt.Fprintf(w, "Stopped before that was proved the fewest: at least %d are needed.\n", *a.Bound)
	}
	// These rows are comments, so that the whole still reads back as the ancestor.
	fmt.Fprintln(w, "! It evolves into this, where + is a live cell that was added, and x one that was lost:")
	for y, row := range a.Target.Rows() {
		cells := []byte(row)
		for x := range cells {
			if c := a.Changed.At(x, y); c != life.Free {
				cells[x] = "x+"[c]
			}
		}
		fmt.Fprintf(w, "! %s\n", cells)
	}
}

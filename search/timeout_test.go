package search_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"eden/life"
	"eden/search"
	"eden/symmetry"
)

// Every state of this template is so hard that the sample that chooses an engine outlasts a time
// limit of zero. A fast machine could finish the sample within the usual grace, so there is none.
func TestATimeLimitHoldsWhileTheEngineIsChosen(t *testing.T) {
	search.WithoutGrace(t)
	r := rand.New(rand.NewPCG(1, 1))
	fixed, open := life.NewPattern(30, 14), life.NewPattern(30, 14)
	for y := range fixed.Height() {
		for x := range fixed.Width() {
			fixed.Set(x, y, life.Cell(min(r.IntN(3), 1)))
		}
	}
	for x := range 20 {
		open.Set(x, 0, life.Alive)
	}
	template, err := symmetry.TemplateOf(fixed, open)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	o := search.Options{Checkpoint: filepath.Join(t.TempDir(), "job.eden")}
	outcome, err := search.Run(ctx, &search.Job{Template: template, Rule: life.Conway}, o)
	if outcome != nil || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, %v", outcome, err)
	}
	if _, err := os.Stat(o.Checkpoint); err == nil {
		t.Error("a checkpoint was left with no engine")
	}
}

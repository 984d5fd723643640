package estimate_test

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"eden/internal/search/engine"
	"eden/internal/search/engine/estimate"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/life"
	"eden/search"
	"eden/symmetry"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func layOut(t *testing.T, side int, g symmetry.Group, name string) *plan.Plan {
	job := plan.Job{Template: must(symmetry.Box(side, side)), Group: g, Rule: life.Conway}
	return must(engine.Layout(t.Context(), job, name))
}

// busy stands for a checker, and takes a little processor time.
func busy(context.Context, *plan.Result) error {
	for start := time.Now(); time.Since(start) < time.Millisecond; {
		runtime.Gosched()
	}
	return nil
}

// Given time, the scattered order must visit every tile once.
func TestAWholeSampleIsExact(t *testing.T) {
	for _, p := range []*plan.Plan{
		layOut(t, 7, symmetry.QuarterTurn, "sieve"),
		layOut(t, 4, symmetry.None, "cover"),
		layOut(t, 1, symmetry.None, "sat"),
	} {
		e, timed := must(estimate.Run(t.Context(), p, seam.Kernels()[0], 3, time.Hour, busy)), 0.0
		for _, stage := range e.Stats {
			timed += stage.Seconds
		}
		if e.Sampled != 1 || e.Spread != 0 || e.AtLeast || e.Rough || e.CoreSeconds < timed ||
			e.VerifyCoreSeconds > 0 && !p.Product {
			t.Errorf("%s: got %+v", p, e)
		}
	}
}

// Many tiles weigh nothing, and a sample of only those would divide by zero.
func TestTheShortestSampleGivesANumber(t *testing.T) {
	e := must(estimate.Run(t.Context(), layOut(t, 6, symmetry.None, "cover"), seam.Kernels()[0], 1, time.Nanosecond, busy))
	if !(e.CoreSeconds > 0) || math.IsInf(e.CoreSeconds, 0) || math.IsNaN(e.Spread) ||
		e.Sampled <= 0 || e.Sampled >= 1 || !e.Rough || e.VerifyCoreSeconds <= 0 {
		t.Errorf("got %+v", e)
	}
}

// The first job keeps only certificates, and the second only Gardens.
func TestTheProjectedSizeIsThatOfTheCheckpoint(t *testing.T) {
	for _, job := range []search.Job{
		{Template: must(symmetry.Box(6, 6)), Rule: life.Conway},
		{Template: must(symmetry.Box(8, 8)), Symmetry: symmetry.QuarterTurn, Rule: must(life.ParseRule("B2/S"))},
	} {
		e := must(search.Estimate(t.Context(), &job, search.EstimateOptions{Time: time.Hour}))
		path := filepath.Join(t.TempDir(), "job.eden")
		must(search.Run(t.Context(), &job, search.Options{Checkpoint: path}))
		if size := float64(must(os.Stat(path)).Size()); e.CheckpointBytes < size/1.5 || e.CheckpointBytes > size*1.5 {
			t.Errorf("%s: projected %.0f bytes, and got %.0f", e.Job, e.CheckpointBytes, size)
		}
	}
}

func TestAStoppedSampleGivesNone(t *testing.T) {
	p := layOut(t, 6, symmetry.None, "cover")
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if _, err := estimate.Run(ctx, p, seam.Kernels()[0], 2, time.Hour, busy); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

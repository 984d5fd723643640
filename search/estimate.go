package search

import (
	"cmp"
	"context"
	"errors"
	"time"

	"eden/internal/search/dispatch"
	"eden/internal/search/engine/estimate"
	"eden/internal/search/plan"
	"eden/internal/search/verify"
	"eden/search/cost"
)

// DefaultSampleTime is how long Estimate samples.
const DefaultSampleTime = 10 * time.Second

// EstimateOptions say how to sample. All may be left out.
type EstimateOptions struct {
	// Time replaces DefaultSampleTime. Tiles that are under way when it is up, or that a
	// Rough sample lacks, may take 30 seconds more.
	Time time.Duration
	// Threads is by default the processors that the process may use.
	Threads int
	// Progress is called as the sampling begins, with the job and no figures.
	Progress func(Projection)
}

// A Projection is what a whole job would cost on this machine: CoreSeconds, whose
// standard error is a share Spread of it, or Seconds on all the threads.
type Projection struct {
	cost.Estimate
	// Size, Symmetry, Rule, Engine and TotalStates are as in a Summary.
	Size        string `json:"size"`
	Symmetry    string `json:"symmetry"`
	Rule        string `json:"rule"`
	Engine      string `json:"engine"`
	TotalStates string `json:"total_states"`
	// Seconds is the wall time on all the threads.
	Seconds float64 `json:"seconds"`
	// Job describes the job in a few words.
	Job string `json:"job"`
}

// Estimate times tiles from all over a job, and projects the whole. If ctx is done
// first, its error comes with the projection so far, unless nothing is Sampled.
func Estimate(ctx context.Context, job *Job, o EstimateOptions) (Projection, error) {
	k, err := kernel()
	if err != nil {
		return Projection{}, err
	}
	sampleTime := cmp.Or(max(o.Time, 0), DefaultSampleTime)
	choosing, cancel := context.WithTimeout(ctx, sampleTime+estimate.Grace)
	defer cancel()
	p, err := (*dispatch.Job)(job).Layout(choosing)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return Projection{}, errors.New("the job's states are so hard that no engine was chosen in time: name one")
	} else if err != nil {
		return Projection{}, err
	}
	e := Projection{
		Job:         p.String(),
		Size:        p.Size(),
		Symmetry:    p.Group().String(),
		Rule:        p.Rule.String(),
		Engine:      p.Engine,
		TotalStates: p.States().String(),
	}
	if o.Progress != nil {
		o.Progress(e)
	}
	checker := verify.NewTileChecker(p)
	check := func(ctx context.Context, r *plan.Result) error {
		_, err := checker.Uncovered(ctx, r.Range.First, r.Certificates[0].Seams, len(r.Gardens))
		return err
	}
	e.Estimate, err = estimate.Run(ctx, p, k, threads(o.Threads), sampleTime, check)
	e.Seconds = e.CoreSeconds / float64(threads(o.Threads))
	return e, err
}

// Package portfolio shares a hunt's time among its methods: beams at each height, and the cascade.
// Those that have found the smallest orphans get most of it. A job with a height has only the
// beams of that height, and one of several generations has only the cascade.
//
// A Hunt is what threads share, and a Hunter is one thread. Nothing here reads the clock, so one
// Hunter with one seed repeats itself.
package portfolio

import (
	"cmp"
	"sync"

	"eden/hunt/spec"
	"eden/internal/hunt/beam"
	"eden/internal/hunt/cascade"
	"eden/life"
	"eden/symmetry"
)

// tallestBeam is the greatest height that a hunt chooses. The next takes 1.75 GB for each thread.
const tallestBeam = 10

// workPerTick makes the cascade's work about as long as the beams', which is in entries swept.
const workPerTick = 3

// A Hunt is the methods of one job. It is safe for concurrent use.
type Hunt struct {
	job     spec.Job
	cascade *cascade.Hunt // nil if the job has a height
	// arms are the beams, the lowest first, and then the cascade. The mutex guards their tallies.
	arms []*arm
	mu   sync.Mutex
}

// An arm is one way to spend time.
type arm struct {
	beams *beam.Hunt // nil for the cascade
	tally
}

// A tally is what an arm has done.
type tally struct {
	// Height is that of the beams, or 0 for the cascade.
	Height int   `json:"height"`
	Work   int64 `json:"work"`
	// Own is the cost of the best find that the arm has made itself, or nil.
	Own *int `json:"own"`
}

// New returns a hunt that knows nothing yet.
func New(job spec.Job) (*Hunt, error) {
	if err := job.Check(); err != nil {
		return nil, err
	}
	h := &Hunt{job: job}
	size := cmp.Or(job.Size, spec.MaxSize)
	for height := 1; height <= spec.MaxHeight && job.Depth() == 1; height++ {
		if height != job.Height && (job.Height != 0 || height > min(size, tallestBeam)) {
			continue
		}
		part := job
		part.Height = height
		beams, err := beam.New(part)
		if err != nil {
			return nil, err
		}
		h.arms = append(h.arms, &arm{beams: beams, tally: tally{Height: height}})
	}
	if job.Height != 0 {
		return h, nil
	}
	var err error
	h.arms = append(h.arms, new(arm))
	h.cascade, err = cascade.New(cascade.Job{
		Rule: job.Rule, Generations: job.Depth(), Size: size, Objective: job.Objective,
	})
	return h, err
}

// Job returns the hunt's job.
func (h *Hunt) Job() spec.Job { return h.job }

// A Status says how far a hunt has come.
type Status struct {
	// Best is the cheapest find so far, or nil. Cost is its cost.
	Best *life.Pattern
	Cost int
	// Minimal says that this process has proved that Best needs every defined cell.
	Minimal bool
	// Left and Passed say how near the next step is, for the beams and for the cascade: see
	// their Status. Zero is unknown.
	Left, Passed int
	// Work is a clock that is the same on every run. A second has some 120 million.
	Work int64
}

// Ticks is the work in a solver's units.
func (s Status) Ticks() int64 { return s.Work / workPerTick }

// status returns the state of one arm, but for its work.
func (h *Hunt) status(a *arm) (s Status) {
	if a.beams != nil {
		b := a.beams.Status()
		s = Status{Best: b.Best, Left: b.Left}
	} else {
		c := h.cascade.Status()
		s = Status{Best: c.Best, Minimal: c.Minimal, Passed: c.Passed}
	}
	if s.Best != nil {
		s.Cost = h.job.Cost(s.Best)
	}
	return s
}

func (s Status) beats(other Status) bool {
	return s.Best != nil && (other.Best == nil || s.Cost < other.Cost)
}

// Status returns the state of the hunt. Its nearness is that of the method with the best find,
// or else the cascade's.
func (h *Hunt) Status() Status {
	best := h.status(h.arms[len(h.arms)-1])
	for _, a := range h.arms[:len(h.arms)-1] {
		if s := h.status(a); s.beats(best) {
			best = s
		}
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, a := range h.arms {
		best.Work += a.Work
	}
	return best
}

// Adopt gives a proved find to every method that can hold it. The beams get it turned on its side
// as well, and so grow it again along its rows.
func (h *Hunt) Adopt(p *life.Pattern) {
	for _, a := range h.arms {
		if a.beams != nil {
			a.beams.Adopt(p)
			a.beams.Adopt(symmetry.Transpose.Pattern(p))
		} else if cascade.Holds(p) || h.job.Depth() > 1 {
			h.cascade.Adopt(p)
		}
	}
}

// Seed has the cascade grow patterns around one that is no find. The job must have no height.
func (h *Hunt) Seed(p *life.Pattern) { h.cascade.Seed(p) }

// Share hands on a proved find, if it would be news.
func (h *Hunt) Share(p *life.Pattern) {
	if h.cascade == nil {
		h.arms[0].beams.Share(p)
	} else if s := h.Status(); s.Best == nil || h.job.Cost(p) <= s.Cost {
		h.Adopt(p)
	}
}

// Drop forgets a pattern, as when a solver has shown that it is no find.
func (h *Hunt) Drop(p *life.Pattern) {
	for _, a := range h.arms {
		if a.beams != nil {
			a.beams.Drop(p)
		} else {
			h.cascade.Drop(p)
		}
	}
}

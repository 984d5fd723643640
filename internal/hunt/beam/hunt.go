// Package beam is the method of the hunt for small orphans, which
// docs/method/hunt.md explains.
//
// A beam search adds a column at a time, and keeps the sets of frontiers that
// learned chances call nearest to empty. Its finds go in a pool, to be cut and
// grown again, and teach the chances.
//
// A Hunt is what threads share, and a Hunter is one thread. Nothing here reads
// the clock, so one Hunter with one seed repeats itself. A find has been swept,
// but no solver has confirmed it.
package beam

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"eden/hunt/spec"

	"eden/internal/hunt/survival"
	"eden/internal/sweep"
	"eden/life"
)

// A Hunt is the pools and the lessons for one job. It is safe for concurrent use.
type Hunt struct {
	job       spec.Job
	shape     line // the template's
	automaton *sweep.Automaton

	mu      sync.Mutex
	strains []*strain
	offers  []line // not yet swept
}

// New returns a hunt that knows nothing yet.
func New(job spec.Job) (*Hunt, error) {
	if err := job.Check(); err != nil {
		return nil, err
	}
	automaton, err := sweep.New(job.Rule, job.Height)
	if err != nil {
		return nil, err
	}
	h := &Hunt{job: job, shape: shapeOf(job), automaton: automaton}
	add := func(mirror bool) {
		lessons := survival.NewLessons(automaton.Rows())
		h.strains = append(h.strains, &strain{mirror: mirror, lessons: lessons, fresh: unfinished})
	}
	if job.Symmetry != spec.Mirror {
		add(false)
	}
	if job.Symmetry == spec.Mirror || job.Symmetry == spec.Either && job.Height > 1 && h.shape.mirrored(job.Height) {
		add(true)
	}
	return h, nil
}

// Job returns the hunt's job.
func (h *Hunt) Job() spec.Job { return h.job }

// A Status says how far a hunt has come.
type Status struct {
	// Best is the cheapest Garden so far, or nil. Cost is its cost.
	Best *life.Pattern
	Cost int
	// Left says how near the next step is: the fewest frontiers that a pattern
	// cheaper than Best has left, or without Best any pattern. Zero is unknown.
	Left int
	// Beams and Work count what has been done. Work is in entries swept.
	Beams, Work int64
}

// Status returns the state of the hunt.
func (h *Hunt) Status() (s Status) {
	h.mu.Lock()
	defer h.mu.Unlock()
	best := h.best()
	if best.cost != unfinished {
		s.Best, s.Cost = h.pattern(best.line), best.cost
	}
	if best.left <= 16*h.automaton.Bodies() {
		s.Left = best.left
	}
	for _, strain := range h.strains {
		s.Beams += strain.Beams
		s.Work += strain.Work
	}
	return s
}

func (h *Hunt) best() *find {
	var bests pool
	for _, s := range h.strains {
		bests = append(bests, s.best())
	}
	return bests.best()
}

func (h *Hunt) pattern(l line) *life.Pattern { return sweep.Pattern(l, h.job.Height) }

// Drop takes a pattern out of the pools, as when a solver has shown that it is no Garden.
func (h *Hunt) Drop(p *life.Pattern) {
	h.mu.Lock()
	defer h.mu.Unlock()
	is := func(f *find) bool { return h.pattern(f.line).Equal(p) }
	for _, s := range h.strains {
		s.pool = slices.DeleteFunc(s.pool, is)
		if s.champion != nil && is(s.champion) {
			s.champion = nil
		}
	}
}

// maxOffers bounds the offers that wait. The oldest give way.
const maxOffers = 64

// Offer hands the hunt a Garden from elsewhere. A later Step sweeps it, and drops
// it if it is none. A pattern that cannot fit the job is refused at once.
func (h *Hunt) Offer(p *life.Pattern) error {
	l, err := h.lineOf(p)
	if err != nil {
		return err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.offers = append(h.offers[max(0, len(h.offers)+1-maxOffers):], l)
	return nil
}

// Adopt pools a Garden from elsewhere at once, with no sweep, if it fits the job.
func (h *Hunt) Adopt(p *life.Pattern) {
	l, err := h.lineOf(p)
	if err != nil {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.adopt(&find{line: l, cost: costOf(h.job, l), left: math.MaxInt32})
}

func (h *Hunt) lineOf(p *life.Pattern) (line, error) {
	if p.Defined() == 0 {
		return nil, errors.New("the pattern has no defined cell")
	}
	p = p.Trim(life.Free)
	if p.Height() > h.job.Height || p.Width() > widthOf(h.job) {
		return nil, fmt.Errorf("a pattern of %dx%d is too large for this hunt", p.Width(), p.Height())
	}
	l := h.place(sweep.Columns(p), p.Height())
	if l == nil {
		return nil, errors.New("the pattern lacks the hunt's symmetry or shape")
	}
	return l, nil
}

// Share offers a find if it beats the pools' best. A refusal is no error here, since
// shrinking may have cost the find the symmetry that the pools need.
func (h *Hunt) Share(p *life.Pattern) {
	if s := h.Status(); s.Best == nil || h.job.Objective.Cost(p) < s.Cost {
		_ = h.Offer(p)
	}
}

// place sets columns of some height in the job's box, as near the middle row as
// it can. It returns nil if they fit nowhere.
func (h *Hunt) place(columns line, height int) line {
	spare, width := h.job.Height-height, len(columns)
	if h.shape != nil {
		width = len(h.shape)
	}
	for i := range spare + 1 {
		y := (spare/2 + i) % (spare + 1)
		for x := 0; x+len(columns) <= width; x++ {
			l := make(line, width)
			for i := range l {
				l[i] = blankOf(h.job)
			}
			for i, c := range columns {
				l[x+i] = sweep.Column{Live: c.Live << y, Free: l[x+i].Free&^((1<<height-1)<<y) | c.Free<<y}
			}
			if h.admits(l, h.job.Symmetry == spec.Mirror) {
				return l
			}
		}
	}
	return nil
}

func (h *Hunt) admits(l line, mirror bool) bool {
	return (h.shape == nil || l.fits(h.shape)) && (!mirror || l.mirrored(h.job.Height))
}

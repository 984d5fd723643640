// Package cascade is the hunt among square patterns that have all eight symmetries, for any
// rule, any size and several generations. docs/method/hunt.md explains it.
//
// Such a pattern, if it has few ancestors, tends to have a symmetric one, and that is cheap to look
// for. So each candidate goes down a cascade of stages, which ask for ancestors with ever fewer
// symmetries, and drops out at the first that it has. Those that come furthest are mutated.
//
// A Hunt is what threads share, and a Hunter is one thread. Nothing here reads the clock, so one
// Hunter with one seed repeats itself. A find has been refuted once, but by no fresh solver.
package cascade

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"eden/hunt/spec"
	"eden/internal/sat/cdcl"
	"eden/life"
)

// A Job is to find a pattern that has no ancestor so many Generations back, but has one a generation later.
type Job struct {
	Rule        life.Rule
	Generations int
	// Size is the side of the largest box to try.
	Size      int
	Objective spec.Objective
}

// A Hunt is the finds for one job. It is safe for concurrent use.
type Hunt struct {
	job  Job
	rule *cdcl.Relation
	// density is the share of live orbits in a fresh figure.
	density float64

	mu sync.Mutex
	tally
	finds archive
	// lead is the candidate that has come furthest, of those that would be the best find.
	lead lead
	// resume says that the lead is from a saved state, and that no climb has gone on from it yet.
	resume bool
	offers []*life.Pattern // seeds for climbs
}

// A tally is what a hunt has done. Work is in the solver's ticks.
type tally struct {
	Work   int64 `json:"work"`
	Tries  int64 `json:"tries"`
	Climbs int64 `json:"climbs"`
}

type lead struct {
	Pattern *life.Pattern `json:"pattern"`
	Passed  int           `json:"passed"`
}

// New returns a hunt that knows nothing yet.
func New(job Job) (*Hunt, error) {
	if job.Generations < 1 || job.Size < 1 {
		return nil, fmt.Errorf("a cascade cannot go back %d generations in a box of side %d", job.Generations, job.Size)
	}
	// The state that fewer blocks lead to rules out more ancestors.
	lives := 0
	for block := range 512 {
		if job.Rule.Cell(block) {
			lives++
		}
	}
	density := .5 + rareBias*float64(cmp.Compare(256, lives))
	return &Hunt{job: job, rule: newRelation(job.Rule), density: density}, nil
}

// A Status says how far a hunt has come.
type Status struct {
	// Best is the cheapest find so far, or nil. Cost is its cost.
	Best *life.Pattern
	Cost int
	// Minimal says that this process has proved that Best needs every defined cell.
	Minimal bool
	// Passed says how near the next step is: the most stages that a cheaper pattern has passed.
	Passed int
	// Tries counts the patterns that were made, and Work the solver's ticks.
	Tries, Work int64
}

// Status returns the state of the hunt.
func (h *Hunt) Status() Status {
	h.mu.Lock()
	defer h.mu.Unlock()
	s := Status{Passed: h.lead.Passed, Tries: h.Tries, Work: h.Work}
	if len(h.finds) > 0 {
		best := h.finds[0]
		s.Best, s.Cost, s.Minimal = best.Orphan, best.cost, best.minimal
	}
	return s
}

// Adopt takes a proved find from elsewhere, if it fits the box. Of one that is
// no part of a symmetric pattern, an eighth becomes the seed of a climb.
func (h *Hunt) Adopt(p *life.Pattern) {
	p = p.Trim(life.Free)
	if !h.fits(p) {
		return
	}
	whole := closure(p)
	if whole == nil {
		h.Seed(p)
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.add(h.newFind(whole, p), nil)
}

// Seed has a later climb start from a pattern that is no find, if it fits the box.
func (h *Hunt) Seed(p *life.Pattern) {
	h.mu.Lock()
	defer h.mu.Unlock()
	p = p.Trim(life.Free)
	if h.fits(p) {
		h.offer(p)
	}
}

func (h *Hunt) fits(p *life.Pattern) bool { return p.Defined() > 0 && sideOf(p) <= h.job.Size }

// Drop forgets a find, as when a solver has shown that it is none.
func (h *Hunt) Drop(p *life.Pattern) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.finds = slices.DeleteFunc(h.finds, func(f *find) bool { return f.Orphan.Equal(p) })
}

// offer needs the mutex. The oldest offers give way.
func (h *Hunt) offer(p *life.Pattern) {
	if !slices.ContainsFunc(h.offers, p.Equal) {
		h.offers = append(h.offers[max(0, len(h.offers)+1-mostOffers):], p)
	}
}

// file keeps a climb's find in place of its origin, and makes it the new origin.
func (h *Hunt) file(c *climb, f *find) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.add(f, c.origin)
	c.origin = f
}

// add needs the mutex.
func (h *Hunt) add(f, origin *find) {
	if len(h.finds) == 0 || f.cost < h.finds[0].cost {
		h.lead = lead{}
	}
	h.finds.add(f, origin)
}

// noteLead needs the mutex.
func (h *Hunt) noteLead(c *climb) {
	if len(c.pools[c.top]) == 0 || c.top < h.lead.Passed {
		return
	}
	if p := c.box.pattern(c.pools[c.top][0].figure); h.wouldLead(p) {
		h.lead = lead{p, c.top}
	}
}

// wouldLead reports whether a symmetric pattern is cheaper than the best find's figure. It needs the mutex.
func (h *Hunt) wouldLead(p *life.Pattern) bool {
	cost := h.job.Objective.Cost
	return p.Defined() > 0 && (len(h.finds) == 0 || cost(p) < cost(h.finds[0].Figure))
}

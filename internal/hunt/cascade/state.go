package cascade

import (
	"errors"
	"math"
	"slices"

	"eden/life"
)

// A State is what a hunt saves, as JSON. A climb under way survives only as the lead.
type State struct {
	tally
	Finds  []find          `json:"finds"`
	Lead   lead            `json:"lead"`
	Offers []*life.Pattern `json:"offers"`
}

// State returns what the hunt knows.
func (h *Hunt) State() State {
	h.mu.Lock()
	defer h.mu.Unlock()
	s := State{tally: h.tally, Lead: h.lead, Offers: slices.Clone(h.offers)}
	for _, f := range h.finds {
		s.Finds = append(s.Finds, *f)
	}
	return s
}

// maxCount keeps sums of counts from overflowing.
const maxCount = math.MaxInt64 / 1024

// Merge takes in a state of the same job, or refuses it whole. It keeps the larger of each count, so
// merging a state twice adds nothing. It does not test the finds again, so a state from a stranger
// may mislead the hunt and its Status. It may be called while hunters run.
func (h *Hunt) Merge(s State) error {
	if err := h.check(s); err != nil {
		return err
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	h.Work, h.Tries, h.Climbs = max(h.Work, s.Work), max(h.Tries, s.Tries), max(h.Climbs, s.Climbs)
	for _, saved := range s.Finds {
		f := h.newFind(saved.Figure, saved.Orphan)
		f.Failures = saved.Failures
		h.add(f, nil)
	}
	for _, p := range s.Offers {
		h.offer(p)
	}
	if s.Lead.Passed > h.lead.Passed && h.wouldLead(s.Lead.Pattern) {
		h.lead = s.Lead
		h.resume = true
	}
	return nil
}

func (h *Hunt) check(s State) error {
	counts := []int64{s.Work, s.Tries, s.Climbs, int64(s.Lead.Passed)}
	patterns := slices.Clone(s.Offers)
	if s.Lead.Passed > 0 {
		patterns = append(patterns, s.Lead.Pattern)
	}
	for _, f := range s.Finds {
		counts = append(counts, int64(f.Failures))
		patterns = append(patterns, f.Figure, f.Orphan)
	}
	if slices.Min(counts) < 0 || slices.Max(counts) > maxCount || s.Lead.Passed >= Stages ||
		len(s.Finds) > archiveSize || len(s.Offers) > mostOffers {
		return errors.New("a count is out of range")
	}
	if slices.ContainsFunc(patterns, func(p *life.Pattern) bool { return !h.fits(p) }) {
		return errors.New("a pattern in it does not suit the job")
	}
	return nil
}

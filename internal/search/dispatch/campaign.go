package dispatch

import (
	"context"
	"errors"
	"slices"
	"time"

	"eden/internal/cluster/server"
	"eden/internal/search/plan"
)

// maxUnfinishedBytes bounds the parts of long reports that one volunteer's workers have sent.
const maxUnfinishedBytes = 256 << 20

// OpenShared opens the checkpoint of a campaign's search.
func OpenShared(ctx context.Context, checkpoint string, terms server.Terms) (server.Shared, error) {
	c, err := Open(ctx, Options{Checkpoint: checkpoint, Lease: terms.Lease, Log: terms.Log, terms: &terms})
	if err != nil {
		return nil, err
	}
	return c, nil
}

// joinCampaign makes sure that the checkpoint keeps checks, and holds nothing on the word of
// someone who has been caught.
func (c *Search) joinCampaign() (err error) {
	c.examiner = newExaminer(c.store)
	switch review := c.tally.Review; {
	case review == nil:
		err = c.store.KeepChecks(context.Background())
	case slices.ContainsFunc(c.terms.Caught, review.RestsOn) || review.Checked.Minus(c.tally.Done).Len() > 0:
		_, err = c.store.Disown(context.Background(), c.terms.Caught...)
	default:
		return nil
	}
	if err == nil {
		c.tally, err = c.store.Tally()
	}
	return err
}

// volunteerOf returns the name of a worker's person, if that is a volunteer, or else "".
func (c *Search) volunteerOf(w *plan.Worker) string {
	if c.terms == nil {
		return ""
	}
	if person, known := c.terms.Person(w.Person()); known && person.Volunteer {
		return person.Name
	}
	return ""
}

// Wants reports whether a person's worker would get tiles to search or to check.
func (c *Search) Wants(person server.Person) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := time.Now()
	volunteer := ""
	if person.Volunteer {
		volunteer = person.Name
	}
	if c.checks == nil {
		return !person.Volunteer && c.ledger.offers("", now)
	}
	if c.ledger.offers(volunteer, now) {
		return true
	}
	c.offerFresh()
	for searcher, l := range c.checks.ledgers {
		if mayCheck(person, searcher) && l.offers(volunteer, now) {
			return true
		}
	}
	return false
}

// believe returns the processor time that a lease is taken to have cost.
func (s *session) believe(seconds float64, l *lease, now time.Time) float64 {
	switch {
	case !s.caller.Volunteer:
		return seconds
	case l.claimed:
		return min(seconds, overtime*longestRange.Seconds())
	}
	return min(seconds, now.Sub(l.granted).Seconds())
}

// holdsTooMuch reports whether a volunteer's unfinished reports take too much memory.
func (s *session) holdsTooMuch() bool {
	const gardenBytes = 32
	held := 0
	for _, other := range s.c.sessions {
		if s.caller.Volunteer && other.caller.Name == s.caller.Name && other.report != nil {
			held += other.report.seamBytes + gardenBytes*len(other.report.result.Gardens)
		}
	}
	return held > maxUnfinishedBytes
}

// examine does the slow checks of what a campaign's worker has reported, without the mutex.
// It returns what to commit, if anything.
func (s *session) examine(ctx context.Context, entry *commit) (*commit, error) {
	c := s.c
	switch {
	case entry.fault != nil:
		return entry, nil
	case entry.repeat && c.store.Plan.Certified(): // The check will say more than a comparison would.
		return nil, nil
	case entry.repeat:
		return entry, nil
	}
	c.mu.Lock()
	s.examining = true
	c.mu.Unlock()
	var err error
	if entry.review != nil {
		err = c.examiner.judge(ctx, entry.review)
	} else {
		err = c.examiner.vet(ctx, entry.result)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	s.examining = false
	if err == nil {
		return entry, nil
	}
	if entry.review != nil {
		entry.review.ledger.redo(entry.review.done)
	} else {
		c.ledger.redo(entry.result.Range)
	}
	if errors.Is(err, plan.ErrFault) {
		return &commit{fault: c.bar(s.by, err.Error())}, nil
	}
	return nil, err
}

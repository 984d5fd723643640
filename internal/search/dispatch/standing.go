package dispatch

import (
	"math/big"
	"slices"
	"time"

	"eden/internal/campaign/credit"
	"eden/internal/cluster/server"
	"eden/internal/search/orphans"
	"eden/internal/search/store"
	"eden/jobs"
	"eden/life"
)

// Standing returns how far the search and its check have come.
func (c *Search) Standing() server.Standing {
	c.mu.Lock()
	now := time.Now()
	standing := standingOf(c.snapshot(now), nil)
	if c.roster.State(now) == jobs.Running {
		standing.Pace = c.pace.PerSecond(now)
	}
	gardens := c.tally.Gardens
	c.mu.Unlock()
	if gardens > 0 {
		standing.Find, _ = bestOrphan(c.store) // A file that cannot be read will stop the job.
	}
	return standing
}

// ReadStanding returns the standing of a checkpoint, which a campaign may be adding to.
func ReadStanding(checkpoint string, terms server.Terms) (server.Standing, error) {
	file, err := store.Open(checkpoint)
	if err != nil {
		return server.Standing{}, err
	}
	defer func() { _ = file.Close() }()
	snapshot, err := Read(file)
	if err != nil {
		return server.Standing{}, err
	}
	standing := standingOf(snapshot, terms.Caught)
	standing.Find, err = bestOrphan(file)
	return standing, err
}

func bestOrphan(file *store.Store) (*life.File, error) {
	best, err := file.Smallest(1)
	if len(best) == 0 {
		return nil, err
	}
	return orphans.Describe(file, best[0]).File(false), err
}

// standingOf leaves out the checks of caught people, which the checkpoint may still hold.
func standingOf(s Snapshot, caught []string) server.Standing {
	status := Describe(s)
	standing := server.Standing{
		Status:      status,
		CoreSeconds: s.Tally.CoreSeconds,
		People:      map[string]credit.Work{},
	}
	standing.Searched, _ = new(big.Rat).SetFrac(s.Tally.Weight, s.Plan.States()).Float64()
	var sum credit.Work
	var doubted bool
	if review := s.Tally.Review; review != nil {
		for person, counts := range review.People {
			work := *counts
			if slices.Contains(caught, person) {
				doubted = doubted || review.RestsOn(person)
				work.Searched, work.Checked = work.Confirmed, 0
			}
			standing.People[person] = work
			sum = sum.Plus(work)
		}
	}
	standing.CoreSeconds += sum.CheckSeconds
	// The share is of states, like the search's. Tiles hold unequal numbers of them.
	done := s.Tally.Done.Len()
	standing.Checked = standing.Searched * float64(sum.Checked) / float64(max(done, 1))
	switch {
	case s.State != jobs.Complete:
		standing.Phase = "searching"
	case s.Plan.Certified() && (sum.Checked < done || doubted):
		standing.Phase = "checking"
	default:
		standing.Verified = s.Plan.Certified()
	}
	if standing.Searched > 0 && standing.Phase != "" {
		searchCost := s.Tally.CoreSeconds / standing.Searched
		standing.Left = searchCost * (1 - standing.Searched)
		checkCost := searchCost // They are about equal.
		if sum.CheckSeconds > 0 && standing.Checked > standing.Searched/10 {
			checkCost = sum.CheckSeconds / standing.Checked
		}
		if s.Plan.Certified() {
			standing.Left += checkCost * (1 - standing.Checked)
		}
	}
	return standing
}

package trade

import (
	"context"
	"time"

	"eden/hunt"
	"eden/internal/campaign/credit"
	"eden/internal/cluster/server"
	"eden/internal/hunt/keeper"
	"eden/jobs"
	"eden/proto"
)

// OpenShared opens the checkpoint of a campaign's hunt.
func OpenShared(_ context.Context, checkpoint string, terms server.Terms) (server.Shared, error) {
	h, err := Open(keeper.Options{Checkpoint: checkpoint, Goal: terms.Goal}, terms.Log)
	if err != nil {
		return nil, err
	}
	h.terms = terms
	return h, nil
}

// Wants reports whether the hunt goes on. It can use any worker.
func (h *Hunt) Wants(server.Person) bool {
	select {
	case <-h.ended:
		return false
	default:
		return true
	}
}

// believe takes from a volunteer's offer what cannot be checked. Pools could mislead the
// other workers, and a worker cannot have had more time than its threads have. It needs the mutex.
func (w *hunter) believe(offer *proto.Offer, now time.Time) {
	if !w.caller.Volunteer {
		return
	}
	offer.State = nil
	offer.CoreSeconds = min(offer.CoreSeconds, float64(w.Threads)*now.Sub(w.since).Seconds()-w.believed)
	w.believed += offer.CoreSeconds
}

// spent reports whether a hunt has used up its budget.
func spent(s keeper.Snapshot, terms server.Terms) bool {
	return terms.Budget > 0 && s.Total.CoreSeconds >= terms.Budget
}

// Standing returns how far the hunt has come.
func (h *Hunt) Standing() server.Standing {
	standing := standingOf(h.keeper.Snapshot(), h.terms)
	h.mu.Lock()
	defer h.mu.Unlock()
	if now := time.Now(); h.roster.State(now) == jobs.Running {
		standing.Pace = h.pace.PerSecond(now)
	}
	return standing
}

// ReadStanding returns the standing of a checkpoint, which a campaign may be adding to.
func ReadStanding(checkpoint string, terms server.Terms) (server.Standing, error) {
	s, err := keeper.Read(checkpoint)
	if err != nil {
		return server.Standing{}, err
	}
	return standingOf(s, terms), nil
}

func standingOf(s keeper.Snapshot, terms server.Terms) server.Standing {
	status := keeper.Describe(s).(hunt.Status)
	standing := server.Standing{Status: status, CoreSeconds: status.CoreSeconds, People: map[string]credit.Work{}}
	for person, seconds := range s.People() {
		standing.People[person] = credit.Work{HuntSeconds: seconds}
	}
	if status.Pattern != nil {
		standing.Find = status.File(status.Finds[0], status.Finds[0].FileName())
	}
	// The checkpoint has the goal of its last run, and the campaign may have a new one.
	met := status.GoalMet && status.Goal == terms.Goal || status.Pattern != nil && status.Cost <= terms.Goal
	switch {
	case met || spent(s, terms):
		standing.Searched, standing.Verified = 1, true // Each find was proved as it came.
	case terms.Budget > 0:
		standing.Phase = "hunting"
		standing.Searched = status.CoreSeconds / terms.Budget
		standing.Left = terms.Budget - status.CoreSeconds
	default:
		standing.Phase = "hunting"
	}
	standing.Checked = standing.Searched
	return standing
}

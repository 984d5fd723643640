// Package kinds is the table of the kinds of job, which are searches and hunts. Code that handles
// jobs of any kind looks here for what differs between them, so no other code needs to ask which
// kind it has.
package kinds

import (
	"context"
	"encoding/json"
	"errors"

	"eden/hunt"
	"eden/internal/campaign/attend"
	"eden/internal/cluster/client"
	"eden/internal/cluster/dashboard"
	"eden/internal/cluster/server"
	"eden/internal/hunt/journal"
	huntpage "eden/internal/hunt/page"
	"eden/internal/hunt/party"
	"eden/internal/hunt/trade"
	"eden/internal/search/crew"
	"eden/internal/search/dispatch"
	searchpage "eden/internal/search/page"
	"eden/jobs"
	"eden/search"
)

// A Kind is one row of the table.
type Kind struct {
	// Name is the Kind of its statuses' headers.
	Name string
	// Read returns the status of a checkpoint, which a job may be adding to.
	Read func(checkpoint string) (jobs.Status, error)
	// Page returns what it adds to the dashboard.
	Page func(checkpoint string, status dashboard.Source) (dashboard.Page, error)

	// Share opens a checkpoint for a campaign, and Standing reads one.
	Share    func(ctx context.Context, checkpoint string, terms server.Terms) (server.Shared, error)
	Standing func(checkpoint string, terms server.Terms) (server.Standing, error)
	// Adopt copies a checkpoint to a new file for a campaign, and takes none of its finds on trust.
	Adopt func(ctx context.Context, from, to string) error
	// Report returns what a campaign says of a status.
	Report func(jobs.Status) Report

	// holds reports whether a file is its checkpoint.
	holds func(path string) bool
	// field is one that only its status has. Coordinators of early releases name no kind.
	field  string
	decode func(text []byte) (jobs.Status, error)
	role   func(*client.Worker) client.Role
}

// The kinds.
var (
	Search = &Kind{
		Name:     "search",
		Read:     reader(search.Read),
		Page:     searchpage.Open,
		Share:    dispatch.OpenShared,
		Standing: dispatch.ReadStanding,
		Adopt:    adoptSearch,
		Report:   reportSearch,
		holds:    func(string) bool { return false }, // Its store says best what is wrong with a stray file.
		field:    "total_states",
		decode:   decode[search.Status],
		role:     crew.NewRole,
	}
	Hunt = &Kind{
		Name:     "hunt",
		Read:     reader(hunt.Read),
		Page:     huntpage.Open,
		Share:    trade.OpenShared,
		Standing: trade.ReadStanding,
		Adopt:    adoptHunt,
		Report:   reportHunt,
		holds:    journal.Is,
		field:    "objective",
		decode:   decode[hunt.Status],
		role:     party.NewRole,
	}

	// All lists them. The first is the default, and a worker begins in its role.
	All = []*Kind{Search, Hunt}
)

func reader[S jobs.Status](read func(string) (S, error)) func(string) (jobs.Status, error) {
	return func(checkpoint string) (jobs.Status, error) { return read(checkpoint) }
}

func decode[S jobs.Status](text []byte) (jobs.Status, error) {
	var status S
	err := json.Unmarshal(text, &status)
	return status, err
}

// A Report is what a campaign says of one of its jobs.
type Report struct {
	// Summary is the job's own, as a value for JSON.
	Summary any
	// Outcome says in a few words what it has found.
	Outcome string
	// Checkable says that volunteers may work on it.
	Checkable bool
}

// Named returns the kind that has a name, or nil.
func Named(name string) *Kind {
	for _, kind := range All {
		if kind.Name == name {
			return kind
		}
	}
	return nil
}

// Of returns the kind of a checkpoint. It opens the file, which drops SQLite's locks,
// so the process must not have it open as a store.
func Of(checkpoint string) *Kind {
	for _, kind := range All {
		if kind.holds(checkpoint) {
			return kind
		}
	}
	return All[0]
}

// Decode reads the status that a coordinator has sent.
func Decode(text []byte) (*Kind, jobs.Status, error) {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(text, &fields); err != nil {
		return nil, nil, err
	}
	for _, kind := range All {
		if fields[kind.field] != nil {
			status, err := kind.decode(withState(text, fields))
			return kind, status, err
		}
	}
	return nil, nil, errors.New("the coordinator runs a kind of job that this release does not know: upgrade Eden")
}

// withState gives the status of an early release the state that it implies.
func withState(text []byte, fields map[string]json.RawMessage) []byte {
	if fields["state"] != nil {
		return text
	}
	var early struct {
		Complete bool
		Shard    struct{ Complete bool }
		GoalMet  bool `json:"goal_met"`
	}
	state := jobs.Running
	if json.Unmarshal(text, &early) == nil && (early.Complete || early.Shard.Complete || early.GoalMet) {
		state = jobs.Complete
	}
	fields["state"], _ = json.Marshal(state)
	text, _ = json.Marshal(fields) // Each of them was read from JSON.
	return text
}

// Roles returns what a worker does for each kind, and in a campaign of them.
func Roles() (roles []func(*client.Worker) client.Role) {
	for _, kind := range All {
		roles = append(roles, kind.role)
	}
	return append(roles, attend.NewRole)
}

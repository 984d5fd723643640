// Package kinds is the table of the kinds of job. Code that takes a job of any kind looks
// its kind up here, and nowhere else asks which it has.
package kinds

import (
	"encoding/json"
	"errors"

	"eden/hunt"
	"eden/internal/cluster/client"
	"eden/internal/cluster/dashboard"
	"eden/internal/hunt/journal"
	huntpage "eden/internal/hunt/page"
	"eden/internal/hunt/party"
	"eden/internal/search/crew"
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
		Name:   "search",
		Read:   reader(search.Read),
		Page:   searchpage.Open,
		holds:  func(string) bool { return false }, // Its store says best what is wrong with a stray file.
		field:  "total_states",
		decode: decode[search.Status],
		role:   crew.NewRole,
	}
	Hunt = &Kind{
		Name:   "hunt",
		Read:   reader(hunt.Read),
		Page:   huntpage.Open,
		holds:  journal.Is,
		field:  "objective",
		decode: decode[hunt.Status],
		role:   party.NewRole,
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

// Roles returns what a worker does for each kind.
func Roles() (roles []func(*client.Worker) client.Role) {
	for _, kind := range All {
		roles = append(roles, kind.role)
	}
	return roles
}

package campaign

import (
	"context"
	"log/slog"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/internal/campaign/folder"
	"eden/internal/cluster/server"
)

// maxCalls bounds the calls that a volunteer may have open. A worker needs two.
const maxCalls = 512

var errRevoked = status.Error(codes.Unauthenticated,
	"this join line has been withdrawn: ask the campaign's organiser for a new one")

// A door knows whose secret is whose. It is the campaign as its server sees it.
type door struct {
	campaign *Campaign

	mu     sync.Mutex
	guests map[string]*guest // by the hash of the secret
}

// A guest is one person's secret.
type guest struct {
	server.Person
	turnAway context.CancelCauseFunc
	calls    int
}

// update admits those whom a list does, and turns everyone else away at once.
func (d *door) update(list *folder.List) {
	d.mu.Lock()
	defer d.mu.Unlock()
	listed := map[string]bool{}
	for _, person := range list.People {
		listed[person.Hash] = true
		g := d.guests[person.Hash]
		if g == nil {
			g = &guest{Person: server.Person{Name: person.Name, Volunteer: !person.Trusted}}
			g.Welcome, g.turnAway = context.WithCancelCause(context.Background())
			d.guests[person.Hash] = g
		}
		if person.Caught != "" {
			g.turnAway(server.Caught(person.Name, person.Caught))
		} else if person.Revoked {
			g.turnAway(errRevoked)
		}
	}
	for hash, g := range d.guests {
		if !listed[hash] {
			g.turnAway(errRevoked)
		}
	}
}

// person returns the one who has a name, if there is one. It takes no lock.
func (d *door) person(name string) (server.Person, bool) {
	if name == Organiser {
		return server.Person{Name: Organiser}, true
	}
	if person := d.campaign.list.Load().Person(name); person != nil {
		return server.Person{Name: name, Volunteer: !person.Trusted}, true
	}
	return server.Person{}, false
}

func (d *door) Admit(ctx context.Context, secret string) (server.Person, error) {
	if secret == "" {
		return server.Person{}, server.ErrNoSecret
	}
	_ = d.campaign.reload() // The line may be a moment old. If the list cannot be read, the last one stands.
	d.mu.Lock()
	defer d.mu.Unlock()
	g := d.guests[folder.Hash(secret)]
	switch {
	case g == nil:
		return server.Person{}, server.ErrWrongSecret
	case g.Welcome.Err() != nil:
		return server.Person{}, context.Cause(g.Welcome)
	case g.Volunteer && g.calls >= maxCalls:
		return server.Person{}, status.Errorf(codes.ResourceExhausted,
			"a volunteer's join line serves at most %d workers at once", maxCalls/2)
	}
	g.calls++
	context.AfterFunc(ctx, func() {
		d.mu.Lock()
		defer d.mu.Unlock()
		g.calls--
	})
	return g.Person, nil
}

func (d *door) Job(name string, _ server.Person) (*server.Running, error) {
	if name == "" {
		return d.campaign.lobby.running, nil
	}
	if p := d.campaign.post(name); p != nil {
		if l := p.look.Load(); l != nil && l.running != nil {
			return l.running, nil
		}
	}
	return nil, status.Error(codes.Unavailable, "the job is not open")
}

func (d *door) Status() any { return d.campaign.lobby.Status() }

func (d *door) Log() *slog.Logger { return d.campaign.options.Log }

// post returns that of a job, or nil.
func (c *Campaign) post(name string) *post {
	for _, p := range *c.posts.Load() {
		if p.name == name {
			return p
		}
	}
	return nil
}

// A backDoor admits the coordinator's own threads.
type backDoor struct{ *door }

func (backDoor) Admit(context.Context, string) (server.Person, error) {
	return server.Person{Name: Organiser}, nil
}

package client

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/status"
)

// handInTime bounds how long a stopping worker waits for acknowledgements.
// Schedulers allow 30 seconds before they kill.
const handInTime = 20 * time.Second

// A Role is what a worker does for one kind of job. Its threads go on while the link is down.
type Role interface {
	// Summoned reports whether a coordinator that ends a call with a detail wants this role.
	Summoned(detail any) bool
	// Attend holds one conversation, and returns nil if the job is complete. Once ctx is
	// done it hands in what it has finished, and returns ctx's error.
	Attend(ctx context.Context, link *Link) error
	// Rest stops the role's threads, and drops their work.
	Rest()
}

// A Link is a role's way to the coordinator.
type Link struct {
	grpc.ClientConnInterface
	// Call is the context for its calls. Once the role has joined, that outlives the
	// role's own by the time that handing in may take.
	Call context.Context

	connection *connection
	worker     *Worker
	role       Role
	joined     atomic.Bool
}

// Join notes that the coordinator has welcomed the role, and logs that with some attributes.
func (l *Link) Join(attributes ...any) {
	l.joined.Store(true)
	l.connection.joined = true
	l.worker.restAllBut(l.role)
	l.worker.Log.Info("joined", append([]any{"coordinator", l.connection.endpoint.Address}, attributes...)...)
}

func (w *Worker) restAllBut(active Role) {
	for _, role := range w.roles {
		if role != active {
			role.Rest()
		}
	}
}

// attend connects and works. It returns nil if the job is complete.
func (w *Worker) attend(ctx context.Context, endpoint Endpoint) (joined bool, err error) {
	if ctx.Err() != nil {
		return false, ctx.Err()
	}
	c, err := endpoint.connect()
	if err != nil {
		return false, err
	}
	defer func() { _ = c.Close() }()
	err = w.play(ctx, c, w.roles[0])
	if role := w.summoned(err); role != nil {
		err = w.play(ctx, c, role)
	}
	return c.joined, c.explain(ctx, err)
}

// summoned returns the role that the end of a call asks for, or nil.
func (w *Worker) summoned(err error) Role {
	details := status.Convert(err).Details()
	for _, role := range w.roles {
		if slices.ContainsFunc(details, role.Summoned) {
			return role
		}
	}
	return nil
}

func (w *Worker) play(ctx context.Context, c *connection, role Role) error {
	call, hangUp := context.WithCancel(context.WithoutCancel(ctx))
	defer hangUp()
	link := &Link{ClientConnInterface: c, Call: c.authorize(call), connection: c, worker: w, role: role}
	stop := context.AfterFunc(ctx, func() {
		if link.joined.Load() {
			time.AfterFunc(handInTime, hangUp)
		} else {
			hangUp()
		}
	})
	defer stop()
	return role.Attend(ctx, link)
}

package client

import (
	"context"
	"log/slog"
	"slices"
	"sync/atomic"
	"time"

	"eden/proto"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"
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
	job        string // of a campaign
	joined     atomic.Bool
}

// Join notes that the coordinator has welcomed the role, and logs that with some attributes.
// The other roles rest.
func (l *Link) Join(attributes ...any) {
	l.joined.Store(true)
	l.connection.joined = true
	l.worker.restAllBut(l.role)
	level := slog.LevelInfo
	if l.job != "" && l.job == l.connection.lastJob { // A campaign sends a worker to and fro.
		level = slog.LevelDebug
	}
	l.connection.lastJob = l.job
	attributes = append([]any{"coordinator", l.connection.endpoint.Address}, attributes...)
	l.worker.Log.Log(l.Call, level, "joined", attributes...)
}

// Reached notes that the coordinator has answered, for a role that only sends the worker on.
func (l *Link) Reached() { l.connection.joined = true }

// InCampaign reports whether the role was sent to its job by a campaign.
func (l *Link) InCampaign() bool { return l.job != "" }

// Play works on one job of a campaign, in whichever role that asks for.
func (l *Link) Play(ctx context.Context, job string) error {
	return l.worker.begin(ctx, l.connection, job)
}

// Rest stops the threads of all roles, and frees their memory.
func (w *Worker) Rest() { w.restAllBut(nil) }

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
	err = w.begin(ctx, c, "")
	return c.joined, c.explain(ctx, err)
}

// begin plays the first role, and then any other that the coordinator asks for.
func (w *Worker) begin(ctx context.Context, c *connection, job string) error {
	err := w.play(ctx, c, w.roles[0], job)
	if role := w.summoned(err); role != nil {
		return w.play(ctx, c, role, job)
	}
	return err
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

func (w *Worker) play(ctx context.Context, c *connection, role Role, job string) error {
	call, hangUp := context.WithCancel(context.WithoutCancel(ctx))
	defer hangUp()
	if job != "" {
		call = metadata.AppendToOutgoingContext(call, proto.JobKey, job)
	}
	link := &Link{ClientConnInterface: c, Call: c.authorize(call), connection: c, worker: w, role: role, job: job}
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

// Package attend is a worker's side of a campaign. The worker asks for a job, works on it as it
// would for a plain coordinator, and then asks for the next.
package attend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/internal/base/priority"
	"eden/internal/cluster/client"
	"eden/proto"
)

// retryPause spaces the attempts at a job that ended its call with an error.
const retryPause = 200 * time.Millisecond

type role struct {
	worker *client.Worker
	failed map[string]string // why it cannot do some jobs
	// working is the context of the other roles' threads. They outlive a broken link, so
	// only an assignment that comes unasked ends it.
	working context.Context
	recall  context.CancelFunc
	gaveWay bool
}

// NewRole returns the role of a worker in a campaign.
func NewRole(w *client.Worker) client.Role { return &role{worker: w, failed: map[string]string{}} }

func (*role) Summoned(detail any) bool {
	_, campaigning := detail.(*proto.Campaigning)
	return campaigning
}

func (*role) Rest() {}

// A stream is one conversation with a campaign.
type stream struct {
	*role
	link   *client.Link
	grpc   proto.Campaign_AttendClient
	inbox  <-chan *proto.Assignment
	broken <-chan error
}

func (r *role) Attend(ctx context.Context, link *client.Link) error {
	call, err := proto.NewCampaignClient(link).Attend(link.Call)
	if err != nil {
		return err
	}
	_ = call.Send(&proto.Ready{Hello: r.worker.Hello}) // Recv knows the cause of a failure.
	next, err := call.Recv()
	if err != nil {
		return err
	}
	link.Reached()
	r.worker.Log.Info("joined the campaign", "as", next.Person)
	r.giveWay()
	s := &stream{role: r, link: link, grpc: call}
	s.inbox, s.broken = client.Receive(call.Context(), call.Recv)
	for err == nil && !next.Done {
		next, err = s.obey(ctx, next.Job)
	}
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// giveWay lowers the process's priority, if the worker was asked to.
func (r *role) giveWay() {
	if !r.worker.LowPriority || r.gaveWay {
		return
	}
	r.gaveWay = true
	if err := priority.Lower(); err != nil {
		r.worker.Log.Warn("the priority cannot be lowered, so other programs may be slowed", "cause", err)
		return
	}
	r.worker.Log.Info("running at low priority, so that other programs come first")
}

// obey works on a job, or waits if there is none. It returns the next assignment.
func (s *stream) obey(ctx context.Context, job string) (*proto.Assignment, error) {
	if job == "" {
		s.worker.Rest()
		s.worker.Log.Info("waiting, since the campaign has no work for now")
		return s.await()
	}
	if s.failed[job] == "" {
		if next, err := s.work(ctx, job); next != nil || err != nil {
			return next, cmp.Or(err, ctx.Err())
		}
	}
	ready := new(proto.Ready)
	if cause := s.failed[job]; cause != "" {
		ready.FailedJob, ready.Cause = job, cause
	}
	_ = s.grpc.Send(ready)
	return s.await()
}

func (s *stream) await() (*proto.Assignment, error) {
	select {
	case next := <-s.inbox:
		return next, nil
	case err := <-s.broken:
		return nil, err
	}
}

// work returns when a job has no more for the worker, or with an assignment that takes its place.
func (s *stream) work(ctx context.Context, job string) (next *proto.Assignment, err error) {
	if s.working == nil || s.working.Err() != nil {
		s.working, s.recall = context.WithCancel(ctx)
	}
	ended := make(chan error)
	go func() { ended <- s.link.Play(s.working, job) }()
	for {
		select {
		case assignment := <-s.inbox:
			if assignment.Job != job || next != nil {
				next = assignment
				s.recall()
			}
		case err := <-ended:
			return next, cmp.Or(s.conclude(job, err), ctx.Err())
		}
	}
}

// conclude returns the error that ends the conversation, if the end of a job's call is one.
func (s *stream) conclude(job string, err error) error {
	switch {
	case s.worker.Fault != nil || status.Code(err) == codes.FailedPrecondition:
		return err
	case s.working.Err() != nil:
		s.worker.Rest() // Its threads have been told to stop.
	case errors.As(err, &client.Failure{}):
		s.worker.Log.Warn("this worker cannot do a job, and goes on to the next", "job", job, "cause", err)
		s.failed[job] = strings.ToValidUTF8(fmt.Sprintf("%.1000s", err), "?")
		s.worker.Rest()
	case err != nil: // The job has closed. If the link has broken, the campaign's own stream will say so.
		s.worker.Log.Debug("left a job", "job", job, "cause", err)
		time.Sleep(retryPause)
	}
	return nil
}

package server

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"

	"eden/jobs"
	"eden/proto"
)

// A Job is something that a coordinator can serve. It holds its checkpoint until Close.
type Job interface {
	// Run does the job's own work, such as saving results, until ctx is done or that work
	// fails. Some time after ctx is done, hungUp closes: no conversation is then left.
	Run(ctx context.Context, hungUp <-chan struct{}) error
	// Work holds one worker's conversation. Every worker begins with this call, so a
	// job that wants another answers it with a Redirect.
	Work(*Call, proto.Coordinator_WorkServer) error
	// Status may be called at any time, also after Run.
	Status() jobs.Status
	// Done is closed once the job wants no more work.
	Done() <-chan struct{}
	// Log returns where the job logs.
	Log() *slog.Logger
	// Close releases the checkpoint. Run must have returned.
	Close() error
}

// A Trader is a job whose workers trade finds.
type Trader interface {
	Trade(*Call, proto.Hunt_TradeServer) error
}

// A Lobby is a job whose workers are sent on to other jobs.
type Lobby interface {
	Attend(*Call, proto.Campaign_AttendServer) error
}

// Redirect returns the refusal that sends a worker on to another call, which the detail
// stands for. Only a worker that does not know the detail shows the message.
func Redirect(detail protoadapt.MessageV1, message string) error {
	refusal, err := status.New(codes.FailedPrecondition, message).WithDetails(detail)
	if err != nil {
		return err
	}
	return refusal.Err()
}

// A Running job takes conversations, from Start until it stops.
type Running struct {
	Job
	ctx   context.Context
	stop  context.CancelFunc
	ended chan struct{}
	err   error // of Run, once ended is closed

	mu    sync.Mutex // orders the start of a conversation and the wait for the last
	parts sync.WaitGroup
}

var errStopping = status.Error(codes.Unavailable, "the job is stopping")

// Start runs a job until ctx is done, it fails, or Stop is called.
func Start(ctx context.Context, job Job) *Running {
	r := &Running{Job: job, ended: make(chan struct{})}
	r.ctx, r.stop = context.WithCancel(ctx)
	hungUp := make(chan struct{})
	context.AfterFunc(r.ctx, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.parts.Wait()
		close(hungUp)
	})
	go func() {
		defer close(r.ended)
		r.err = job.Run(r.ctx, hungUp)
		r.stop()
		<-hungUp
	}()
	return r
}

// Ended is closed once the job has stopped, for whatever reason.
func (r *Running) Ended() <-chan struct{} { return r.ended }

// Stop ends the conversations, waits for the job to save what it has, and returns its error.
func (r *Running) Stop() error {
	r.stop()
	<-r.ended
	return r.err
}

// A Call is one conversation with a worker. Its context is done once that is over.
type Call struct {
	context.Context
	Caller Person
	// End hangs up, and tells the worker why.
	End   context.CancelCauseFunc
	parts *sync.WaitGroup
}

// Go runs a part of the conversation. The first part to return ends it.
func (c *Call) Go(part func() error) {
	c.parts.Go(func() {
		err := part()
		if err == nil {
			err = io.EOF
		}
		c.End(err)
	})
}

// converse returns when a conversation is over. Its parts run apart from gRPC's handler,
// since only the handler's return can free a part that waits on a silent worker.
func (r *Running) converse(ctx context.Context, caller Person, talk func(Job, *Call) error) error {
	call := &Call{Caller: caller, parts: &r.parts}
	call.Context, call.End = context.WithCancelCause(ctx)
	defer context.AfterFunc(r.ctx, func() { call.End(errStopping) })()
	if caller.Welcome != nil {
		defer context.AfterFunc(caller.Welcome, func() { call.End(context.Cause(caller.Welcome)) })()
	}
	r.mu.Lock()
	if r.ctx.Err() == nil {
		call.Go(func() error { return talk(r.Job, call) })
	}
	r.mu.Unlock()
	<-call.Done()
	if err := context.Cause(call); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

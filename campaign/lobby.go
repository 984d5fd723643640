package campaign

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"slices"
	"sync"
	"time"

	"eden/internal/campaign/folder"
	"eden/internal/cluster/dashboard"
	"eden/internal/cluster/server"
	"eden/jobs"
	"eden/proto"
)

const (
	// maxOpen bounds the jobs that are open at once. They pile up while they wait for a second person.
	maxOpen = 128
	// A worker that has no job is told so after a while, since most waits are over in a moment.
	tellIdleAfter = time.Second
	// A worker stays on a job for so long, before an earlier job may have it back. One
	// worker is recalled at a time, since that job may want only one.
	leastStay, recallEvery = 10 * time.Second, time.Second
)

// A lobby sends each worker to the first job of the list that has work for it. To the
// server it is the job of a call that names none.
type lobby struct {
	campaign *Campaign
	running  *server.Running
	finished chan struct{}
	public   func() (jobs.Status, error)

	mu       sync.Mutex
	roster   *server.Roster
	attended int // workers now
	recalled time.Time
}

func newLobby(c *Campaign) *lobby {
	l := &lobby{campaign: c, finished: make(chan struct{}), roster: server.NewRoster(math.MaxInt64)}
	l.public = dashboard.Throttle(func() (jobs.Status, error) { return c.Status().Public(), nil }, time.Second)
	return l
}

func (l *lobby) finish()               { close(l.finished) }
func (l *lobby) Done() <-chan struct{} { return l.finished }
func (l *lobby) Log() *slog.Logger     { return l.campaign.options.Log }
func (*lobby) Close() error            { return nil }

func (*lobby) Run(_ context.Context, hungUp <-chan struct{}) error {
	<-hungUp
	return nil
}

func (l *lobby) Status() jobs.Status {
	status, _ := l.public()
	return status
}

// Work sends a worker on to Attend.
func (*lobby) Work(*server.Call, proto.Coordinator_WorkServer) error {
	return server.Redirect(&proto.Campaigning{},
		"this coordinator runs a campaign, and the worker is too old for that: upgrade Eden on it")
}

// workers lists them, under the names of their people.
func (l *lobby) workers() []jobs.WorkerStatus {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.roster.Forget(time.Now())
	return slices.DeleteFunc(l.roster.Workers(time.Now()), func(w jobs.WorkerStatus) bool { return !w.Connected })
}

func (l *lobby) neverJoined() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.roster.State(time.Now()) == jobs.Waiting
}

// An attendant is one connection of a worker.
type attendant struct {
	*lobby
	call   *server.Call
	stream proto.Campaign_AttendServer
	failed map[*post]bool // the jobs that it cannot do
	job    *post          // nil while it has none
	since  time.Time      // when it got that, or asked for one
	idle   bool           // whether it has been told that there is none
}

// Attend is one worker's stream.
func (l *lobby) Attend(call *server.Call, stream proto.Campaign_AttendServer) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	hello := first.GetHello()
	if err := server.CheckHello(hello); err != nil {
		return err
	}
	l.Log().Info("worker joined", "person", call.Caller.Name, "worker", hello.Name, "threads", hello.Threads)
	defer l.Log().Info("worker left", "person", call.Caller.Name, "worker", hello.Name)
	call.Caller.Sign(hello)
	defer l.enter(hello)()

	asks := make(chan *proto.Ready)
	call.Go(func() error {
		for {
			ready, err := stream.Recv()
			if err != nil {
				return err
			}
			select {
			case asks <- ready:
			case <-call.Done():
			}
		}
	})
	a := &attendant{lobby: l, call: call, stream: stream, failed: map[*post]bool{}, since: time.Now()}
	for {
		if err := a.assign(); err != nil {
			return err
		}
		select {
		case <-call.Done():
			return nil
		case <-l.finished:
			if err := stream.Send(&proto.Assignment{Person: call.Caller.Name, Done: true}); err != nil {
				return err
			}
			<-call.Done()
			return nil
		case ready := <-asks:
			a.hear(ready)
		case <-time.After(a.pause()):
		}
	}
}

// enter lists a worker, until leave is called.
func (l *lobby) enter(hello *proto.Hello) (leave func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	// The roster is shown in public, so it takes no text that the worker has chosen.
	plain := &proto.Hello{Id: publicID(hello.Id), Name: hello.Name, Threads: hello.Threads}
	member := l.roster.Join(plain, time.Now())
	l.attended++
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.roster.Leave(member)
		l.attended--
	}
}

func publicID(id string) string { return folder.Hash(id)[:16] }

// pause is how long to wait before looking at the jobs again. A crowd looks less often.
func (a *attendant) pause() time.Duration {
	if a.job != nil {
		return leastStay
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	return max(tendEvery/2, time.Duration(a.attended)*time.Millisecond)
}

func (a *attendant) hear(ready *proto.Ready) {
	a.job, a.since = nil, time.Now()
	p := a.campaign.post(ready.FailedJob)
	switch {
	case p == nil:
	case a.call.Caller.Name == Organiser: // No other worker is likely to do better.
		p.setAside(errors.New(ready.Cause))
	case !a.failed[p]:
		a.failed[p] = true
		cause := fmt.Sprintf("%.1000s", ready.Cause)
		a.Log().Warn("a worker cannot do a job", "person", a.call.Caller.Name, "job", p.name, "cause", cause)
	}
}

// assign tells the worker of a job, if it has none or an earlier one wants it.
func (a *attendant) assign() error {
	next := a.choose()
	assignment := &proto.Assignment{Person: a.call.Caller.Name}
	switch {
	case next != nil && (a.job == nil || a.mayRecall()):
		assignment.Job = next.name
		a.job, a.since, a.idle = next, time.Now(), false
	case a.job == nil && !a.idle && time.Since(a.since) > tellIdleAfter:
		a.idle = true
	default:
		return nil
	}
	return a.stream.Send(assignment)
}

// choose returns the first job that wants the worker, before any that it has, or nil.
func (a *attendant) choose() *post {
	open := 0
	for _, p := range *a.campaign.posts.Load() {
		if p == a.job {
			break
		}
		if !a.failed[p] && p.wants(a.call.Caller, open < maxOpen) {
			return p
		}
		if l := p.look.Load(); l != nil && l.running != nil {
			open++
		}
	}
	return nil
}

func (l *lobby) mayRecall() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if time.Since(l.recalled) < recallEvery {
		return false
	}
	l.recalled = time.Now()
	return true
}

package dispatch

import (
	"errors"
	"io"
	"slices"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/gray"
	"eden/internal/cluster/server"
	"eden/internal/search/plan"
	"eden/proto"
)

// maxOutbox is far more messages than a worker that reads them has waiting.
const maxOutbox = 4 * leasesPerThread * server.MaxThreads

var doneMessage = &proto.FromCoordinator{Message: &proto.FromCoordinator_Done{Done: &proto.Done{}}}

// A session is one connection of a worker. The coordinator's mutex guards it.
type session struct {
	c      *Search
	member *server.Member
	by     *plan.Worker
	void   []voidLease // the latest, which may yet be reported
	holder *holder     // nil once it has disconnected
	end    func(error)
	wants  int
	report *incomingReport // the parts so far
	outbox []*proto.FromCoordinator
	wake   chan struct{}

	// The rest is for campaigns.
	caller    server.Person
	checking  sessionChecks
	unsettled int  // reports that are accepted, and not yet answered
	examining bool // whether its next message waits while its last is examined
}

// connect starts a session, in place of any that the worker had.
func (c *Search) connect(hello *proto.Hello, caller server.Person, end func(error)) (*session, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	by := workerOf(hello)
	if f := c.barring(by); f != nil {
		return nil, f.refusal()
	}
	if old := c.sessions[hello.Id]; old != nil {
		old.end(status.Error(codes.Aborted, "the worker has connected again"))
		old.leave()
	}
	s := &session{
		c:      c,
		by:     by,
		caller: caller,
		member: c.roster.Join(hello, time.Now()),
		holder: c.ledger.join(int(hello.Threads)),
		end:    end,
		wake:   make(chan struct{}, 1),
	}
	s.holder.volunteer = c.volunteerOf(by)
	c.sessions[hello.Id] = s
	c.holders[s.holder] = s
	c.log.Info("worker joined", "worker", by.Name, "threads", hello.Threads, "kernel", by.Kernel, "build", by.Build)
	if !by.Witnessed {
		c.log.Warn("worker gives no witnesses, so its ranges are marked unwitnessed", "worker", by.Name)
	}
	s.send(&proto.FromCoordinator{Message: &proto.FromCoordinator_Welcome{Welcome: c.welcome}})
	if c.isDone() {
		s.send(doneMessage)
	}
	return s, nil
}

func (c *Search) disconnect(s *session, cause error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case s.holder == nil || c.isDone():
	case status.Code(cause) == codes.InvalidArgument:
		c.log.Warn("worker dropped", "worker", s.by.Name, "cause", status.Convert(cause).Message())
	case errors.Is(cause, io.EOF):
		c.log.Info("worker left", "worker", s.by.Name)
	default:
		c.log.Info("worker lost", "worker", s.by.Name, "leases", len(s.holder.leases))
	}
	s.leave()
}

func (s *session) leave() {
	if s.holder != nil {
		s.c.ledger.leave(s.holder)
		s.leaveChecks()
		s.c.roster.Leave(s.member)
		delete(s.c.sessions, s.by.Token)
		delete(s.c.holders, s.holder)
		s.holder, s.wants, s.report, s.outbox = nil, 0, nil, nil
	}
}

func (s *session) send(message *proto.FromCoordinator) {
	if s.holder == nil {
		return
	}
	if len(s.outbox) >= maxOutbox {
		s.end(status.Error(codes.ResourceExhausted, "the worker does not read its messages"))
		return
	}
	s.outbox = append(s.outbox, message)
	select {
	case s.wake <- struct{}{}:
	default:
	}
}

func (s *session) revoke(lease uint64) {
	s.send(&proto.FromCoordinator{Message: &proto.FromCoordinator_Revoke{Revoke: &proto.Revoke{Lease: lease}}})
}

// A voidLease was taken away. If its report is already on the way, that is a repeat.
type voidLease struct {
	id    uint64
	tiles gray.Range
}

func (s *session) takeAway(lease uint64, tiles gray.Range) {
	s.revoke(lease)
	if tiles.End <= s.c.store.Plan.Tiles().End {
		s.void = append(s.void[max(len(s.void)-leasesPerThread*s.holder.threads, 0):], voidLease{lease, tiles})
	}
}

func (s *session) takeOutbox() (messages []*proto.FromCoordinator) {
	s.c.mu.Lock()
	defer s.c.mu.Unlock()
	messages, s.outbox = s.outbox, nil
	return messages
}

// handle takes a message to the ledger. It may return something to commit.
func (s *session) handle(message *proto.FromWorker) (*commit, error) {
	s.c.mu.Lock()
	defer s.c.mu.Unlock()
	if s.holder == nil {
		return nil, nil
	}
	now, ledger := time.Now(), s.c.ledger
	s.member.Heard(now)
	switch m := message.Message.(type) {
	case *proto.FromWorker_Claim:
		r := gray.Range{First: m.Claim.GetFirst(), End: m.Claim.GetEnd()}
		if !ledger.claim(s.holder, m.Claim.GetId(), r, now) {
			s.takeAway(m.Claim.GetId(), r)
		}
	case *proto.FromWorker_Want:
		waiting := s.wants > 0
		s.wants = min(s.wants+int(min(m.Want.GetLeases(), server.MaxThreads)), s.holder.threads)
		s.feed(now)
		if s.wants > 0 && !waiting {
			s.c.hungry = append(s.c.hungry, s)
			s.send(&proto.FromCoordinator{Message: &proto.FromCoordinator_Wait{Wait: &proto.Wait{}}})
		}
	case *proto.FromWorker_Beat:
		for _, id := range m.Beat.GetLeases()[:min(len(m.Beat.GetLeases()), leasesPerThread*s.holder.threads)] {
			s.renew(id, now)
			s.c.roster.Progress(now)
		}
	case *proto.FromWorker_Report:
		s.c.roster.Progress(now)
		if r := s.checking.reviews[m.Report.GetLease()]; r != nil {
			return s.receiveCheck(r, m.Report, now)
		}
		return s.receive(m.Report, now)
	case *proto.FromWorker_Fault:
		return &commit{fault: s.c.bar(s.by, ownCause(m.Fault))}, nil
	}
	return nil, nil
}

// renew notes that a lease has made progress.
func (s *session) renew(id uint64, now time.Time) {
	if r := s.checking.reviews[id]; r != nil {
		r.lease.renewed = now
	} else {
		s.c.ledger.renew(s.holder, id, now)
	}
}

// feed grants the leases that a session wants, as far as there are any.
func (s *session) feed(now time.Time) {
	for ; s.wants > 0; s.wants-- {
		granted := s.grant(now)
		if granted == nil {
			s.releaseIfIdle()
			return
		}
		s.send(&proto.FromCoordinator{Message: &proto.FromCoordinator_Lease{Lease: &proto.Lease{
			Id: granted.id, First: granted.First, End: granted.End, Seconds: overtime * s.c.ledger.rangeTime(now).Seconds(),
		}}})
	}
}

// grant returns a lease to search or to check, or nil.
func (s *session) grant(now time.Time) *lease {
	if s.inRound() {
		if granted := s.grantCheck((*ledger).grantFromRun, now); granted != nil {
			return granted
		}
	}
	if granted := s.c.ledger.grant(s.holder, now); granted != nil || s.c.checks == nil {
		return granted
	}
	s.c.offerFresh()
	return s.grantCheck((*ledger).grant, now)
}

// releaseIfIdle lets a campaign's worker go on to another job, if it has nothing in this one.
func (s *session) releaseIfIdle() {
	if s.c.terms != nil && len(s.holder.leases) == 0 && len(s.checking.reviews) == 0 && s.unsettled == 0 {
		s.wants = 0
		s.send(doneMessage)
	}
}

// answer tells the worker that an accepted report is on disk, or else that it is void.
func (s *session) answer(lease uint64, stored bool) {
	s.unsettled--
	if stored {
		s.send(&proto.FromCoordinator{Message: &proto.FromCoordinator_Ack{Ack: &proto.Ack{Lease: lease}}})
	} else {
		s.revoke(lease)
	}
}

// tick does what the passing of time calls for.
func (c *Search) tick() {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := time.Now()
	c.tickChecks(now)
	for _, void := range c.ledger.expire(now) {
		s := c.holders[void.holder]
		s.takeAway(void.id, void.Range)
		if now.Sub(void.renewed) > c.ledger.patience {
			c.log.Warn("lease expired", "worker", s.by.Name, "tiles", void.String())
		}
	}
	c.feedHungry(now)
	c.roster.Forget(now)
}

func (c *Search) feedHungry(now time.Time) {
	for _, s := range c.hungry {
		s.feed(now)
	}
	c.hungry = slices.DeleteFunc(c.hungry, func(s *session) bool { return s.wants == 0 })
}

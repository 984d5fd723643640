package worker

import (
	"context"
	"errors"
	"io"
	"time"

	protobuf "google.golang.org/protobuf/proto"

	"eden/internal/cluster/wire"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/proto"
)

// A stream is one conversation with a coordinator.
type stream struct {
	*worker
	grpc   proto.Coordinator_WorkClient
	wanted int // leases asked for and not yet given
}

// attend connects and works. It returns nil if the job is complete.
func (w *worker) attend(ctx context.Context, endpoint Endpoint) (welcomed bool, err error) {
	if ctx.Err() != nil {
		return false, ctx.Err()
	}
	c, err := endpoint.connect()
	if err != nil {
		return false, err
	}
	defer func() { _ = c.Close() }()
	// The call outlives ctx by the time that handing in may take.
	call, hangUp := context.WithCancel(context.WithoutCancel(ctx))
	defer hangUp()
	s := &stream{worker: w}
	abort := context.AfterFunc(ctx, hangUp)
	var welcome *proto.Welcome
	if s.grpc, err = proto.NewCoordinatorClient(c).Work(c.authorize(call)); err == nil {
		welcome, err = s.handshake(ctx)
	}
	if abort(); wantsHunter(err) {
		w.crew.disband()
		w.crew = nil
		return w.trade(ctx, call, c)
	} else if err != nil {
		return false, c.explain(ctx, err)
	}
	w.party.disband()
	w.party = nil
	defer context.AfterFunc(ctx, func() { time.AfterFunc(handInTime, hangUp) })()
	if w.crew == nil || !protobuf.Equal(w.crew.job, welcome.Plan) {
		w.crew.disband()
		if w.crew, err = newCrew(welcome.Plan, w.kernel, w.Threads); err != nil {
			return true, scanError{err}
		}
	}
	w.Log.Info("joined", "coordinator", endpoint.Address, "job", w.crew.plan.String(), "threads", w.Threads, "kernel", w.kernel.String())
	return true, c.explain(ctx, s.work(ctx, max(time.Duration(welcome.BeatSeconds*float64(time.Second)), time.Millisecond)))
}

// send leaves the end of the stream for Recv to report, which knows its cause.
func (s *stream) send(m *proto.FromWorker) error {
	if err := s.grpc.Send(m); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func (s *stream) ask(m *proto.FromWorker) (*proto.FromCoordinator, error) {
	if err := s.send(m); err != nil {
		return nil, err
	}
	return s.grpc.Recv()
}

func (s *stream) handshake(ctx context.Context) (*proto.Welcome, error) {
	reply, err := s.ask(&proto.FromWorker{Message: &proto.FromWorker_Hello{Hello: s.hello}})
	if err != nil {
		return nil, err
	}
	test, err := wire.ToPlan(reply.GetChallenge().GetPlan())
	if err != nil {
		return nil, scanError{err}
	}
	a, err := engine.Answer(ctx, test, reply.GetChallenge().GetTile(), s.kernel)
	if errors.Is(err, plan.ErrFault) {
		s.fault = err
	}
	if s.fault != nil {
		return nil, s.ownUp(receive(s.grpc.Context(), s.grpc.Recv))
	}
	if err != nil {
		return nil, scanError{err}
	}
	reply, err = s.ask(&proto.FromWorker{Message: &proto.FromWorker_Answer{Answer: &proto.Answer{Weight: a.Weight, Gardens: a.Gardens, Sum: a.Sum}}})
	if err == nil && reply.GetWelcome() == nil {
		err = errors.New("the coordinator sent no welcome")
	}
	return reply.GetWelcome(), err
}

// work is the worker's main loop. Once ctx is done the threads stop, and it ends
// when the coordinator has acknowledged what they finished.
func (s *stream) work(ctx context.Context, beatEvery time.Duration) (err error) {
	inbox, broken := receive(s.grpc.Context(), s.grpc.Recv)
	beats, stopping := time.Tick(beatEvery), ctx.Done()
	for err = s.reclaim(); err == nil; {
		if ctx.Err() != nil && len(s.crew.tasks) == 0 {
			s.sayGoodbye(inbox, broken)
			return ctx.Err()
		}
		if idle := s.crew.idle() - s.wanted; idle > 0 && ctx.Err() == nil {
			s.wanted += idle
			if err := s.send(&proto.FromWorker{Message: &proto.FromWorker_Want{Want: &proto.Want{Leases: uint32(idle)}}}); err != nil {
				return err
			}
		}
		select {
		case <-stopping:
			stopping = nil
		case err = <-broken:
		case <-beats:
			err = s.send(&proto.FromWorker{Message: &proto.FromWorker_Beat{Beat: &proto.Beat{Leases: s.crew.advancing()}}})
		case t := <-s.crew.finished:
			if stands := s.crew.collect(t); errors.Is(t.err, plan.ErrFault) {
				s.fault = t.err
				return s.ownUp(inbox, broken)
			} else if stands {
				err = errors.Join(s.report(t), t.err)
			}
		case m := <-inbox:
			if m.GetDone() != nil {
				return nil
			}
			err = s.obey(ctx, m)
		}
	}
	return err
}

// sayGoodbye closes the stream in good order.
func (s *stream) sayGoodbye(inbox <-chan *proto.FromCoordinator, broken <-chan error) {
	_ = drain(s.grpc.CloseSend, inbox, broken)
}

func (s *stream) obey(ctx context.Context, m *proto.FromCoordinator) error {
	switch m := m.Message.(type) {
	case *proto.FromCoordinator_Lease:
		s.wanted--
		return s.crew.start(ctx, m.Lease)
	case *proto.FromCoordinator_Ack:
		s.count(m.Ack.GetLease())
		s.crew.forget(m.Ack.GetLease())
	case *proto.FromCoordinator_Revoke:
		s.Log.Debug("lease revoked", "lease", m.Revoke.GetLease())
		s.crew.forget(m.Revoke.GetLease())
	}
	return nil
}

// reclaim tells a new connection of the leases from the last, and sends again
// the results that were not acknowledged.
func (s *stream) reclaim() error {
	for _, t := range s.crew.tasks {
		tiles := t.tiles
		if t.scanner == nil {
			tiles = t.result.Range
		}
		err := s.send(&proto.FromWorker{Message: &proto.FromWorker_Claim{Claim: &proto.Lease{Id: t.id, First: tiles.First, End: tiles.End}}})
		if err == nil && t.scanner == nil {
			err = s.report(t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *stream) report(t *task) error {
	return wire.SendReport(t.id, t.result, func(part *proto.Report) error {
		return s.send(&proto.FromWorker{Message: &proto.FromWorker_Report{Report: part}})
	})
}

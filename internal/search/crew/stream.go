package crew

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"eden/internal/cluster/client"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/wire"
	"eden/proto"
)

// A stream is one conversation with a coordinator.
type stream struct {
	*role
	grpc   proto.Coordinator_WorkClient
	wanted int // leases asked for and not yet given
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

func (s *stream) handshake(ctx context.Context, hello *proto.Hello) (*proto.Welcome, error) {
	reply, err := s.ask(&proto.FromWorker{Message: &proto.FromWorker_Hello{Hello: hello}})
	if err != nil {
		return nil, err
	}
	test, err := wire.ToPlan(reply.GetChallenge().GetPlan())
	if err != nil {
		return nil, client.Failure{Cause: err}
	}
	a, err := engine.Answer(ctx, test, reply.GetChallenge().GetTile(), s.kernel)
	if errors.Is(err, plan.ErrFault) {
		s.Fault = err
	}
	if s.Fault != nil {
		return nil, s.ownUp(client.Receive(s.grpc.Context(), s.grpc.Recv))
	}
	if err != nil {
		return nil, client.Failure{Cause: err}
	}
	answer := &proto.Answer{Weight: a.Weight, Gardens: a.Gardens, Sum: a.Sum}
	reply, err = s.ask(&proto.FromWorker{Message: &proto.FromWorker_Answer{Answer: answer}})
	if err == nil && reply.GetWelcome() == nil {
		err = errors.New("the coordinator sent no welcome")
	}
	return reply.GetWelcome(), err
}

// work is the worker's main loop. Once ctx is done the threads stop, and it ends
// when the coordinator has acknowledged what they finished.
func (s *stream) work(ctx context.Context, beatEvery time.Duration) (err error) {
	inbox, broken := client.Receive(s.grpc.Context(), s.grpc.Recv)
	beats, stopping := time.Tick(beatEvery), ctx.Done()
	for err = s.reclaim(); err == nil; {
		if ctx.Err() != nil && len(s.crew.tasks) == 0 {
			_ = client.Drain(s.grpc.CloseSend, inbox, broken) // Nothing is left to lose.
			return ctx.Err()
		}
		if idle := s.crew.idle() - s.wanted; idle > 0 && ctx.Err() == nil {
			s.wanted += idle
			want := &proto.Want{Leases: uint32(idle)}
			if err := s.send(&proto.FromWorker{Message: &proto.FromWorker_Want{Want: want}}); err != nil {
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
			stands := s.crew.collect(t)
			if errors.Is(t.err, plan.ErrFault) {
				s.Fault = t.err
				return s.ownUp(inbox, broken)
			}
			if stands {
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
	for _, t := range slices.Clone(s.crew.tasks) {
		if t.asked != nil { // The coordinator has forgotten what it asked.
			s.crew.forget(t.id)
			continue
		}
		tiles := t.tiles
		if t.thread == nil {
			tiles = t.result.Range
		}
		claim := &proto.Lease{Id: t.id, First: tiles.First, End: tiles.End}
		err := s.send(&proto.FromWorker{Message: &proto.FromWorker_Claim{Claim: claim}})
		if err == nil && t.thread == nil {
			err = s.report(t)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *stream) report(t *task) error {
	send := func(part *proto.Report) error {
		return s.send(&proto.FromWorker{Message: &proto.FromWorker_Report{Report: part}})
	}
	if t.asked != nil {
		return send(t.checked)
	}
	return wire.SendReport(t.id, t.result, send)
}

// count adds the result of a lease that was acknowledged to the worker's tally.
func (s *stream) count(lease uint64) {
	for _, t := range s.crew.tasks {
		switch {
		case t.id != lease || t.thread != nil:
		case t.asked != nil:
			s.CoreSeconds += t.checked.Seconds
			s.Tell()
		case t.result.Range.Len() > 0:
			s.States.Add(&s.States, t.result.Weight)
			s.Ranges++
			s.CoreSeconds += t.result.Seconds
			s.Tell()
		}
	}
}

// ownUp tells the coordinator of the worker's fault, so that its ranges are done again.
// The coordinator answers with a refusal. If the link breaks first, the worker connects
// again, and owns up in place of answering the known-answer test.
func (s *stream) ownUp(inbox <-chan *proto.FromCoordinator, broken <-chan error) error {
	fault := &proto.Fault{Cause: s.Fault.Error()}
	if err := s.send(&proto.FromWorker{Message: &proto.FromWorker_Fault{Fault: fault}}); err != nil {
		return err
	}
	err := client.Drain(s.grpc.CloseSend, inbox, broken)
	if errors.Is(err, io.EOF) {
		return client.Failure{Cause: s.Fault}
	}
	return err
}

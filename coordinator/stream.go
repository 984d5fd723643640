package coordinator

import (
	"context"
	"errors"
	"io"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	"eden/internal/cluster/wire"
	"eden/proto"
)

// The most that a worker may say of itself.
const (
	maxThreads   = 4096
	maxNameBytes = 200
)

// Work is one worker's stream.
func (s *service) Work(stream proto.Coordinator_WorkServer) error {
	ctx, end := context.WithCancelCause(stream.Context())
	defer end(nil)
	var session *session
	hello, err := s.handshake(stream)
	if err == nil {
		session, err = s.c.connect(hello, end)
	}
	if err != nil {
		if code := status.Code(err); code == codes.Unauthenticated || code == codes.FailedPrecondition {
			from, _ := peer.FromContext(stream.Context())
			s.c.log.Warn("worker refused", "worker", hello.GetName(), "address", from.Addr.String(), "cause", status.Convert(err).Message())
		}
		return err
	}
	s.readers.Go(func() {
		err := session.read(stream)
		end(err)
		s.c.disconnect(session, err)
	})
	for {
		select {
		case <-ctx.Done():
			if err := context.Cause(ctx); !errors.Is(err, io.EOF) {
				return err
			}
			return nil
		case <-session.wake:
			for _, message := range session.takeOutbox() {
				if err := stream.Send(message); err != nil {
					return err
				}
			}
		}
	}
}

// handshake has a worker show the secret, its version, and that it computes right.
func (s *service) handshake(stream proto.Coordinator_WorkServer) (*proto.Hello, error) {
	if err := s.admit(stream.Context()); err != nil {
		return nil, err
	}
	message, err := stream.Recv()
	if err != nil {
		return nil, err
	}
	hello, known := message.GetHello(), s.c.challenge
	switch err := checkHello(hello); {
	case err != nil:
		return nil, err
	case !hello.Evidence && s.c.store.Plan.Certify:
		return hello, status.Error(codes.FailedPrecondition, "this job keeps certificates, which the worker's release cannot make: upgrade Eden there")
	case !hello.Evidence && s.c.strict:
		return hello, status.Error(codes.FailedPrecondition, "this coordinator requires witnesses, which the worker's release does not give: upgrade Eden there")
	}
	challenge := &proto.Challenge{Plan: wire.FromPlan(known.Plan), Tile: known.Tile}
	if err := stream.Send(&proto.FromCoordinator{Message: &proto.FromCoordinator_Challenge{Challenge: challenge}}); err != nil {
		return hello, err
	}
	if message, err = stream.Recv(); err != nil {
		return hello, err
	}
	return hello, s.c.judgeAnswer(workerOf(hello), message)
}

func checkHello(hello *proto.Hello) error {
	switch {
	case hello.GetProtocol() != proto.Version:
		return status.Errorf(codes.FailedPrecondition,
			"the worker speaks protocol version %d and the coordinator version %d: run the same release of Eden on both", hello.GetProtocol(), proto.Version)
	case hello.Threads < 1 || hello.Threads > maxThreads || hello.Id == "" || max(len(hello.Id), len(hello.Name), len(hello.Kernel), len(hello.Build), len(hello.Machine)) > maxNameBytes:
		return status.Errorf(codes.FailedPrecondition, "a worker needs an id, 1 to %d threads, and a name of at most %d bytes", maxThreads, maxNameBytes)
	}
	return nil
}

// read handles a worker's messages until its stream ends.
func (s *session) read(stream proto.Coordinator_WorkServer) error {
	for {
		message, err := stream.Recv()
		if err != nil {
			return err
		}
		accepted, err := s.handle(message)
		if err != nil {
			return status.Errorf(codes.InvalidArgument, "bad message: %v", err)
		}
		if accepted != nil {
			s.c.commits <- *accepted
		}
	}
}

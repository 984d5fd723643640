package dispatch

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/internal/cluster/server"
	"eden/internal/search/wire"
	"eden/proto"
)

// Work is one worker's stream.
func (c *Search) Work(call *server.Call, stream proto.Coordinator_WorkServer) error {
	hello, err := c.handshake(call.Caller, stream)
	if err != nil {
		return err
	}
	session, err := c.connect(hello, call.Caller, call.End)
	if err != nil {
		return err
	}
	call.Go(func() error {
		err := session.read(call, stream)
		c.disconnect(session, err)
		return err
	})
	for {
		select {
		case <-call.Done():
			return nil
		case <-session.wake:
			for _, message := range session.takeOutbox() {
				if err := session.attach(message.GetLease()); err != nil {
					return err
				}
				if err := stream.Send(message); err != nil {
					return err
				}
			}
		}
	}
}

// handshake has a worker show its version, and that it computes right.
func (c *Search) handshake(caller server.Person, stream proto.Coordinator_WorkServer) (*proto.Hello, error) {
	message, err := stream.Recv()
	if err != nil {
		return nil, err
	}
	hello := message.GetHello()
	if err := server.CheckHello(hello); err != nil {
		return nil, err
	}
	caller.Sign(hello)
	switch {
	case caller.Volunteer && (!c.store.Plan.Certified() || !hello.Evidence):
		return nil, status.Error(codes.FailedPrecondition, "a volunteer gets only work that can be checked")
	case !hello.Prefixes && c.store.Plan.Prefixes:
		return nil, status.Error(codes.FailedPrecondition,
			"this search is cut into tiles in a new way, and the worker is too old for that: upgrade Eden there")
	case !hello.Evidence && c.store.Plan.Certify:
		return nil, status.Error(codes.FailedPrecondition,
			"this job keeps certificates, which the worker's release cannot make: upgrade Eden there")
	case !hello.Evidence && c.strict:
		return nil, status.Error(codes.FailedPrecondition,
			"this coordinator requires witnesses, which the worker's release does not give: upgrade Eden there")
	}
	challenge := &proto.Challenge{Plan: wire.FromPlan(c.challenge.Plan), Tile: c.challenge.Tile}
	err = stream.Send(&proto.FromCoordinator{Message: &proto.FromCoordinator_Challenge{Challenge: challenge}})
	if err != nil {
		return nil, err
	}
	if message, err = stream.Recv(); err != nil {
		return nil, err
	}
	return hello, c.judgeAnswer(workerOf(hello), message)
}

// read handles a worker's messages until its stream ends.
func (s *session) read(ctx context.Context, stream proto.Coordinator_WorkServer) error {
	for {
		message, err := stream.Recv()
		if err != nil {
			return err
		}
		accepted, err := s.handle(message)
		if err != nil {
			return status.Errorf(codes.InvalidArgument, "bad message: %v", err)
		}
		if accepted != nil && s.c.terms != nil {
			if accepted, err = s.examine(ctx, accepted); err != nil {
				return err
			}
		}
		if accepted != nil {
			s.c.commits <- *accepted
		}
	}
}

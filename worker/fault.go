package worker

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"eden/proto"
)

// thisMachine names the hardware that this process runs on. A coordinator that catches
// one worker distrusts the others of its machine. In a container the host's name is the
// container's own, so EDEN_MACHINE may replace it.
func thisMachine() string {
	host, _ := os.Hostname() // A worker with no machine is like no other.
	return strings.ToValidUTF8(cmp.Or(os.Getenv("EDEN_MACHINE"), host), "\uFFFD")
}

// ownUp tells the coordinator of the worker's fault, so that its ranges are done again.
// The coordinator answers with a refusal. If the link breaks first, the worker connects
// again, and owns up in place of answering the known-answer test.
func (s *stream) ownUp(inbox <-chan *proto.FromCoordinator, broken <-chan error) error {
	fault := &proto.Fault{Cause: s.fault.Error()}
	if err := s.send(&proto.FromWorker{Message: &proto.FromWorker_Fault{Fault: fault}}); err != nil {
		return err
	}
	err := drain(s.grpc.CloseSend, inbox, broken)
	if errors.Is(err, io.EOF) {
		return scanError{s.fault}
	}
	return err
}

// faultError is how a worker ends that has caught itself, or nil if it has not.
func (w *worker) faultError() error {
	if w.fault == nil {
		return nil
	}
	return fmt.Errorf("this machine or this build of Eden is faulty, and none of its work may be trusted: %w", w.fault)
}

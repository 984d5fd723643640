// Package crew is a worker's side of a search: the threads that scan leased ranges, and
// their conversation with the coordinator.
package crew

import (
	"context"
	"time"

	protobuf "google.golang.org/protobuf/proto"

	"eden/internal/cluster/client"
	"eden/internal/search/engine/seam"
	"eden/internal/search/wire"
	"eden/proto"
)

type role struct {
	*client.Worker
	kernel *seam.Kernel
	crew   *crew // nil before the first welcome
}

// NewRole returns the role of a worker that searches.
func NewRole(w *client.Worker) client.Role { return &role{Worker: w, kernel: seam.NewKernel(w.Kernel)} }

// Summoned is always false, since every conversation begins as a search's.
func (*role) Summoned(any) bool { return false }

func (r *role) Attend(ctx context.Context, link *client.Link) error {
	call, err := proto.NewCoordinatorClient(link).Work(link.Call)
	if err != nil {
		return err
	}
	hello := protobuf.CloneOf(r.Hello)
	if r.crew != nil {
		hello.Threads = uint32(r.crew.threads)
	}
	s := &stream{role: r, grpc: call}
	welcome, err := s.handshake(ctx, hello)
	if err != nil {
		return err
	}
	if r.crew == nil || !protobuf.Equal(r.crew.job, welcome.Plan) {
		r.Rest()
		p, err := wire.ToPlan(welcome.Plan)
		if err != nil {
			return client.Failure{Cause: err}
		}
		r.crew = newCrew(welcome.Plan, p, r.kernel, r.ThreadsThatFit(threadBytes(p, link.InCampaign())))
	}
	if r.crew.threads != int(hello.Threads) {
		// The job decides how many threads fit, and only a new hello can tell the coordinator.
		inbox, broken := client.Receive(call.Context(), call.Recv)
		_ = client.Drain(call.CloseSend, inbox, broken) // If the link has broken, the next call says so.
		return r.Attend(ctx, link)
	}
	link.Join("job", r.crew.plan.String(), "threads", r.crew.threads, "kernel", r.kernel.String())
	beatEvery := time.Duration(welcome.BeatSeconds * float64(time.Second))
	return s.work(ctx, max(beatEvery, time.Millisecond))
}

func (r *role) Rest() {
	r.crew.disband()
	r.crew = nil
}

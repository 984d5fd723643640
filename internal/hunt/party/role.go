package party

import (
	"context"
	"errors"
	"io"
	"math"
	"time"

	"eden/internal/cluster/client"
	"eden/internal/hunt/trade"
	"eden/life"
	"eden/proto"
)

// offerEvery is how often a worker speaks when it has found nothing better.
const offerEvery = 5 * time.Second

type role struct {
	*client.Worker
	party *party // nil before the first welcome
}

// NewRole returns the role of a worker that hunts.
func NewRole(w *client.Worker) client.Role { return &role{Worker: w} }

func (*role) Summoned(detail any) bool {
	_, hunting := detail.(*proto.Hunting)
	return hunting
}

func (r *role) Attend(ctx context.Context, link *client.Link) error {
	call, err := proto.NewHuntClient(link).Trade(link.Call)
	if err != nil {
		return err
	}
	_ = call.Send(&proto.Offer{Hello: r.Hello, Format: trade.Format}) // Recv knows the cause of a failure.
	welcome, err := call.Recv()
	if err != nil {
		return err
	}
	job, err := trade.ToJob(welcome.Job)
	if err == nil && (r.party == nil || r.party.hunt.Job().String() != job.String()) {
		r.Rest()
		r.party, err = newParty(job, welcome, r.ThreadsThatFit(threadBytes(job)))
	}
	if err != nil {
		return client.Failure{Cause: err}
	}
	link.Join("hunt", job.String(), "threads", r.party.threads)
	t := &stream{role: r, grpc: call, known: math.MaxInt}
	t.learn(welcome)
	return t.run(ctx)
}

func (r *role) Rest() {
	r.party.disband()
	r.party = nil
}

// A stream is one conversation with the coordinator of a hunt.
type stream struct {
	*role
	grpc  proto.Hunt_TradeClient
	known int // the least cost that the coordinator has sent, or been sent
}

func (t *stream) run(ctx context.Context) (err error) {
	inbox, broken := client.Receive(t.grpc.Context(), t.grpc.Recv)
	for ticks := time.Tick(offerEvery); err == nil; {
		select {
		case <-ctx.Done():
			return errors.Join(ctx.Err(), t.leave(true, inbox, broken))
		case <-t.party.stopped:
			return client.Failure{Cause: t.party.err}
		case err = <-broken:
		case <-ticks:
			t.offer(false)
		case <-t.party.stepped:
			if s := t.party.hunt.Status(); s.Best != nil && s.Cost < t.known {
				t.offer(false)
			}
		case news := <-inbox:
			t.learn(news)
			if news.Done {
				_ = t.leave(news.WantState, inbox, broken) // The coordinator need not stay for it.
				return nil
			} else if news.WantState {
				t.offer(true)
			}
		}
	}
	return err
}

// learn pools the coordinator's best, if it is better than this worker's.
func (t *stream) learn(news *proto.News) {
	best, err := life.FromRows(news.Best...)
	if len(news.Best) == 0 || err != nil {
		return
	}
	hunt := t.party.hunt
	hunt.Share(best)
	t.known = min(t.known, hunt.Job().Cost(best))
}

// offer sends what is new. A failure shows when the stream is next read.
func (t *stream) offer(withState bool) {
	p := t.party
	p.mu.Lock()
	offer := &proto.Offer{CoreSeconds: p.seconds, Beams: p.beams}
	p.seconds, p.beams = 0, 0
	p.mu.Unlock()
	if s := p.hunt.Status(); s.Best != nil && s.Cost < t.known {
		offer.Claim, t.known = s.Best.Rows(), s.Cost
	}
	if withState {
		offer.State = p.hunt.Marshal()
	}
	if t.grpc.Send(offer) == nil {
		t.CoreSeconds += offer.CoreSeconds
		t.Tell()
	}
}

// leave makes a last offer, and waits for the coordinator to have taken it.
func (t *stream) leave(withState bool, inbox <-chan *proto.News, broken <-chan error) (err error) {
	t.party.disband()
	t.offer(withState)
	t.party = nil
	err = client.Drain(t.grpc.CloseSend, inbox, broken)
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

package trade

import (
	"context"
	"errors"
	"fmt"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/internal/cluster/server"
	"eden/internal/hunt/keeper"
	"eden/life"
	"eden/proto"
)

const (
	// proofTime bounds the wait for one claim. Real ones take seconds.
	proofTime = 10 * time.Minute
	// maxOfferSeconds is a year of the largest worker.
	maxOfferSeconds = server.MaxThreads * 365 * 86400.0
)

// A hunter is one connection of a worker. The Hunt's mutex guards it.
type hunter struct {
	*server.Member
	name   string
	number uint64 // among the connections, from 1
	asked  time.Time
	wanted chan struct{}

	caller   server.Person
	since    time.Time // when it connected
	believed float64   // the core-seconds that it has been credited with since
}

// Work sends a worker on to Trade.
func (*Hunt) Work(*server.Call, proto.Coordinator_WorkServer) error {
	return server.Redirect(&proto.Hunting{},
		"this coordinator runs a hunt, and the worker is too old for that: upgrade Eden on it")
}

// Trade is one worker's stream.
func (h *Hunt) Trade(call *server.Call, stream proto.Hunt_TradeServer) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	if h.keeper.Pools.Job().Format() > max(int(first.GetFormat()), 1) {
		return status.Error(codes.FailedPrecondition, "this hunt chooses its sizes or goes back several "+
			"generations, and the worker is too old for that: upgrade Eden on it")
	}
	select {
	case <-h.ready:
	case <-call.Done():
		return nil
	}
	w, err := h.join(first.GetHello(), call.Caller)
	if err != nil {
		return err
	}
	call.Go(func() error {
		defer h.leave(w)
		return h.read(stream, w)
	})

	k := h.keeper
	news := &proto.News{
		Job:   FromJob(k.Pools.Job()),
		Seed:  k.Snapshot().Journal.Seed + w.number<<32, // Seeds below 2^32 are those that people give.
		State: k.Pools.Marshal(),
	}
	for ended := h.ended; ; {
		best, changed := k.Best()
		if best != nil {
			news.Best = best.Rows()
		}
		if err := stream.Send(news); err != nil {
			return err
		}
		select {
		case <-call.Done():
			return nil
		case <-changed:
			news = &proto.News{}
		case <-w.wanted:
			news = &proto.News{WantState: true}
		case <-ended:
			ended = nil
			news = &proto.News{Done: true, WantState: h.isRecent(w) && !w.caller.Volunteer}
		}
	}
}

func (h *Hunt) join(hello *proto.Hello, caller server.Person) (*hunter, error) {
	if err := server.CheckHello(hello); err != nil {
		return nil, err
	}
	caller.Sign(hello)
	h.mu.Lock()
	defer h.mu.Unlock()
	if known := h.roster.Member(hello.Id); known != nil && known.Caught {
		return nil, status.Error(codes.FailedPrecondition, "this worker has made a false claim")
	}
	h.joined++
	w := &hunter{
		Member: h.roster.Join(hello, time.Now()),
		name:   hello.Name,
		number: h.joined,
		asked:  time.Now(),
		caller: caller,
		since:  time.Now(),
		wanted: make(chan struct{}, 1),
	}
	h.hunters[w] = true
	h.log.Info("worker joined", "worker", w.name, "threads", w.Threads)
	return w, nil
}

func (h *Hunt) leave(w *hunter) {
	if h.keeper.Snapshot().State.Ended() && h.isRecent(w) {
		h.save() // Its last offer came after the save that ended the hunt.
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(h.hunters, w)
	h.roster.Leave(w.Member)
	h.log.Info("worker left", "worker", w.name)
}

// isRecent picks the workers whose last states are wanted, which spares the coordinator
// of a large cluster all of them at once.
func (h *Hunt) isRecent(w *hunter) bool {
	const few = 16
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.joined-w.number < few
}

// read handles a worker's offers until its stream ends.
func (h *Hunt) read(stream proto.Hunt_TradeServer, w *hunter) error {
	for {
		offer, err := stream.Recv()
		if err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(h.serving, proofTime)
		err = h.take(ctx, w, offer)
		late := ctx.Err() != nil
		cancel()
		switch {
		case errors.Is(err, keeper.ErrFalseClaim) && w.caller.Volunteer:
			cause := fmt.Sprintf("it made %.1000v", err)
			if err := h.terms.Catch(w.name, cause); err != nil {
				h.fail(err)
			}
			return server.Caught(w.name, cause)
		case errors.Is(err, keeper.ErrFalseClaim):
			h.mu.Lock()
			w.Caught = true
			h.mu.Unlock()
			h.log.Warn("worker turned away", "worker", w.name, "cause", err)
			return status.Errorf(codes.InvalidArgument, "the worker made %v; its processor or its build is faulty", err)
		case err != nil && !late:
			h.fail(err)
			return err
		}
	}
}

// take checks an offer, and keeps what is new in it.
func (h *Hunt) take(ctx context.Context, w *hunter, offer *proto.Offer) (err error) {
	var claim *life.Pattern
	if len(offer.Claim) > 0 {
		claim, err = life.FromRows(offer.Claim...)
	}
	if !(offer.CoreSeconds >= 0 && offer.CoreSeconds < maxOfferSeconds) {
		err = errors.New("its time is out of range")
	}
	if err != nil {
		return errors.Join(keeper.ErrFalseClaim, err)
	}
	h.mu.Lock()
	now := time.Now()
	w.believe(offer, now)
	w.Heard(now)
	w.Beams += int64(offer.Beams)
	w.CoreSeconds += offer.CoreSeconds
	h.roster.Progress(now)
	h.pace.Add(offer.CoreSeconds, now, now)
	h.mu.Unlock()
	h.keeper.CreditPerson(w.caller.Name, offer.CoreSeconds, int64(offer.Beams))
	if !h.keeper.Improves(claim) && len(offer.State) == 0 {
		return nil
	}
	h.proving.Lock()
	defer h.proving.Unlock()
	if err := h.keeper.Prove(ctx, claim, w.name); err != nil || len(offer.State) == 0 {
		return err
	}
	return h.keeper.Absorb(ctx, offer.State, w.name)
}

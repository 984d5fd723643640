package coordinator

import (
	"context"
	"errors"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"eden/hunt"
	"eden/jobs"
	"eden/life"
	"eden/proto"
	"eden/worker"
)

// serveHunt serves a hunt whose narrowest orphan is 5x4.
func serveHunt(t *testing.T) (*Hunt, *grpc.ClientConn) {
	return serveHuntFor(t, &hunt.Job{Rule: must(life.ParseRule("B2/S0")), Height: 4, Objective: hunt.Width})
}

func serveHuntFor(t *testing.T, job *hunt.Job) (*Hunt, *grpc.ClientConn) {
	h := must(OpenHunt(HuntOptions{Checkpoint: filepath.Join(t.TempDir(), "hunt.eden"), Job: job, Goal: 5}))
	listener, served := must(net.Listen("tcp", "127.0.0.1:0")), make(chan error)
	ctx, stop := context.WithCancel(t.Context())
	go func() { served <- h.Serve(ctx, listener, nil) }()
	client := must(grpc.NewClient(listener.Addr().String(), grpc.WithTransportCredentials(insecure.NewCredentials())))
	t.Cleanup(func() {
		stop()
		if err := errors.Join(<-served, h.Close(), client.Close()); err != nil {
			t.Error(err)
		}
	})
	return h, client
}

func TestWorkersHuntToTheGoal(t *testing.T) {
	h, client := serveHunt(t)
	var workers errgroup.Group
	for range 2 {
		workers.Go(func() error {
			return worker.Run(t.Context(), worker.Options{Threads: 1, Name: "hunter", Locate: func() (worker.Endpoint, error) {
				return worker.Endpoint{Address: client.Target()}, nil
			}})
		})
	}
	if err := workers.Wait(); err != nil {
		t.Fatal(err)
	}
	s := h.Status()
	if !s.GoalMet || s.Width != 5 || s.Finds[0].Worker != "hunter" || len(s.Workers) != 2 || s.Beams == 0 {
		t.Errorf("%+v", s)
	}
}

// offer joins a hunt, and returns the answer to one offer.
func offer(t *testing.T, client *grpc.ClientConn, id string, o *proto.Offer) (*proto.News, error) {
	stream := must(proto.NewHuntClient(client).Trade(t.Context()))
	must(0, stream.Send(&proto.Offer{Hello: &proto.Hello{Protocol: proto.Version, Id: id, Name: id, Threads: 1}}))
	if _, err := stream.Recv(); err != nil {
		return nil, err
	}
	must(0, stream.Send(o))
	return stream.Recv()
}

func TestAHuntChecksWhatItIsSent(t *testing.T) {
	h, client := serveHunt(t)
	garden := &proto.Offer{Claim: []string{"OO.OO", ".O.O.", "O.O.O", "O..OO"}}
	for id, o := range map[string]*proto.Offer{
		"has a predecessor": {Claim: []string{"OO", ".."}},
		"too large":         {Claim: append([]string{"....."}, garden.Claim...)},
		"saved state":       {State: []byte("no state")},
		"time":              {CoreSeconds: -1},
	} {
		if _, err := offer(t, client, id, o); err == nil || !strings.Contains(err.Error(), id) {
			t.Errorf("%v, want %q", err, id)
		}
		if _, err := offer(t, client, id, garden); err == nil || h.Status().Pattern != nil {
			t.Errorf("%q came back: %v", id, err)
		}
	}
	must(offer(t, client, "sound", garden))
	<-h.Done()
	if h.Status().Defined != 19 {
		t.Errorf("the claim was not shrunk: %+v", h.Status())
	}
}

func TestAnOldWorkerIsToldThatItCannotHunt(t *testing.T) {
	_, client := serveHunt(t)
	_, err := must(proto.NewCoordinatorClient(client).Work(t.Context())).Recv()
	if err == nil || !strings.Contains(err.Error(), "too old") {
		t.Error(err)
	}
}

func TestAWorkerThatKnowsOnlyHeightsIsToldSo(t *testing.T) {
	_, client := serveHuntFor(t, &hunt.Job{Rule: life.Conway, Generations: 2, Objective: hunt.Defined})
	if _, err := offer(t, client, "old", &proto.Offer{}); err == nil || !strings.Contains(err.Error(), "too old") {
		t.Error(err)
	}
}

func TestAnEndedHuntStopsItsWorkersAndItsClock(t *testing.T) {
	job := &hunt.Job{Rule: must(life.ParseRule("B2/S0")), Height: 4, Objective: hunt.Width}
	path := filepath.Join(t.TempDir(), "hunt.eden")
	h, listener := must(OpenHunt(HuntOptions{Checkpoint: path, Job: job})), must(net.Listen("tcp", "127.0.0.1:0"))
	endpoint := worker.Endpoint{Address: listener.Addr().String()}
	ask := func() (s hunt.Status) {
		must(0, endpoint.Status(t.Context(), &s))
		return s
	}
	ctx, stop := context.WithCancel(t.Context())
	var parts, workers errgroup.Group
	parts.Go(func() error { return h.Serve(ctx, listener, nil) })
	if s := ask(); s.State != jobs.Waiting || s.Kind != "hunt" {
		t.Errorf("a new hunt says %+v", s.Header)
	}
	workers.Go(func() error { return worker.Run(t.Context(), at(endpoint)) })
	for ask().Pattern == nil {
		time.Sleep(10 * time.Millisecond)
	}
	h.End()
	must(0, workers.Wait())
	ended := ask()
	if saved := must(hunt.Read(path)); ended.State != jobs.Stopped || saved.State != jobs.Stopped {
		t.Errorf("the coordinator says %s, and its checkpoint %s", ended.State, saved.State)
	}
	stop()
	must(0, errors.Join(parts.Wait(), h.Close()))
	if saved := must(hunt.Read(path)); saved.Seconds != ended.Seconds || saved.Seconds == 0 {
		t.Errorf("it ended after %v s, and saved %v", ended.Seconds, saved.Seconds)
	}
}

//go:build linux

package main

import (
	"context"
	"fmt"
	"log"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/metadata"

	"eden/internal/cluster/join"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/proto"
)

// measureLoad connects the workers over one period, each by TLS, then measures.
func measureLoad(folder string) {
	checkpoint := filepath.Join(folder, "load.eden")
	line, pid, stop := startCoordinator(checkpoint, "--size", "10", "--symmetry", "180")
	defer stop()
	s := must(store.Open(checkpoint))
	answer := must(engine.ChallengeFor(s.Plan)).Answer
	must(0, s.Close())

	ctx, cancel := context.WithCancel(context.Background())
	var acknowledged atomic.Int64
	var running sync.WaitGroup
	for i := range *workers {
		running.Go(func() {
			time.Sleep(*every * time.Duration(i) / time.Duration(*workers))
			if err := simulate(ctx, line, fmt.Sprint(i), answer, &acknowledged); ctx.Err() == nil {
				log.Panic(err)
			}
		})
	}
	time.Sleep(*every + time.Second)
	cpu, reports := cpuTime(pid), acknowledged.Load()
	time.Sleep(*window)
	cpu, reports = cpuTime(pid)-cpu, acknowledged.Load()-reports
	fmt.Printf("%d workers: %.0f reports a second on disk, %.3f of a core, %d MB\n",
		*workers, float64(reports)/window.Seconds(), cpu.Seconds()/window.Seconds(), peakMB(pid))
	cancel()
	running.Wait()
}

// dial returns a connection of one worker's own, and the context for its calls.
func dial(ctx context.Context, line join.Line) (*grpc.ClientConn, context.Context) {
	security := credentials.NewTLS(join.ClientTLS(line.Fingerprint, func(error) {}))
	connection := must(grpc.NewClient("passthrough:///"+line.Address,
		grpc.WithTransportCredentials(security), grpc.WithNoProxy()))
	return connection, metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+line.Secret)
}

// simulate says all that a worker says, and scans nothing.
func simulate(ctx context.Context, line join.Line, id string, a plan.Answer, acknowledged *atomic.Int64) error {
	connection, signed := dial(ctx, line)
	defer func() { _ = connection.Close() }()
	stream, err := proto.NewCoordinatorClient(connection).Work(signed)
	if err != nil {
		return err
	}
	want := &proto.FromWorker{Message: &proto.FromWorker_Want{Want: &proto.Want{Leases: 1}}}
	// A failure to send shows in the next Recv.
	hello := &proto.Hello{Protocol: proto.Version, Id: id, Name: id, Threads: 1}
	_ = stream.Send(&proto.FromWorker{Message: &proto.FromWorker_Hello{Hello: hello}})
	for {
		m, err := stream.Recv()
		switch lease := m.GetLease(); {
		case err != nil:
			return err
		case m.GetChallenge() != nil:
			answer := &proto.Answer{Weight: a.Weight, Gardens: a.Gardens, Sum: a.Sum}
			_ = stream.Send(&proto.FromWorker{Message: &proto.FromWorker_Answer{Answer: answer}})
		case m.GetAck() != nil:
			acknowledged.Add(1)
			fallthrough
		case m.GetWelcome() != nil || m.GetRevoke() != nil:
			_ = stream.Send(want)
		case lease != nil:
			for range 2 {
				time.Sleep(*every / 2)
				_ = stream.Send(&proto.FromWorker{Message: &proto.FromWorker_Beat{Beat: &proto.Beat{Leases: []uint64{lease.Id}}}})
			}
			report := &proto.Report{Lease: lease.Id, End: lease.End, Weight: []byte{1}, Seconds: every.Seconds()}
			_ = stream.Send(&proto.FromWorker{Message: &proto.FromWorker_Report{Report: report}})
		}
	}
}

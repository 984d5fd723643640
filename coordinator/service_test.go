package coordinator

import (
	"context"
	"errors"
	"math/big"
	"net"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/health/grpc_health_v1"

	"eden/internal/cluster/join"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/wire"
	"eden/jobs"
	"eden/life"
	"eden/proto"
	"eden/symmetry"
	"eden/worker"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// richJob has 852 Gardens in 483 classes, by the oracle.
func richJob() *Job {
	return &Job{
		Template: must(symmetry.Box(7, 7)), Symmetry: symmetry.QuarterTurn, Rule: must(life.ParseRule("B3/S012345678")),
	}
}

// A served coordinator listens on loopback until it is stopped.
type served struct {
	*Coordinator
	path      string
	plan      *plan.Plan
	challenge *engine.Challenge
	address   string
	stop      func()
}

func serve(t *testing.T, o Options, access *Access) *served {
	t.Helper()
	if o.Checkpoint == "" {
		o.Checkpoint = filepath.Join(t.TempDir(), "test.eden")
	}
	c, listener := must(Open(t.Context(), o)), must(net.Listen("tcp", "127.0.0.1:0"))
	ctx, cancel := context.WithCancel(t.Context())
	result := make(chan error)
	go func() { result <- c.Serve(ctx, listener, access) }()
	stop := sync.OnceFunc(func() {
		cancel()
		if err := errors.Join(<-result, c.Close()); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(stop)
	file := must(store.Open(o.Checkpoint))
	must(0, file.Close())
	return &served{c, o.Checkpoint, file.Plan, must(engine.ChallengeFor(file.Plan)), listener.Addr().String(), stop}
}

func at(e worker.Endpoint) worker.Options {
	return worker.Options{Threads: 2, Locate: func() (worker.Endpoint, error) { return e, nil }}
}

func (s *served) finish(t *testing.T) {
	t.Helper()
	if err := worker.Run(t.Context(), at(worker.Endpoint{Address: s.address})); err != nil {
		t.Fatal(err)
	}
	if got := s.Status(); !got.Complete || got.States != "8192" || got.Gardens != 852 || got.GardenClasses != 483 {
		t.Errorf("got %+v", got.Summary)
	}
}

// A puppet is a worker whose every message the test chooses.
type puppet struct {
	proto.Coordinator_WorkClient
	t *testing.T
}

func (s *served) dial(t *testing.T) *grpc.ClientConn {
	plain := grpc.WithTransportCredentials(insecure.NewCredentials())
	connection := must(grpc.NewClient("passthrough:///"+s.address, plain))
	t.Cleanup(func() { _ = connection.Close() })
	return connection
}

func (s *served) puppet(t *testing.T, protocol uint32, id string) *puppet {
	p := &puppet{must(proto.NewCoordinatorClient(s.dial(t)).Work(t.Context())), t}
	_ = p.Send(&proto.FromWorker{Message: &proto.FromWorker_Hello{Hello: &proto.Hello{
		Protocol: protocol, Id: id, Threads: 1,
	}}})
	return p
}

// answer answers the challenge, with so many Gardens too few.
func (p *puppet) answer(s *served, missed uint64) {
	must(p.Recv())
	a := s.challenge.Answer
	_ = p.Send(&proto.FromWorker{Message: &proto.FromWorker_Answer{Answer: &proto.Answer{
		Weight: a.Weight, Gardens: a.Gardens - missed, Sum: a.Sum,
	}}})
}

func (s *served) leased(t *testing.T) (*puppet, *proto.Lease) {
	p := s.puppet(t, proto.Version, "puppet")
	p.answer(s, 0)
	must(p.Recv())
	_ = p.Send(&proto.FromWorker{Message: &proto.FromWorker_Want{Want: &proto.Want{Leases: 1}}})
	return p, must(p.Recv()).GetLease()
}

func (p *puppet) report(r *proto.Report) error {
	return p.Send(&proto.FromWorker{Message: &proto.FromWorker_Report{Report: r}})
}

func (p *puppet) wantError(text string) {
	p.t.Helper()
	if m, err := p.Recv(); err == nil || !strings.Contains(err.Error(), text) {
		p.t.Errorf("got %v, %v; want an error with %q", m, err, text)
	}
}

func TestUnfitWorkersAreRefused(t *testing.T) {
	s := serve(t, Options{Job: richJob()}, nil)
	s.puppet(t, proto.Version+1, "new").wantError("protocol version 2 and the coordinator version 1")
	s.puppet(t, proto.Version, strings.Repeat("x", 1000)).wantError("at most 200 bytes")
	faulty := s.puppet(t, proto.Version, "faulty")
	faulty.answer(s, 1)
	faulty.wantError("failed its known-answer test")
	if workers := s.Status().Workers; len(workers) > 0 {
		t.Errorf("the status lists %v", workers)
	}
}

func TestBadReportsChangeNothing(t *testing.T) {
	s := serve(t, Options{Job: richJob()}, nil)
	for cause, spoil := range map[string]func(*proto.Report){
		"outside its lease":    func(r *proto.Report) { r.End++ },
		"weight is impossible": func(r *proto.Report) { r.Weight = []byte{1, 0, 0, 0} },
		"Garden outside":       func(r *proto.Report) { r.Gardens = []*proto.Garden{{StateLow: s.plan.First(r.End).Lo}} },
		"stray certificate":    func(r *proto.Report) { r.Certificates = []*proto.Certificate{{Tile: r.End - 1}} },
		"-1 seconds":           func(r *proto.Report) { r.Seconds = -1 },
		"too large": func(r *proto.Report) {
			for range 2 * wire.EnoughCertificates {
				r.Certificates = append(r.Certificates, new(proto.Certificate))
			}
		},
	} {
		p, lease := s.leased(t)
		report := &proto.Report{Lease: lease.Id, End: lease.End, Weight: []byte{1}}
		spoil(report)
		_ = p.report(report)
		p.wantError(cause)
	}
	s.finish(t)
}

func TestARepeatedReportChangesNothing(t *testing.T) {
	s := serve(t, Options{Job: richJob()}, nil)
	p, lease := s.leased(t)
	report := &proto.Report{Lease: lease.Id, End: lease.End, Weight: []byte{5}}
	if _ = p.report(report); must(p.Recv()).GetAck().GetLease() != lease.Id {
		t.Fatal("the report was not acknowledged")
	}
	if stored := must(ReadStatus(s.path)); stored.States != "5" {
		t.Errorf("%s states were on disk at the acknowledgement, want 5", stored.States)
	}
	if _ = p.report(report); must(p.Recv()).GetRevoke().GetLease() != lease.Id || s.Status().States != "5" {
		t.Errorf("after a repeat the status is %+v", s.Status().Summary)
	}
}

func TestAStalledWorkerIsToldThatItLostItsRange(t *testing.T) {
	s := serve(t, Options{Job: richJob(), Lease: 200 * time.Millisecond}, nil)
	if p, lease := s.leased(t); must(p.Recv()).GetRevoke().GetLease() != lease.Id {
		t.Error("the lease was not revoked")
	}
}

func TestANewConnectionReplacesTheOld(t *testing.T) {
	s := serve(t, Options{Job: richJob()}, nil)
	old, _ := s.leased(t)
	s.leased(t)
	old.wantError("connected again")
	if workers := s.Status().Workers; len(workers) != 1 || workers[0].Leases != 1 {
		t.Errorf("the status lists %+v", workers)
	}
}

func TestWeightsThatDoNotAddUpAreAnError(t *testing.T) {
	o := Options{Checkpoint: filepath.Join(t.TempDir(), "test.eden"), Job: richJob()}
	must(0, must(Open(t.Context(), o)).Close())
	file := must(store.Open(o.Checkpoint))
	must(file.Commit([]*plan.Result{{Range: file.Plan.Tiles(), Weight: big.NewInt(8191)}}, 0))
	must(0, file.Close())
	if _, err := Open(t.Context(), o); err == nil || !strings.Contains(err.Error(), "sum to 8191, not 8192") {
		t.Errorf("got %v", err)
	}
	if must(ReadStatus(o.Checkpoint)).Complete {
		t.Error("the status says complete")
	}
}

func TestAMillionGardensGetThrough(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes minutes under the race detector")
	}
	s := serve(t, Options{Job: &Job{
		Template: must(symmetry.Box(8, 8)), Symmetry: symmetry.HalfTurn, Rule: life.Conway, Engine: "sieve",
	}}, nil)
	p, _ := s.leased(t)
	// The last tiles of the Gray sequence are not small, so their states are mostly distinct classes.
	job, result := s.plan, plan.NewResult(s.plan.TileOf(symmetry.LowBits(32)))
	for ; len(result.Gardens) < 1<<20; result.Range.End++ {
		for low := range uint64(1) << job.TileBits {
			result.Gardens = append(result.Gardens, plan.Garden{
				State: job.First(result.Range.End).Or(symmetry.State{Lo: low}), Core: symmetry.LowBits(32),
			})
		}
	}
	classes := map[symmetry.State]bool{}
	for _, g := range result.Gardens {
		largest, _ := job.Class(g)
		classes[largest.State] = true
	}
	result.Weight.SetInt64(int64(len(result.Gardens)))
	_ = p.Send(&proto.FromWorker{Message: &proto.FromWorker_Claim{Claim: &proto.Lease{
		Id: 7, First: result.Range.First, End: result.Range.End,
	}}})
	if err := wire.SendReport(7, result, p.report); err != nil {
		t.Fatal(err)
	}
	for must(p.Recv()).GetAck().GetLease() != 7 { //nolint:revive // The first lease may expire meanwhile.
	}
	if got := s.Status().GardenClasses; got != uint64(len(classes)) || got < 500_000 {
		t.Errorf("stored %d classes, want %d", got, len(classes))
	}
}

func TestOnlyTheJoinLineAdmits(t *testing.T) {
	identity := must(join.LoadIdentity(filepath.Join(t.TempDir(), "key")))
	s := serve(t, Options{Job: richJob()}, &Access{identity.Certificate, identity.Secret})
	good := must(worker.ParseJoinLine(identity.Line(s.address).String()))
	for _, bad := range []struct {
		cause string
		worker.Endpoint
	}{
		{"wrong secret", worker.Endpoint{Address: s.address, Fingerprint: good.Fingerprint, Secret: "guess"}},
		{"no secret", worker.Endpoint{Address: s.address, Fingerprint: good.Fingerprint}},
		{"no secret", worker.Endpoint{Address: s.address}},
		{"wrong fingerprint", worker.Endpoint{Address: s.address, Fingerprint: join.Fingerprint(nil), Secret: good.Secret}},
	} {
		for _, err := range []error{worker.Run(t.Context(), at(bad.Endpoint)), bad.Status(t.Context(), new(Status))} {
			if !errors.Is(err, worker.ErrRefused) || !strings.Contains(err.Error(), bad.cause) {
				t.Errorf("got %v, want a refusal for %s", err, bad.cause)
			}
		}
	}
	if got := s.Status(); got.States != "0" || len(got.Workers) > 0 {
		t.Fatalf("a stranger got work: %+v", got)
	}
	var status Status
	err := errors.Join(worker.Run(t.Context(), at(good)), good.Status(t.Context(), &status))
	if err != nil || status.Gardens != 852 || len(status.Workers) != 1 {
		t.Errorf("got %+v, %v", status, err)
	}
}

// A publicListener claims an address beyond loopback, and has none.
type publicListener struct{ net.Listener }

func (publicListener) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4zero} }
func (publicListener) Close() error   { return nil }

func TestNoSecretMeansLoopbackOnly(t *testing.T) {
	c := must(Open(t.Context(), Options{Checkpoint: filepath.Join(t.TempDir(), "test.eden"), Job: richJob()}))
	defer func() { _ = c.Close() }()
	if err := c.Serve(t.Context(), publicListener{}, nil); err == nil || !strings.Contains(err.Error(), "needs a secret") {
		t.Errorf("got %v", err)
	}
}

func TestHealth(t *testing.T) {
	s := serve(t, Options{Job: richJob()}, nil)
	reply := must(grpc_health_v1.NewHealthClient(s.dial(t)).Check(t.Context(), new(grpc_health_v1.HealthCheckRequest)))
	if reply.Status != grpc_health_v1.HealthCheckResponse_SERVING {
		t.Errorf("got %v", reply.Status)
	}
}

func TestALeaseOutlivesARestart(t *testing.T) {
	o := Options{Checkpoint: filepath.Join(t.TempDir(), "test.eden"), Job: richJob()}
	first := serve(t, o, nil)
	_, lease := first.leased(t)
	first.stop()
	second := serve(t, o, nil)
	p := second.puppet(t, proto.Version, "puppet")
	p.answer(second, 0)
	must(p.Recv())
	_ = p.Send(&proto.FromWorker{Message: &proto.FromWorker_Claim{Claim: lease}})
	_ = p.report(&proto.Report{Lease: lease.Id, End: lease.End, Weight: []byte{5}})
	if must(p.Recv()).GetAck() == nil || must(ReadStatus(o.Checkpoint)).States != "5" {
		t.Error("the second coordinator did not take the report")
	}
	if s := second.Status(); s.Rate != 0 || s.SecondsLeft != nil {
		t.Errorf("the work of the outage gives a rate of %v", s.Rate)
	}
}

func TestTheStateFollowsTheWorkers(t *testing.T) {
	s := serve(t, Options{Job: richJob()}, nil)
	await := func(want jobs.State) Status {
		for s.Status().State != want {
			time.Sleep(time.Millisecond)
		}
		return s.Status()
	}
	await(jobs.Waiting)
	p, lease := s.leased(t)
	_ = p.report(&proto.Report{Lease: lease.Id, End: lease.End, Weight: []byte{5}})
	must(p.Recv())
	if got := await(jobs.Running); got.Rate == 0 || got.SecondsLeft == nil {
		t.Errorf("a running search has no rate: %+v", got)
	}
	if got := must(ReadStatus(s.path)); got.State != jobs.Running || got.JobID != s.Status().JobID {
		t.Errorf("its checkpoint says %+v", got.Header)
	}
	must(0, p.CloseSend())
	if got := await(jobs.Stalled); got.Rate != 0 || got.SecondsLeft != nil {
		t.Errorf("a stalled search has a rate of %v", got.Rate)
	}
	s.stop()
	await(jobs.Stopped)
	if got := must(ReadStatus(s.path)).State; got != jobs.Stopped {
		t.Errorf("its checkpoint says %s", got)
	}
}

package coordinator

import (
	"crypto/rand"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"eden/internal/search/engine"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/verify/witness"
	"eden/internal/search/wire"
	"eden/life"
	"eden/proto"
	"eden/symmetry"
)

func (s *served) join(t *testing.T, id string, evidence bool) *puppet {
	p := &puppet{must(proto.NewCoordinatorClient(s.dial(t)).Work(t.Context())), t}
	_ = p.Send(&proto.FromWorker{Message: &proto.FromWorker_Hello{Hello: &proto.Hello{
		Protocol: proto.Version, Id: id, Name: id, Threads: 1, Machine: "one", Evidence: evidence,
	}}})
	return p
}

func (s *served) admitted(t *testing.T, id string, evidence bool) *puppet {
	p := s.join(t, id, evidence)
	p.answer(s, 0)
	must(p.Recv())
	return p
}

func (p *puppet) lease() *proto.Lease {
	_ = p.Send(&proto.FromWorker{Message: &proto.FromWorker_Want{Want: &proto.Want{Leases: 1}}})
	return must(p.Recv()).GetLease()
}

// scan does a lease as a sound worker would.
func (s *served) scan(t *testing.T, lease *proto.Lease) *plan.Result {
	p, r := s.plan, plan.NewResult(lease.First)
	for scanner := must(engine.NewScanner(p, seam.Kernels()[0])); r.Range.End < lease.End; {
		must(0, scanner.Extend(t.Context(), r, witness.Draw(p, lease.Id, lease.First, r.Range.End)...))
	}
	must(0, witness.NewProver(p).Complete(t.Context(), p, r.Witnesses))
	return r
}

// hand reports leases soundly until one suits a test, which it returns unreported.
func (p *puppet) hand(s *served, until func(*plan.Result) bool) (*proto.Lease, *plan.Result) {
	for first := true; ; first = false {
		lease := p.lease()
		r := s.scan(p.t, lease)
		if !first && until(r) {
			return lease, r
		}
		_ = wire.SendReport(lease.Id, r, p.report)
		if must(p.Recv()).GetAck() == nil {
			p.t.Fatal("a sound report was not acknowledged")
		}
	}
}

func (s *served) wantCaught(t *testing.T, name, cause string) {
	t.Helper()
	s.finish(t)
	s.stop()
	caught := must(ReadStatus(s.path)).Caught
	if len(caught) != 1 || caught[0].Name != name || !strings.Contains(caught[0].Cause, cause) || caught[0].Tiles == 0 {
		t.Errorf("caught %+v, want %s for %q, with some tiles", caught, name, cause)
	}
}

func TestACaughtWorkersRangesAreDoneAgain(t *testing.T) {
	for cause, spoil := range map[string]func(*puppet, *plan.Result){
		"has no witness":  func(_ *puppet, r *plan.Result) { r.Witnesses = nil },
		"does not evolve": func(_ *puppet, r *plan.Result) { r.Witnesses[0].State.Lo ^= 1 },
		"its own word": func(p *puppet, _ *plan.Result) {
			_ = p.Send(&proto.FromWorker{Message: &proto.FromWorker_Fault{Fault: &proto.Fault{Cause: "its own word"}}})
		},
	} {
		s := serve(t, Options{Job: richJob()}, nil)
		p := s.admitted(t, "faulty", true)
		lease, r := p.hand(s, func(r *plan.Result) bool { return len(r.Witnesses) > 1 })
		spoil(p, r)
		_ = wire.SendReport(lease.Id, r, p.report)
		p.wantError(cause)
		again := s.join(t, "restarted", true)
		again.answer(s, 0)
		again.wantError("was caught")
		s.wantCaught(t, "faulty", cause)
	}
}

func TestAFailedKnownAnswerTestStrikesTheMachinesRanges(t *testing.T) {
	s := serve(t, Options{Job: richJob()}, nil)
	earlier := s.admitted(t, "earlier", true)
	earlier.hand(s, func(*plan.Result) bool { return true })
	for range 2 { // The second is refused as the first's like, and adds no row.
		later := s.join(t, rand.Text(), true)
		later.answer(s, 1)
		later.wantError("failed its known-answer test")
	}
	earlier.wantError("was caught")
	s.finish(t)
	if caught := s.Status().Caught; len(caught) != 2 || caught[0].Name != "earlier" || caught[0].Tiles == 0 {
		t.Errorf("caught %+v, want the earlier worker with its tiles, and one more", caught)
	}
}

func TestRangesDoneTwiceAreCompared(t *testing.T) {
	s := serve(t, Options{Job: richJob()}, nil)
	p := s.admitted(t, "forgetful", false)
	lease, r := p.hand(s, func(r *plan.Result) bool { return len(r.Gardens) > 0 })
	wrong := *r
	wrong.Gardens = r.Gardens[1:]
	_ = wire.SendReport(lease.Id, &wrong, p.report)
	must(p.Recv())
	if s.Status().UnwitnessedTiles == "0" {
		t.Error("an old worker's tiles pass for witnessed")
	}
	other := s.admitted(t, "sound", false)
	_ = other.Send(&proto.FromWorker{Message: &proto.FromWorker_Claim{Claim: lease}})
	_ = wire.SendReport(lease.Id, r, other.report)
	p.wantError("missed the Garden")
	s.wantCaught(t, "forgetful", "done twice")
}

func TestOldWorkersMayBeRefused(t *testing.T) {
	serve(t, Options{Job: richJob(), RequireWitnesses: true}, nil).join(t, "old", false).wantError("requires witnesses")
	serve(t, Options{Job: richJob(), Certify: true}, nil).join(t, "old", false).wantError("keeps certificates")
	nine := &Job{Template: must(symmetry.Box(9, 9)), Rule: life.Conway}
	serve(t, Options{Job: nine}, nil).join(t, "old", true).wantError("too old")
}

func TestWallTimeNeverFalls(t *testing.T) {
	s := serve(t, Options{Job: richJob()}, nil)
	shown := s.Status().Seconds
	s.stop()
	if must(ReadStatus(s.path)).Seconds < shown {
		t.Errorf("the checkpoint has less than the %v seconds that were shown", shown)
	}
}

func TestCertifyCannotStartHalfWay(t *testing.T) {
	o := Options{Checkpoint: filepath.Join(t.TempDir(), "job.eden"), Job: richJob()}
	must(0, must(Open(t.Context(), o)).Close())
	o.Certify = true
	if _, err := Open(t.Context(), o); !errors.Is(err, ErrBadJob) {
		t.Error(err)
	}
}

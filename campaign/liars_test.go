package campaign_test

import (
	"context"
	"errors"
	"math/big"
	"net"
	"regexp"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/grpc"
	protobuf "google.golang.org/protobuf/proto"

	"eden/campaign"
	"eden/hunt"
	"eden/internal/cluster/client"
	"eden/internal/kinds"
	"eden/life"
	"eden/proto"
	"eden/worker"
)

// A lie changes a message of a sound worker on its way out, and reports whether to send it.
type lie func(message any) (send bool)

// A liar is a sound role whose messages pass through a lie.
type liar struct {
	client.Role
	lie lie
}

func (l liar) Attend(ctx context.Context, link *client.Link) error {
	link.ClientConnInterface = lyingConnection{link.ClientConnInterface, l.lie}
	return l.Role.Attend(ctx, link)
}

type lyingConnection struct {
	grpc.ClientConnInterface
	lie lie
}

func (c lyingConnection) NewStream(
	ctx context.Context, desc *grpc.StreamDesc, method string, options ...grpc.CallOption,
) (grpc.ClientStream, error) {
	stream, err := c.ClientConnInterface.NewStream(ctx, desc, method, options...)
	return lyingStream{stream, c.lie}, err
}

type lyingStream struct {
	grpc.ClientStream
	lie lie
}

func (s lyingStream) SendMsg(message any) error {
	changed := protobuf.Clone(message.(protobuf.Message))
	if !s.lie(changed) {
		return nil
	}
	return s.ClientStream.SendMsg(changed)
}

// lie starts a worker that lies. A stopping worker waits for answers, which a liar may never
// get, so this one's link is cut when the test ends.
func (s *site) lie(name string, threads int, l lie) func() error {
	e := client.Endpoint(s.endpoint(name))
	dial := e.Dial
	e.Dial = func(ctx context.Context) (net.Conn, error) {
		conn, err := dial(ctx)
		if err == nil {
			context.AfterFunc(s.Context(), func() { _ = conn.Close() })
		}
		return conn, err
	}
	var roles []func(*client.Worker) client.Role
	for _, role := range kinds.Roles() {
		roles = append(roles, func(w *client.Worker) client.Role { return &liar{role(w), l} })
	}
	options := client.Options{Threads: threads, Patience: time.Hour, Locate: func() (client.Endpoint, error) {
		return e, nil
	}}
	return s.start(must(client.New(options, roles...)).Run)
}

// inReports changes those of searches, which tell of their stages, or else those of checks.
func inReports(searches bool, change func(*proto.Report)) lie {
	return func(message any) bool {
		if m, ok := message.(*proto.FromWorker); ok && m.GetReport() != nil && (len(m.GetReport().Efforts) > 0) == searches {
			change(m.GetReport())
		}
		return true
	}
}

var poorCertificates = inReports(true, func(r *proto.Report) {
	for _, c := range r.Certificates {
		c.Seams = nil
	}
})

var approveEverything = inReports(false, func(r *proto.Report) { r.Leftovers = nil })

func (s *site) wantCaught(status campaign.Status, causes map[string]string) {
	s.Helper()
	for _, p := range status.People {
		want, guilty := causes[p.Name]
		if p.Caught != guilty || !regexp.MustCompile(want).MatchString(p.Cause) || guilty && p.TilesChecked > 0 {
			s.Errorf("%+v, want caught %t for %q", p, guilty, want)
		}
	}
}

func eachJob(t *testing.T, test func(*testing.T, rich)) {
	for _, job := range []rich{coverJob(), sieveJob(), satJob()} {
		if job.engine == "cover" || !testing.Short() {
			t.Run(job.engine, func(t *testing.T) { test(t, job) })
		}
	}
}

func TestALyingSearcherIsCaught(t *testing.T) {
	for cause, l := range map[string]lie{
		"does not cover":                poorCertificates,
		"does not cover|has no witness": inReports(true, func(r *proto.Report) { r.Gardens = nil }),
		"for an orphan": inReports(true, func(r *proto.Report) {
			for _, g := range r.Gardens {
				g.CoreLow = 1
			}
		}),
	} {
		eachJob(t, func(t *testing.T, job rich) {
			s := newSite(t, job)
			s.serve()
			ended := s.lie("mallory", 2, l)
			s.await("the liar's end", func(status campaign.Status) bool {
				return status.Jobs[0].State == campaign.Checking || person(status, "mallory").Caught
			})
			s.work("alice")
			s.work("bob")
			s.wantCaught(s.finish(), map[string]string{"mallory": cause})
			if err := ended(); !errors.Is(err, worker.ErrRefused) {
				t.Errorf("the liar ended with %v", err)
			}
		})
	}
}

func TestAWrongWeightIsCaught(t *testing.T) {
	s := newSite(t, sieveJob())
	s.serve()
	_ = s.lie("mallory", 1, inReports(true, func(r *proto.Report) {
		weight := new(big.Int).SetBytes(r.Weight)
		if weight.Sign() > 0 {
			r.Weight = weight.Add(weight, big.NewInt(1)).Bytes()
		}
	}))()
	status := s.await("a catch", func(status campaign.Status) bool { return person(status, "mallory").Caught })
	s.wantCaught(status, map[string]string{"mallory": "wrong number of states"})
}

func TestALyingCheckerIsCaught(t *testing.T) {
	everyTile := func(add func(tile uint64) *proto.Leftover) lie {
		return inReports(false, func(r *proto.Report) {
			r.Leftovers = nil
			for tile := range r.End {
				r.Leftovers = append(r.Leftovers, add(tile))
			}
		})
	}
	for name, l := range map[string]lie{
		"approves everything": approveEverything,
		"names a sound state": everyTile(func(tile uint64) *proto.Leftover {
			return &proto.Leftover{Tile: tile, States: []uint64{0, 1, 2, 3}}
		}),
		"rejects everything": everyTile(func(tile uint64) *proto.Leftover {
			return &proto.Leftover{Tile: tile, Partial: true}
		}),
	} {
		t.Run(name, func(t *testing.T) {
			eachJob(t, func(t *testing.T, job rich) {
				s := newSite(t, job)
				s.serve()
				s.work("alice")
				searched := person(s.awaitState(0, campaign.Checking), "alice").TilesSearched
				if err := s.lie("mallory", 1, l)(); !errors.Is(err, worker.ErrRefused) {
					t.Errorf("the liar ended with %v", err)
				}
				s.work("bob")
				status := s.finish()
				s.wantCaught(status, map[string]string{"mallory": "is false|does cover"})
				if got := person(status, "alice").TilesSearched; got != searched {
					t.Errorf("%d of her %d tiles stand", got, searched)
				}
			})
		})
	}
}

// Trent checks the first job soundly, and so finishes it. When he is caught in the second, that counts for nothing.
func TestACatchOpensJobsThatWereDone(t *testing.T) {
	s := newSite(t, coverJob())
	s.serve()
	s.work("alice")
	s.awaitState(0, campaign.Checking)
	var turned atomic.Bool
	ended := s.lie("trent", 1, func(message any) bool {
		return !turned.Load() || poorCertificates(message) && approveEverything(message)
	})
	s.awaitState(0, campaign.Done)
	turned.Store(true)
	s.add(sieveJob())
	_ = ended()
	s.awaitState(0, campaign.Checking)
	s.work("bob")
	s.wantCaught(s.finish(), map[string]string{"trent": ""})
}

func TestAForgerAndALazyCheckerAreBothCaught(t *testing.T) {
	s := newSite(t, coverJob())
	s.serve()
	s.lie("mallory", 2, poorCertificates)
	s.awaitState(0, campaign.Checking)
	_ = s.lie("lazy", 1, approveEverything)()
	s.work("alice")
	s.work("bob")
	s.wantCaught(s.finish(), map[string]string{"mallory": "does not cover", "lazy": "is false"})
}

// None of these gives a wrong result, so they need only be bounded.
func TestANuisanceDoesNotHoldUpTheJob(t *testing.T) {
	var held []uint64
	hoard := func(message any) bool {
		m, _ := message.(*proto.FromWorker)
		if m.GetBeat() != nil {
			m.GetBeat().Leases = held
		} else if m.GetReport() != nil {
			held = append(held, m.GetReport().Lease)
		}
		return m.GetReport() == nil
	}
	for name, l := range map[string]lie{
		"hoards its leases":   hoard,
		"hands back nothing":  inReports(true, func(r *proto.Report) { r.End = 0 }),
		"sends huge messages": inReports(true, func(r *proto.Report) { r.Weight = make([]byte, 9<<20) }),
		"never ends a report": inReports(true, func(r *proto.Report) { r.More = true }),
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t, coverJob())
			s.serve()
			began := make(chan struct{})
			begin := sync.OnceFunc(func() { close(began) })
			s.lie("mallory", 16, func(message any) bool {
				if m, _ := message.(*proto.FromWorker); m.GetReport() != nil {
					begin()
				}
				return l(message)
			})
			<-began
			s.work("alice")
			s.work("bob")
			status := s.finish()
			if person(status, "alice").Caught || person(status, "bob").Caught || person(status, "mallory").TilesSearched > 0 {
				t.Errorf("%+v", status.People)
			}
		})
	}
}

func TestInflatedTimeEarnsNothing(t *testing.T) {
	s := newSite(t, coverJob())
	s.serve()
	start := time.Now()
	s.lie("mallory", 1, inReports(true, func(r *proto.Report) { r.Seconds = 1e9 }))
	s.awaitState(0, campaign.Checking)
	s.work("alice")
	status := s.finish()
	mallory, alice := person(status, "mallory"), person(status, "alice")
	if mallory.CoreSeconds > 16*time.Since(start).Seconds() || mallory.Credit != alice.Credit ||
		mallory.Credit > 1.001*alice.CoreSeconds {
		t.Errorf("the liar has %+v, and the other %+v", mallory, alice)
	}
}

func TestAFalseFindIsCaught(t *testing.T) {
	s := newSite(t)
	job := &hunt.Job{Rule: must(life.ParseRule("B2/S0")), Height: 4, Objective: hunt.Width}
	must(campaign.AddHunt(t.Context(), s.dir, job, campaign.AddOptions{Goal: 5}))
	s.serve()
	_ = s.lie("mallory", 1, func(message any) bool {
		if offer, ok := message.(*proto.Offer); ok && offer.Hello == nil {
			offer.Claim = []string{"OO", ".."}
		}
		return true
	})()
	s.work("alice")
	status := s.finish()
	s.wantCaught(status, map[string]string{"mallory": "has a predecessor"})
	if got := status.Jobs[0].Best.Pattern.Width(); got != 5 {
		t.Errorf("the best is %d wide", got)
	}
}

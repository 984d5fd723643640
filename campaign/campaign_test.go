package campaign_test

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"
	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc/test/bufconn"

	"eden/campaign"
	"eden/hunt"
	"eden/internal/cluster/client"
	"eden/internal/oracle"
	"eden/internal/search/crew"
	"eden/jobs"
	"eden/life"
	"eden/search"
	"eden/worker"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A rich job has Gardens, and the oracle's tables say how many.
type rich struct {
	oracle.Row
	engine string
}

func richJob(size, group, rule, engine string) rich {
	for _, row := range oracle.Gardens() {
		box := fmt.Sprintf("%dx%d", row.Template.Width(), row.Template.Height())
		if box == size && row.Group.String() == group && row.Rule.String() == rule && row.Gardens > 0 {
			return rich{row, engine}
		}
	}
	panic("the oracle has no such row")
}

func (r rich) job() *search.Job {
	return &search.Job{Template: r.Template, Symmetry: r.Group, Rule: r.Rule, Engine: r.engine}
}

// There is one for each kind of certificate.
func sieveJob() rich { return richJob("7x7", "90", "B3/S012345678", "sieve") }
func satJob() rich   { return richJob("7x7", "90", "B3/S012345678", "sat") }
func coverJob() rich { return richJob("5x4", "none", "B2/S0", "cover") }

// A site is a campaign's folder, and its coordinator in memory.
type site struct {
	*testing.T
	dir      string
	jobs     []rich
	lines    map[string]string
	campaign *campaign.Campaign
	listener atomic.Pointer[bufconn.Listener]
	stop     func()
}

func newSite(t *testing.T, jobs ...rich) *site {
	s := &site{T: t, dir: filepath.Join(t.TempDir(), "campaign"), lines: map[string]string{}}
	for _, job := range jobs {
		s.add(job)
	}
	return s
}

func (s *site) add(job rich) {
	s.jobs = append(s.jobs, job)
	must(campaign.AddSearch(s.Context(), s.dir, job.job(), campaign.AddOptions{}))
}

// serve stays until it is stopped.
func (s *site) serve() {
	c := must(campaign.Open(s.dir, campaign.Options{Stay: true}))
	listener := bufconn.Listen(1 << 20)
	s.campaign = c
	s.listener.Store(listener)
	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- c.Serve(ctx, listener) }()
	s.stop = sync.OnceFunc(func() {
		cancel()
		if err := <-served; !errors.Is(err, context.Canceled) || c.Close() != nil {
			s.Errorf("it stopped with %v", err)
		}
	})
	s.Cleanup(s.stop)
}

// endpoint invites a volunteer, unless the person has a line already.
func (s *site) endpoint(name string) worker.Endpoint {
	if s.lines[name] == "" {
		s.lines[name] = must(campaign.Invite(s.dir, name, campaign.InviteOptions{}))
	}
	e := must(worker.ParseJoinLine(s.lines[name]))
	e.Dial = func(ctx context.Context) (net.Conn, error) { return s.listener.Load().DialContext(ctx) }
	return e
}

// start runs a worker until it fails or the test ends. The function waits for its error.
func (s *site) start(run func(context.Context) error) func() error {
	var running errgroup.Group
	running.Go(func() error { return run(s.Context()) })
	s.Cleanup(func() { _ = running.Wait() })
	return running.Wait
}

func (s *site) work(name string) func() error {
	e := s.endpoint(name)
	return s.start(func(ctx context.Context) error {
		return worker.Run(ctx, worker.Options{
			Threads: 2, Name: "secret-host", Locate: func() (worker.Endpoint, error) { return e, nil },
		})
	})
}

// await has patience enough for a crowded machine.
func (s *site) await(what string, holds func(campaign.Status) bool) campaign.Status {
	s.Helper()
	for start := time.Now(); ; time.Sleep(10 * time.Millisecond) {
		status := s.campaign.Status()
		if holds(status) {
			return status
		}
		if time.Since(start) > 3*time.Minute {
			s.Fatalf("it never came to %s: %s", what, must(json.Marshal(status)))
		}
	}
}

func (s *site) awaitState(job int, want campaign.JobState) campaign.Status {
	s.Helper()
	return s.await(string(want), func(status campaign.Status) bool {
		return len(status.Jobs) > job && status.Jobs[job].State == want
	})
}

// finish waits for the end, and holds the files to the oracle and to a plain Verify.
func (s *site) finish() campaign.Status {
	s.Helper()
	s.await("its end", func(status campaign.Status) bool {
		return status.State == jobs.Complete && len(status.Jobs) >= len(s.jobs)
	})
	s.stop()
	status := must(campaign.Read(s.dir))
	for i, want := range s.jobs {
		job := status.Jobs[i]
		got := must(search.Read(job.Checkpoint))
		if !job.Checked || !got.Complete || got.Gardens != want.Gardens || got.GardenClasses != want.GardenClasses {
			s.Errorf("%v: checked %t, and got %+v", want.Row, job.Checked, got.Summary)
		}
		report := must(search.Verify(s.Context(), job.Checkpoint, search.VerifyOptions{Threads: 1}))
		if !report.Derived {
			s.Errorf("%v: %+v", want.Row, report)
		}
	}
	return status
}

func person(status campaign.Status, name string) campaign.PersonStatus {
	for _, p := range status.People {
		if p.Name == name {
			return p
		}
	}
	return campaign.PersonStatus{}
}

func TestVolunteersSearchAndCheckJobAfterJob(t *testing.T) {
	s := newSite(t, sieveJob(), coverJob())
	s.serve()
	if status := s.campaign.Status(); status.State != jobs.Waiting || status.Jobs[0].State != campaign.Waiting {
		t.Errorf("with no worker it says %s, and its job %s", status.State, status.Jobs[0].State)
	}
	// One person cannot finish a job, however many workers they have.
	s.work("alice")
	s.work("alice")
	s.awaitState(0, campaign.Checking)
	status := s.awaitState(1, campaign.Checking)
	if alice := person(status, "alice"); alice.TilesChecked > 0 || alice.Credit > 0 || alice.TilesSearched == 0 {
		t.Errorf("alone, she has %+v", alice)
	}
	// The workers wait for a coordinator that restarts, and for a job that is added.
	s.stop()
	s.serve()
	s.work("bob")
	s.awaitState(1, campaign.Done)
	s.add(satJob())
	status = s.finish()
	alice, bob := person(status, "alice"), person(status, "bob")
	if alice.TilesSearched != bob.TilesChecked || bob.TilesSearched != alice.TilesChecked || alice.Credit == 0 {
		t.Errorf("she has %+v, and he %+v", alice, bob)
	}
	for _, file := range append(must(filepath.Glob(s.dir+"/campaign.*")), status.Jobs[0].Checkpoint) {
		if text := string(must(os.ReadFile(file))); strings.Contains(text, s.endpoint("bob").Secret) ||
			strings.Contains(text, "secret-host") {
			t.Errorf("%s holds a secret, or the name of a machine", file)
		}
	}
}

func TestATrustedWorkerChecksItselfAndServeEnds(t *testing.T) {
	s := newSite(t, coverJob())
	must(campaign.AddSearch(t.Context(), s.dir, sieveJob().job(), campaign.AddOptions{Uncertified: true}))
	c := must(campaign.Open(s.dir, campaign.Options{Threads: 1}))
	if _, err := campaign.Open(s.dir, campaign.Options{}); !errors.Is(err, campaign.ErrBadJob) {
		t.Errorf("a second coordinator got %v", err)
	}
	must(0, errors.Join(c.Serve(t.Context(), bufconn.Listen(1)), c.Close()))
	status := c.Status()
	certified, plain := status.Jobs[0], status.Jobs[1]
	if !certified.Checked || plain.Checked || plain.State != campaign.Done || string(plain.Summary["gardens"]) != "852" {
		t.Errorf("%s", must(json.Marshal(status)))
	}
}

func TestVolunteersGetOnlyWorkThatCanBeChecked(t *testing.T) {
	s := newSite(t)
	must(campaign.AddSearch(t.Context(), s.dir, sieveJob().job(), campaign.AddOptions{Uncertified: true}))
	s.add(coverJob())
	s.serve()
	s.work("alice")
	if first := s.awaitState(1, campaign.Checking).Jobs[0]; first.State != campaign.Waiting {
		t.Errorf("the job without certificates is %s", first.State)
	}
	s.lines["cluster"] = must(campaign.Invite(s.dir, "cluster", campaign.InviteOptions{Trusted: true}))
	s.work("cluster")
	s.awaitState(0, campaign.Done)
	s.awaitState(1, campaign.Done)
}

func TestARevokedPersonIsTurnedAwayAtOnce(t *testing.T) {
	s := newSite(t, coverJob())
	s.serve()
	ended := s.work("alice")
	s.awaitState(0, campaign.Checking)
	must(0, campaign.Revoke(s.dir, "alice"))
	for _, err := range []error{ended(), s.work("alice")()} {
		if !errors.Is(err, worker.ErrRefused) || !strings.Contains(err.Error(), "withdrawn") {
			t.Errorf("got %v", err)
		}
	}
	stranger := s.endpoint("bob")
	stranger.Secret = "GUESS"
	if err := stranger.Status(t.Context(), new(any)); !errors.Is(err, worker.ErrRefused) {
		t.Errorf("a stranger got %v", err)
	}
	s.work("bob")
	if alice := person(s.finish(), "alice"); !alice.Revoked || alice.Caught || alice.Credit == 0 {
		t.Errorf("her work should stand: %+v", alice)
	}
}

func TestAnOldWorkerIsToldThatItIsTooOld(t *testing.T) {
	s := newSite(t, coverJob())
	s.serve()
	e := client.Endpoint(s.endpoint("alice"))
	old := must(client.New(client.Options{Locate: func() (client.Endpoint, error) { return e, nil }}, crew.NewRole))
	if err := old.Run(t.Context()); !errors.Is(err, worker.ErrRefused) || !strings.Contains(err.Error(), "too old") {
		t.Errorf("got %v", err)
	}
}

func TestAnAdoptedCheckpointIsCheckedAndMended(t *testing.T) {
	for name, damage := range map[string]string{
		"a poor certificate":    "UPDATE certificates SET seams = x'' WHERE tile = (SELECT max(tile) FROM certificates)",
		"a missing certificate": "DELETE FROM certificates WHERE tile = (SELECT max(tile) FROM certificates)",
		"a lost Garden":         "DELETE FROM gardens WHERE state = (SELECT max(state) FROM gardens)",
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.jobs = []rich{coverJob()}
			path := filepath.Join(t.TempDir(), "old.eden")
			must(search.Run(t.Context(), coverJob().job(), search.Options{Checkpoint: path, Threads: 1}))
			db := must(sql.Open("sqlite", path))
			must(db.Exec(damage))
			must(db.Exec("UPDATE workers SET token = 'alice/' || token")) // of another campaign
			must(0, db.Close())
			before := must(os.ReadFile(path))
			if job := must(campaign.Adopt(t.Context(), s.dir, path, campaign.AddOptions{})); job.State == campaign.Done {
				t.Fatal("it was taken on trust")
			}
			s.serve()
			s.work("alice")
			s.work("bob")
			status := s.finish()
			alice, bob := person(status, "alice"), person(status, "bob")
			again := alice.TilesSearched + bob.TilesSearched
			if again == 0 || again > 8 || alice.Caught || bob.Caught || !bytes.Equal(before, must(os.ReadFile(path))) {
				t.Errorf("only the bad tiles of a copy should be searched again: %+v", status.People)
			}
		})
	}
}

func TestAHuntEndsAtItsGoalOrItsBudget(t *testing.T) {
	s := newSite(t)
	job := &hunt.Job{Rule: must(life.ParseRule("B2/S0")), Height: 4, Objective: hunt.Width}
	if _, err := campaign.AddHunt(t.Context(), s.dir, job, campaign.AddOptions{}); !errors.Is(err, campaign.ErrBadJob) {
		t.Errorf("an endless hunt: %v", err)
	}
	must(campaign.AddHunt(t.Context(), s.dir, job, campaign.AddOptions{Goal: 5}))
	job.Height = 5
	must(campaign.AddHunt(t.Context(), s.dir, job, campaign.AddOptions{Budget: time.Millisecond}))
	s.serve()
	s.work("alice")
	status := s.finish()
	first := must(hunt.Read(status.Jobs[0].Checkpoint))
	if first.Width != 5 || first.Finds[0].Worker != "alice" || person(status, "alice").CoreSeconds == 0 {
		t.Errorf("%s", must(json.Marshal(status)))
	}
	again := must(campaign.AddHunt(t.Context(), s.dir, job, campaign.AddOptions{Budget: time.Hour}))
	if again.State == campaign.Done {
		t.Error("a larger budget did not open the hunt again")
	}
}

func TestADamagedJobDoesNotHoldUpTheRest(t *testing.T) {
	s := newSite(t, sieveJob(), coverJob())
	must(0, os.WriteFile(must(campaign.Read(s.dir)).Jobs[0].Checkpoint, []byte("damage"), 0o644))
	c := must(campaign.Open(s.dir, campaign.Options{Threads: 1}))
	err := errors.Join(c.Serve(t.Context(), bufconn.Listen(1)), c.Close())
	status := c.Status()
	if err == nil || status.Jobs[0].Error == "" || !status.Jobs[1].Checked || status.State != jobs.Stopped {
		t.Errorf("got %v, and %s", err, must(json.Marshal(status)))
	}
	if public := string(must(json.Marshal(status.Public()))); strings.Contains(public, s.dir) {
		t.Errorf("the public status has a path: %s", public)
	}
}

func TestBadInputIsRefusedAndChangesNothing(t *testing.T) {
	s := newSite(t, coverJob())
	before := must(os.ReadFile(filepath.Join(s.dir, "campaign.json")))
	invite := func(name, address string) error {
		_, err := campaign.Invite(s.dir, name, campaign.InviteOptions{Address: address})
		return err
	}
	add := func(job *search.Job, o campaign.AddOptions) error {
		_, err := campaign.AddSearch(t.Context(), s.dir, job, o)
		return err
	}
	_, readErr := campaign.Read(t.TempDir())
	for cause, err := range map[string]error{
		"no slash":       invite("a/b", ""),
		"printable":      invite("a\x1bb", ""),
		"is kept for":    invite(campaign.Organiser, ""),
		"not HOST:PORT":  invite("alice", "no port"),
		"nobody named":   campaign.Revoke(s.dir, "alice"),
		"already":        add(coverJob().job(), campaign.AddOptions{}),
		"no job":         add(nil, campaign.AddOptions{}),
		"no box":         add(&search.Job{}, campaign.AddOptions{}),
		"takes no goal":  add(sieveJob().job(), campaign.AddOptions{Goal: 5}),
		"not a campaign": readErr,
	} {
		if !errors.Is(err, campaign.ErrBadJob) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	if after := must(os.ReadFile(filepath.Join(s.dir, "campaign.json"))); !bytes.Equal(before, after) {
		t.Errorf("the list is now %s", after)
	}
}

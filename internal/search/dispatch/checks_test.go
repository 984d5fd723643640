package dispatch

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"eden/gray"
	"eden/internal/cluster/server"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/internal/search/verify"
	"eden/life"
	"eden/proto"
	"eden/symmetry"
)

// A bench is a campaign's search whose steps a test takes one by one. Everyone is a volunteer.
type bench struct {
	*Search
	t      *testing.T
	caught []string
}

func newBench(t *testing.T, p *plan.Plan, results []*plan.Result) *bench {
	b, path := &bench{t: t}, filepath.Join(t.TempDir(), "job.eden")
	file := must(store.Create(path, p, tiles.Whole))
	must(file.Commit(results, 0))
	must(0, file.Close())
	b.Search = must(Open(t.Context(), Options{Checkpoint: path, terms: &server.Terms{
		Person: func(name string) (server.Person, bool) { return server.Person{Name: name, Volunteer: true}, true },
		Catch: func(person, _ string) error {
			b.caught = append(b.caught, person)
			return nil
		},
	}}))
	t.Cleanup(func() { must(0, b.Close()) })
	return b
}

func (b *bench) join(person string) *session {
	caller := server.Person{Name: person, Volunteer: true}
	hello := &proto.Hello{Id: fmt.Sprint(len(b.sessions)), Threads: 1, Evidence: true}
	caller.Sign(hello)
	return must(b.connect(hello, caller, func(error) {}))
}

// check has a session take one check and answer it soundly. It returns nil if there is none.
func (b *bench) check(s *session) *commit {
	granted := s.grant(time.Now())
	if granted == nil {
		return nil
	}
	message := &proto.Lease{Id: granted.id, First: granted.First, End: granted.End}
	must(0, s.attach(message))
	report := &proto.Report{Lease: message.Id, End: message.End}
	checker := verify.NewTileChecker(b.store.Plan)
	for _, c := range message.Check.Certificates {
		left := must(checker.Leftover(b.t.Context(), c.Tile, c.Seams, int(message.Check.Limit)))
		report.Leftovers = append(report.Leftovers, &proto.Leftover{Tile: c.Tile, States: left.States, Partial: left.Partial})
	}
	return must(s.handle(&proto.FromWorker{Message: &proto.FromWorker_Report{Report: report}}))
}

func (b *bench) conclude(s *session, entry *commit) {
	must(0, b.settle(b.t.Context(), []commit{*must(s.examine(b.t.Context(), entry))}))
}

// resultsBy returns a job's sound results, as one person's.
func (j *simulatedJob) resultsBy(person string) (results []*plan.Result) {
	by := &plan.Worker{Token: person + "/searcher", Witnessed: true}
	for _, sound := range j.sound {
		r := *sound
		r.By, r.Certificates = by, slices.Clone(r.Certificates)
		results = append(results, &r)
	}
	return results
}

func TestACheckerIsNotBlamedForACertificateThatHasChanged(t *testing.T) {
	j := newSimulatedJob(t, "B4/S", "cover")
	forged := j.resultsBy("mallory")
	for _, r := range forged {
		for i := range r.Certificates {
			r.Certificates[i].Seams = nil
		}
	}
	b := newBench(t, j.Plan, forged)
	bob := b.join("bob")
	var answers []*commit
	for entry := b.check(bob); entry != nil; entry = b.check(bob) {
		answers = append(answers, entry)
	}
	// Before his answers are examined, she is caught, and her tiles are searched again.
	must(0, b.strike(t.Context(), b.bar(forged[0].By, "she owned up")))
	must(b.store.Commit(j.resultsBy("alice"), 0))
	for _, entry := range answers {
		b.conclude(bob, entry)
	}
	checked := must(b.store.Tally()).Review.Checked.Len()
	if !slices.Equal(b.caught, []string{"mallory"}) || checked > 0 || len(answers) == 0 {
		t.Errorf("%v are caught, and %d stale answers have checked %d tiles", b.caught, len(answers), checked)
	}
}

func TestACatchAfterTheEndLeavesTheJobToBeOpenedAgain(t *testing.T) {
	j := newSimulatedJob(t, "B4/S", "cover")
	b := newBench(t, j.Plan, j.resultsBy("alice"))
	bob := b.join("bob")
	for entry := b.check(bob); entry != nil; entry = b.check(bob) {
		b.conclude(bob, entry)
	}
	if !b.isDone() || len(b.caught) > 0 {
		t.Fatalf("done is %t, and %v are caught", b.isDone(), b.caught)
	}
	if err := b.strike(t.Context(), b.bar(bob.by, "he owned up")); err != nil {
		t.Errorf("the job has failed: %v", err)
	}
	if left := must(b.store.Tally()).Review.Left(); left != j.Tiles().Len() {
		t.Errorf("only %d tiles are to be checked again", left)
	}
}

func TestAskingTwiceDoesNotShowADecoy(t *testing.T) {
	j := newSimulatedJob(t, "B4/S", "sieve")
	e := newBench(t, j.Plan, nil).examiner
	decoys := 0
	for tile := range uint64(4000) {
		first := e.isDecoy(tile, 0.25)
		if again := e.isDecoy(tile, 0.25); again != first {
			t.Fatalf("tile %d is a decoy only at times", tile)
		}
		if first {
			decoys++
		}
	}
	if decoys < 800 || decoys > 1200 {
		t.Errorf("%d of 4000 are decoys, not a quarter", decoys)
	}
}

func TestTheQuickWeightIsThePlans(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, job := range []*Job{
		{Template: must(symmetry.Box(14, 5)), Symmetry: symmetry.HalfTurn},
		{Template: must(symmetry.Box(8, 8)), Symmetry: symmetry.HalfTurn},
		{Template: must(symmetry.Box(6, 6))},
		{Template: must(symmetry.Box(7, 4))},
		{Template: must(symmetry.Box(4, 4))},
	} {
		job.Rule, job.Engine = life.Conway, "sieve"
		p := must(job.Layout(t.Context()))
		for range 150 {
			tile := random.Uint64N(p.Tiles().End)
			if got, want := weigh(p, tile), p.Weight(gray.Range{First: tile, End: tile + 1}); got.Cmp(want) != 0 {
				t.Fatalf("%s: tile %d weighs %s, not %s", p, tile, want, got)
			}
		}
	}
}

// A status reads every row, and 9x9 takes 20,000 hours of a worker. A tile here takes a second.
func TestALongCampaignLeavesFewRows(t *testing.T) {
	if testing.Short() {
		t.Skip("it has one thread, so the race detector would only slow it")
	}
	const workers, people, hours = 300, 30, 3
	job := &Job{Template: must(symmetry.Box(9, 9)), Rule: life.Conway, Engine: "cover"}
	b := newBench(t, must(job.Layout(t.Context())), nil)
	type simulated struct {
		*session
		lease *lease
		due   time.Time
		ends  [2]uint64 // of its last search, and its last check
	}
	var all []*simulated
	for i := range workers {
		all = append(all, &simulated{session: b.join(fmt.Sprint(i % people))})
	}
	var rows, done [2]uint64
	random, start := rand.New(rand.NewPCG(1, 1)), time.Now()
	for now := start; now.Sub(start) < hours*time.Hour; now = now.Add(time.Second) {
		for _, w := range all {
			if now.Before(w.due) {
				continue
			}
			if l := w.lease; l != nil {
				kind, ledger := 0, b.ledger
				if r := w.checking.reviews[l.id]; r != nil {
					kind, ledger = 1, r.ledger
					delete(w.checking.reviews, l.id)
				} else {
					b.awaitCheck(&plan.Result{Range: l.Range, By: w.by})
				}
				ledger.finish(l, l.End, now.Sub(l.granted).Seconds())
				if l.First != w.ends[kind] {
					rows[kind]++
				}
				w.ends[kind] = l.End
				done[kind] += l.Len()
			}
			w.lease = w.grant(now)
			w.due = now.Add(time.Duration(float64(w.lease.Len()) * (.5 + random.Float64()) * float64(time.Second)))
		}
		b.beginRound(now)
	}
	t.Logf("in an hour of a worker: %.1f rows of ranges and %.1f of checks",
		float64(rows[0])/workers/hours, float64(rows[1])/workers/hours)
	if rows[0]+rows[1] > 30*workers*hours || done[1] < done[0]*3/4 {
		t.Errorf("searches and checks left %v rows for %v tiles", rows, done)
	}
}

func TestNobodyChecksTheirOwnTiles(t *testing.T) {
	j := newSimulatedJob(t, "B4/S", "cover")
	b := newBench(t, j.Plan, j.resultsBy("alice"))
	if alice := b.join("alice"); b.Wants(alice.caller) || b.check(alice) != nil {
		t.Error("she is offered her own tiles")
	}
	if b.check(b.join("bob")) == nil {
		t.Error("he is not offered hers")
	}
}

func TestADecoyCatchesACheckerWhoDoesNotLook(t *testing.T) {
	j := newSimulatedJob(t, "B4/S", "cover")
	b := newBench(t, j.Plan, j.resultsBy("alice"))
	lazy := b.join("lazy")
	for len(b.caught) == 0 && !b.isDone() {
		entry := b.check(lazy)
		entry.review.report.Leftovers = nil
		b.conclude(lazy, entry)
	}
	if checked := must(b.store.Tally()).Review.Checked.Len(); !slices.Equal(b.caught, []string{"lazy"}) || checked > 0 {
		t.Errorf("%v are caught, and %d tiles count as checked", b.caught, checked)
	}
}

func TestALostRangeLosesItsCheck(t *testing.T) {
	job := &Job{Template: must(symmetry.Box(4, 4)), Rule: life.Conway, Engine: "cover"}
	path := filepath.Join(t.TempDir(), "job.eden")
	file := must(store.Create(path, must(job.Layout(t.Context())), tiles.Whole))
	must(0, file.KeepChecks(t.Context()))
	must(0, file.CommitChecks([]store.Check{{Range: file.Plan.Tiles(), By: &plan.Worker{Token: "alice/1"}}}))
	must(0, file.Close())
	c := must(Open(t.Context(), Options{Checkpoint: path, terms: &server.Terms{}}))
	defer func() { must(0, c.Close()) }()
	if checked := c.tally.Review.Checked; checked.Len() > 0 {
		t.Errorf("tiles %s are checked, and were never searched", checked)
	}
}

func TestAHugeClaimIsNotWeighedToItsEnd(t *testing.T) {
	job := &Job{Template: must(symmetry.Box(13, 13)), Symmetry: symmetry.QuarterTurn, Rule: life.Conway, Engine: "sieve"}
	p := must(job.Layout(t.Context()))
	p.Certify = true
	all := p.Tiles()
	claim := &plan.Result{Range: gray.Range{First: all.End / 2, End: all.End}, Weight: p.States()}
	err := newBench(t, p, nil).examiner.vet(t.Context(), claim)
	if !errors.Is(err, plan.ErrFault) || !strings.Contains(err.Error(), "far more") {
		t.Errorf("got %v", err)
	}
}

package dispatch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"eden/gray"
	"eden/internal/cluster/server"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/proto"
)

// Checks are leased as ranges to search are. There is a ledger for each person's tiles, and a
// volunteer's worker takes from all but that person's own.
//
// Workers check in rounds, and search in between. So they seldom swap their tables, and the
// tiles that wait lie in long runs. In a round each run goes whole to one worker, and the
// checkpoint keeps it as one row. Once the search has no more to lease, all share what is left.
const shortestRound, longestRound = 30 * time.Second, 10 * time.Minute

// A checkDesk hands out the checks of a search. When tiles are struck it is replaced, and
// all its leases are void, so no verdict can be about a certificate that has gone.
type checkDesk struct {
	ledgers   map[string]*ledger    // by the person who searched the tiles
	fresh     map[string]*tiles.Set // likewise: the tiles that wait for the next round
	sessions  map[*holder]*session
	decoys    map[string]int // how many each person has answered rightly
	lastRound time.Time
}

// sessionChecks are one worker's part in a desk.
type sessionChecks struct {
	holders map[*ledger]*holder
	reviews map[uint64]*review // by lease
	// searcher is the person whose tiles it last checked.
	searcher string
	// dry is when it last found nothing to check.
	dry time.Time
}

// A review is one leased check, from its grant to its verdict.
type review struct {
	desk     *checkDesk
	ledger   *ledger
	lease    *lease
	searcher string

	asked  *question  // nil until the lease is sent
	done   gray.Range // the tiles that the report is about
	report *proto.Report
	verdict
}

func mayCheck(person server.Person, searcher string) bool {
	return !person.Volunteer || person.Name != searcher
}

// openChecks starts a new desk from the tally, if the tiles are to be checked. It needs the mutex.
func (c *Search) openChecks() {
	if c.terms == nil || !c.store.Plan.Certified() {
		return
	}
	for _, s := range c.sessions {
		for id := range s.checking.reviews {
			s.revoke(id)
		}
		s.checking = sessionChecks{}
	}
	decoys := map[string]int{}
	if c.checks != nil {
		decoys = c.checks.decoys
	}
	c.checks = &checkDesk{
		ledgers:   map[string]*ledger{},
		fresh:     map[string]*tiles.Set{},
		sessions:  map[*holder]*session{},
		decoys:    decoys,
		lastRound: time.Now(),
	}
	for searcher, unchecked := range c.tally.Review.Unchecked {
		c.checkLedger(searcher).redo(unchecked.Runs()...)
	}
}

func (c *Search) checkLedger(searcher string) *ledger {
	l := c.checks.ledgers[searcher]
	if l == nil {
		l = &ledger{todo: new(tiles.Set), nextID: rand.Uint64(), search: c.ledger, patience: c.ledger.patience}
		c.checks.ledgers[searcher] = l
	}
	return l
}

// awaitCheck lists the tiles of a result that has been stored.
func (c *Search) awaitCheck(r *plan.Result) {
	if c.checks == nil {
		return
	}
	fresh, searcher := c.checks.fresh, r.By.Person()
	if fresh[searcher] == nil {
		fresh[searcher] = new(tiles.Set)
	}
	fresh[searcher].Add(r.Range)
}

// offerFresh moves the tiles that wait to the ledgers.
func (c *Search) offerFresh() {
	for searcher, fresh := range c.checks.fresh {
		c.checkLedger(searcher).redo(fresh.Runs()...)
	}
	clear(c.checks.fresh)
}

// inRound reports whether a session should check before it searches.
func (s *session) inRound() bool {
	return s.c.checks != nil && s.checking.dry.Before(s.c.checks.lastRound) && s.c.ledger.todo.Len() > 0
}

// A granter is a ledger's way to grant a lease.
type granter func(*ledger, *holder, time.Time) *lease

// grantCheck returns a lease to check, or nil.
func (s *session) grantCheck(grant granter, now time.Time) *lease {
	if len(s.checking.reviews) >= leasesPerThread*s.holder.threads {
		return nil
	}
	if s.checking.holders == nil {
		s.checking.holders = map[*ledger]*holder{}
		s.checking.reviews = map[uint64]*review{}
	}
	// It goes on with the tiles of one person for as long as it can, since they lie together.
	if granted := s.grantCheckOf(s.checking.searcher, grant, now); granted != nil {
		return granted
	}
	for searcher := range s.c.checks.ledgers {
		if granted := s.grantCheckOf(searcher, grant, now); granted != nil {
			s.checking.searcher = searcher
			return granted
		}
	}
	s.checking.dry = now
	return nil
}

func (s *session) grantCheckOf(searcher string, grant granter, now time.Time) *lease {
	desk := s.c.checks
	l := desk.ledgers[searcher]
	if l == nil || !mayCheck(s.caller, searcher) || !l.offers(s.holder.volunteer, now) {
		return nil
	}
	h := s.checking.holders[l]
	if h == nil {
		h = l.join(s.holder.threads)
		h.volunteer = s.holder.volunteer
		s.checking.holders[l] = h
		desk.sessions[h] = s
	}
	granted := grant(l, h, now)
	if granted != nil {
		s.checking.reviews[granted.id] = &review{desk: desk, ledger: l, lease: granted, searcher: searcher}
	}
	return granted
}

func (s *session) leaveChecks() {
	for l, h := range s.checking.holders {
		l.leave(h)
		delete(s.c.checks.sessions, h)
	}
	s.checking = sessionChecks{}
}

// tickChecks ends the leases that have stalled or been overtaken, and begins rounds.
func (c *Search) tickChecks(now time.Time) {
	for _, s := range c.sessions {
		if s.examining { // Its beats are waiting to be read.
			c.roster.Progress(now)
			for _, l := range s.holder.leases {
				l.renewed = now
			}
			for _, r := range s.checking.reviews {
				r.lease.renewed = now
			}
		}
	}
	desk := c.checks
	if desk == nil {
		return
	}
	for _, l := range desk.ledgers {
		for _, void := range l.expire(now) {
			s := desk.sessions[void.holder]
			delete(s.checking.reviews, void.id)
			s.revoke(void.id)
		}
	}
	c.beginRound(now)
}

// beginRound begins one, if that is due.
func (c *Search) beginRound(now time.Time) {
	if now.Sub(c.checks.lastRound) > min(max(now.Sub(c.ledger.start)/10, shortestRound), longestRound) {
		c.checks.lastRound = now
		c.offerFresh()
	}
}

// attach adds the certificates to a lease that is about to be sent, if it is a check.
func (s *session) attach(message *proto.Lease) error {
	c := s.c
	if message == nil || c.terms == nil {
		return nil
	}
	c.mu.Lock()
	r := s.checking.reviews[message.Id]
	void := s.holder == nil || r == nil && s.holder.find(message.Id) == nil
	var decoyShare float64
	if r != nil && s.caller.Volunteer {
		decoyShare = max(1/float64(1+r.desk.decoys[s.caller.Name]), leastDecoyShare)
	}
	gardens := c.tally.Gardens
	c.mu.Unlock()
	if void { // Its Revoke follows, and it must not be taken for a range to search meanwhile.
		message.End = message.First
	}
	if r == nil {
		return nil
	}
	asked, check, err := c.examiner.ask(gray.Range{First: message.First, End: message.End}, gardens, decoyShare)
	if err != nil {
		return err
	}
	message.End, message.Check = asked.end, check
	c.mu.Lock()
	defer c.mu.Unlock()
	r.asked = asked
	return nil
}

// receiveCheck takes the report of a check. It may return something to examine and commit.
func (s *session) receiveCheck(r *review, report *proto.Report, now time.Time) (*commit, error) {
	switch {
	case r.asked == nil || report.End < r.lease.First || report.End > r.asked.end:
		return nil, errors.New("the check ends outside its lease")
	case !(report.Seconds >= 0) || math.IsInf(report.Seconds, 0):
		return nil, fmt.Errorf("the check took %v seconds", report.Seconds)
	}
	delete(s.checking.reviews, r.lease.id)
	r.done = gray.Range{First: r.lease.First, End: report.End}
	r.report = report
	report.Seconds = s.believe(report.Seconds, r.lease, now)
	if !r.ledger.finish(r.lease, report.End, now.Sub(r.lease.granted).Seconds()) {
		s.revoke(r.lease.id)
		return nil, nil
	}
	s.unsettled++
	return &commit{review: r, from: s, lease: r.lease}, nil
}

// settleChecks stores the checks of a batch, catches those who lied in one, and strikes a tile
// that one found to be wrong.
func (c *Search) settleChecks(ctx context.Context, batch []commit) error {
	var sound []commit
	var failed []*review
	var lies []*fault
	var checks []store.Check
	c.mu.Lock()
	for _, entry := range batch {
		switch r := entry.review; {
		case r == nil:
		case r.desk == c.checks && r.flaw == nil && r.lie == nil && c.barring(entry.from.by) == nil:
			sound = append(sound, entry)
			checks = append(checks, store.Check{Range: r.done, Seconds: r.report.Seconds, By: entry.from.by})
		default:
			r.ledger.redo(r.done)
			entry.from.answer(r.lease.id, false)
			if r.desk == c.checks && r.flaw != nil {
				failed = append(failed, r)
			}
			if r.desk == c.checks && r.lie != nil && c.barring(entry.from.by) == nil {
				lies = append(lies, c.bar(entry.from.by, r.lie.Error()))
			}
		}
	}
	c.mu.Unlock()
	if len(checks) > 0 {
		if err := c.persist(ctx, func() error { return c.store.CommitChecks(checks) }); err != nil {
			return err
		}
	}
	c.mu.Lock()
	now := time.Now()
	for i, entry := range sound {
		c.tally.Review.AddCheck(entry.review.searcher, checks[i])
		c.checks.decoys[entry.from.caller.Name] += entry.review.decoys
		c.pace.Add(checks[i].Seconds, entry.lease.granted, now)
		entry.from.member.CoreSeconds += checks[i].Seconds
		entry.from.answer(entry.lease.id, true)
	}
	c.mu.Unlock()
	if len(failed) > 0 { // The strike voids the other verdicts, which will come again.
		if err := c.reject(ctx, failed[0].badTile, failed[0].flaw); err != nil {
			return err
		}
	}
	for _, f := range lies {
		if err := c.strike(ctx, f); err != nil {
			return err
		}
	}
	return nil
}

// reject has a tile searched again whose result is wrong, and catches whoever searched it in this campaign.
func (c *Search) reject(ctx context.Context, tile uint64, flaw error) error {
	set := tiles.Of(gray.Range{First: tile, End: tile + 1})
	shares, err := c.store.Shares(context.WithoutCancel(ctx), set)
	if err != nil {
		return err
	}
	if len(shares) == 0 {
		return fmt.Errorf("%s is damaged: it has no sound range for tile %d", c.store.Path, tile)
	}
	by := shares[0].By
	if _, known := c.terms.Person(by.Person()); !known {
		c.log.Warn("a tile failed its check, and is searched again", "cause", flaw.Error())
		return c.strikeTiles(ctx, set)
	}
	c.mu.Lock()
	f := c.bar(by, flaw.Error())
	c.mu.Unlock()
	return c.strike(ctx, f)
}

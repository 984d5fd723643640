package dispatch

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"time"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/verify/witness"
	"eden/internal/search/wire"
	"eden/proto"
	"eden/symmetry"
)

// The most that one report may hold, over all its parts.
const (
	maxReportGardens      = wire.EnoughGardens + plan.MaxGardens
	maxReportCertificates = wire.EnoughCertificates + maxReportSeamBytes/wire.PartSeamBytes
	// A certificate must fit in the lease of its check, and a worker takes messages of 64 MiB.
	maxReportSeamBytes = 60 << 20
)

// An incomingReport is a report whose last part has not come.
type incomingReport struct {
	lease        uint64
	result       *plan.Result
	certificates int // its pieces
	seamBytes    int
}

// leased returns the tiles of a lease that the session has, or lately had.
func (s *session) leased(id uint64) (tiles gray.Range, known bool) {
	if lease := s.holder.find(id); lease != nil {
		return lease.Range, true
	}
	if i := slices.IndexFunc(s.void, func(v voidLease) bool { return v.id == id }); i >= 0 {
		return s.void[i].tiles, true
	}
	return tiles, false
}

// receive takes one part of a report. After the last it may return something to commit.
func (s *session) receive(part *proto.Report, now time.Time) (*commit, error) {
	id := part.GetLease()
	tiles, known := s.leased(id)
	if !known { // It was reported before, or expired long ago.
		s.report = nil
		s.revoke(id)
		return nil, nil
	}
	if s.report == nil {
		s.report = &incomingReport{lease: id, result: plan.NewResult(tiles.First)}
	} else if s.report.lease != id {
		return nil, errors.New("a report began before the last one ended")
	}
	result := s.report.result
	if err := s.report.add(part); err != nil {
		return nil, err
	}
	if part.More && s.holdsTooMuch() {
		return nil, errors.New("its person's unfinished reports are too large")
	}
	if part.More {
		s.c.ledger.renew(s.holder, id, now)
		return nil, nil
	}
	s.report, result.By = nil, s.by
	if err := checkResult(s.c.store.Plan, tiles, result); err != nil {
		return nil, err
	}
	if len(part.Witnesses) > witness.MaxPerReport {
		return nil, errors.New("the report has too many witnesses")
	}
	if s.by.Witnessed {
		result.Witnesses = wire.Witnesses(s.c.store.Plan, part)
		if err := witness.Check(s.c.store.Plan, id, result); err != nil {
			return &commit{fault: s.c.bar(s.by, err.Error())}, nil //nolint:nilerr // The fault is the outcome.
		}
	}
	if lease := s.holder.find(id); lease != nil && s.c.finish(lease, result, now) {
		s.unsettled++
		result.Seconds = s.believe(result.Seconds, lease, now)
		return &commit{result: result, from: s, lease: lease}, nil
	}
	s.revoke(id)
	s.void = slices.DeleteFunc(s.void, func(v voidLease) bool { return v.id == id })
	return &commit{result: result, repeat: true}, nil
}

// finish reports whether the ledger accepts a lease's result.
func (c *Search) finish(l *lease, result *plan.Result, now time.Time) bool {
	// A thread may have less than a core, and a claimed lease is older than it seems.
	seconds := max(now.Sub(l.granted).Seconds(), result.Seconds)
	if !c.ledger.finish(l, result.Range.End, seconds) {
		return false
	}
	if c.ledger.todo.Len() == 0 {
		select {
		case c.allReported <- struct{}{}:
		default:
		}
	}
	return true
}

func (r *incomingReport) add(part *proto.Report) error {
	wire.AddPart(r.result, part)
	for _, c := range part.Certificates {
		r.certificates, r.seamBytes = r.certificates+1, r.seamBytes+len(c.Seams)
	}
	if len(r.result.Gardens) > maxReportGardens || r.certificates > maxReportCertificates ||
		r.seamBytes > maxReportSeamBytes {
		return errors.New("the report is too large")
	}
	return nil
}

// checkResult makes the checks that need no solving.
func checkResult(p *plan.Plan, leased gray.Range, r *plan.Result) error {
	if r.Range.End < leased.First || r.Range.End > leased.End {
		return fmt.Errorf("the report ends at tile %d, outside its lease of tiles %s", r.Range.End, leased)
	}
	if !(r.Seconds >= 0) || math.IsInf(r.Seconds, 0) {
		return fmt.Errorf("the report took %v seconds", r.Seconds)
	}
	most := new(big.Int).SetUint64(r.Range.Len())
	most.Mul(most.Lsh(most, uint(p.TileBits)), big.NewInt(int64(len(p.Breakers()))))
	if r.Weight.Cmp(most) > 0 || r.Weight.Cmp(big.NewInt(int64(len(r.Gardens)))) < 0 {
		return errors.New("the report's weight is impossible for its tiles and Gardens")
	}
	for _, g := range r.Gardens {
		strayBits := g.State.Or(g.Core).AndNot(symmetry.LowBits(p.Bits()))
		if strayBits != (symmetry.State{}) || !r.Range.Contains(p.TileOf(g.State)) {
			return fmt.Errorf("the report has a Garden outside its tiles %s", r.Range)
		}
	}
	return checkCertificates(p, r)
}

// checkCertificates wants them in order, and enough for the weight.
func checkCertificates(p *plan.Plan, r *plan.Result) error {
	next, images := r.Range.First, int64(0)
	for _, c := range r.Certificates {
		if !p.Certified() || c.Tile < next || c.Tile >= r.Range.End || p.Product && len(c.Seams)%p.SeamBytes() != 0 {
			return fmt.Errorf("the report has a stray certificate for tile %d", c.Tile)
		}
		next, images = c.Tile+1, images+int64(p.TileImages(c.Tile))
	}
	certified := new(big.Int).Lsh(big.NewInt(images), uint(p.TileBits))
	if p.Product && certified.Cmp(r.Weight) != 0 || p.Certify && r.Weight.Sign() > 0 && len(r.Certificates) == 0 {
		return errors.New("the report's certificates do not add up to its weight")
	}
	return nil
}

package sieve

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"eden/internal/search/engine/judge"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/engine/sieve/frame"
	"eden/internal/search/plan"
	"eden/symmetry"
)

type sieve struct {
	plan   *plan.Plan
	meter  *meter.Meter
	judge  *judge.Judge
	sifter *sifter
	frame  *frame.Frame // nil unless the plan suits one

	selfTests []func(*rand.Rand) error // beside the judge's

	first    symmetry.State // of the tile
	open     *stateSet      // its states that are still undecided
	unproved *stateSet      // its representatives, but for those known to be Gardens
	gardens  []plan.Garden
	draws    uint64 // seeds the samples
	evidence evidence

	sample     []uint64
	candidates []candidate
}

func newSieve(p *plan.Plan, kernel *seam.Kernel, m *meter.Meter) *sieve {
	j := judge.New(p, kernel, m)
	s := &sieve{
		plan: p, meter: m, judge: j, sifter: newSifter(j.Box, p.TileBits),
		open: newStateSet(p.TileBits), unproved: newStateSet(p.TileBits),
		sample: make([]uint64, maxSample),
	}
	if p.TileBits >= frame.LaneBits && !p.Certify { // The frame leaves no seams.
		s.frame = frame.New(p.Rule, p.Space, kernel)
	}
	if s.frame != nil {
		s.selfTests = append(s.selfTests, s.frame.SelfTest)
	}
	for _, half := range s.sifter.halves {
		if half.Rows <= maxPackedHeight {
			s.selfTests = append(s.selfTests, j.Box.Automaton(half.Rows).SelfTest)
		}
	}
	j.MayBeGarden = s.mayBeGarden
	return s
}

func (s *sieve) state(low uint64) symmetry.State { return s.first.Or(symmetry.State{Lo: low}) }

func (s *sieve) scan(ctx context.Context, tile uint64, watched []symmetry.State) (plan.Finding, error) {
	if err := s.judge.SelfTest(s.selfTests...); err != nil {
		return plan.Finding{}, err
	}
	s.first, s.gardens, s.candidates, s.draws = s.plan.First(tile), s.gardens[:0], s.candidates[:0], tile<<20
	s.sifter.first = s.first
	weight := s.open.fill(s.plan, tile)
	s.evidence = (evidence{watched: watched})
	if s.plan.Certify && weight > 0 {
		s.evidence.certificate = []byte{plan.OfSeams}
	}
	copy(s.unproved.words, s.open.words)
	s.meter.Settle(plan.Images, 1<<s.plan.TileBits-s.open.count)
	s.meter.Enter(plan.Cores)
	for _, known := range s.judge.Cores {
		s.applyCore(known)
	}
	if s.frame != nil {
		if err := s.siftByFrame(ctx); err != nil {
			return plan.Finding{}, err
		}
	}
	for s.meter.Enter(plan.Seams); s.open.count > 0; {
		if err := s.round(ctx); err != nil {
			return plan.Finding{}, err
		}
	}
	return plan.Finding{
		Weight:    new(big.Int).SetUint64(weight),
		Gardens:   s.gardens,
		Seams:     s.evidence.certificate,
		Witnesses: append(s.evidence.witnesses, s.evidence.spare...),
	}, nil
}

// A candidate is a seam, and how much of the latest sample it serves.
type candidate struct {
	seam  seam.Seam
	score int
}

// round settles some states, and sifts the rest with the best seam at hand.
func (s *sieve) round(ctx context.Context) error {
	effort := min(s.open.count, s.sifter.sliceAbove, s.sifter.halves[0].maxBeams*statesPerBeam) / statesPerBeam
	for i := range max(effort, 1) {
		if s.open.count == 0 {
			return nil
		}
		if err := s.propose(ctx, i == 0 && len(s.candidates) == 0, min(effort+1, seamsPerBeam)); err != nil {
			return err
		}
	}
	if len(s.candidates) == 0 || s.open.count == 0 {
		return nil
	}
	if len(s.candidates) > 1 {
		s.rankCandidates(min(maxSample, minSample+s.open.count/statesPerSample))
	}
	best := s.candidates[0].seam
	s.candidates = slices.Delete(s.candidates[:min(len(s.candidates), 1+effort/2)], 0, 1)
	before := s.open.count
	err := s.sift(best, func() error { return s.meter.Tick(ctx) })
	s.meter.Settle(plan.Seams, before-s.open.count)
	return err
}

// propose judges a random open state, and makes candidates of its best n seams.
// Unless told to insist, it tries only what is cheap.
func (s *sieve) propose(ctx context.Context, insist bool, n int) error {
	s.draws++
	low := s.open.sample(s.sample[:1], s.draws)[0]
	rule := s.judge.Glance
	if insist {
		rule = s.judge.Decide
	}
	r, err := rule(ctx, s.state(low))
	if r.Garden != nil {
		s.list(low, r.Garden.Core, r.By)
		s.applyCore(*r.Garden)
	} else if len(r.Seams) > 0 && !s.plan.Certify { // A certificate holds only the seams that sift.
		s.clear(low, r.Seams[len(r.Seams)-1])
		s.meter.Settle(r.By, 1)
	}
	for _, found := range r.Seams[max(len(r.Seams)-n, 0):] {
		s.candidates = append(s.candidates, candidate{seam: found})
	}
	return err
}

// rankCandidates puts first those that serve most of a sample for their cost.
func (s *sieve) rankCandidates(size int) {
	s.draws++
	sample := s.open.sample(s.sample[:size], s.draws)
	best := 0
	for i := range s.candidates {
		c := &s.candidates[i]
		s.sifter.pin(c.seam)
		c.score = s.sifter.score(sample, best)
		best = max(best, c.score)
	}
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return b.score - a.score })
}

// list settles an open state as a Garden.
func (s *sieve) list(low uint64, core symmetry.State, by plan.Stage) {
	s.open.remove(low)
	s.unproved.remove(low)
	s.gardens = append(s.gardens, plan.Garden{State: s.state(low), Core: core})
	s.meter.Settle(by, 1)
}

// applyCore settles the open states that hold a Garden's core.
func (s *sieve) applyCore(known plan.Garden) {
	tile := symmetry.LowBits(s.plan.TileBits)
	if fixed := known.Core.AndNot(tile); s.open.count == 0 || s.first.And(fixed) != known.State.And(fixed) {
		return
	}
	base, free := known.State.And(known.Core).Lo&tile.Lo, tile.AndNot(known.Core).Lo
	for choice := free; ; choice = (choice - 1) & free {
		if low := base | choice; s.open.has(low) {
			s.list(low, known.Core, plan.Cores)
		}
		if choice == 0 {
			return
		}
	}
}

// mayBeGarden is false if a seam has served some state of this tile that
// differs from the given one only in the free bits.
func (s *sieve) mayBeGarden(state, free symmetry.State) bool {
	tile := uint64(1)<<s.plan.TileBits - 1
	base, open := state.Lo&tile&^free.Lo, free.Lo&tile
	for choice := open; ; choice = (choice - 1) & open {
		if low := base | choice; s.unproved.has(low) && !s.open.has(low) {
			return false
		}
		if choice == 0 {
			return true
		}
	}
}

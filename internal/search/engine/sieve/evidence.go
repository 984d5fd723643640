package sieve

import (
	"slices"

	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// evidence is what the sieve keeps of why it cleared the states of a tile.
type evidence struct {
	watched   []symmetry.State
	witnesses []plan.Witness
	// A random state nearly always falls to the first few seams. So a watched tile
	// also has a spare witness, for which every seam is as likely as any other.
	spare       []plan.Witness
	seams       uint64 // that might have given it
	certificate []byte // nil unless the job keeps one
}

// sift drops the states that a seam serves, and keeps the evidence.
func (s *sieve) sift(by seam.Seam, tick func() error) error {
	e := &s.evidence
	if e.certificate != nil {
		e.certificate = s.judge.Box.AppendSeam(e.certificate, by)
	}
	if len(e.watched) == 0 {
		return s.sifter.sift(s.open, by, tick)
	}
	open := slices.DeleteFunc(slices.Clone(e.watched), func(state symmetry.State) bool {
		return !s.open.has(s.low(state))
	})
	sample := s.open.sample(s.sample[:minSample], s.draws+1)
	err := s.sifter.sift(s.open, by, tick)
	for _, state := range open {
		if !s.open.has(s.low(state)) {
			e.witnesses = append(e.witnesses, s.judge.Witness(state, by))
		}
	}
	if i := slices.IndexFunc(sample, func(low uint64) bool { return !s.open.has(low) }); i >= 0 {
		e.seams++
		if (sample[i]^e.watched[0].Lo)%e.seams == 0 {
			e.spare = []plan.Witness{s.judge.Witness(s.state(sample[i]), by)}
		}
	}
	return err
}

// clear drops one open state, which a seam of its own serves.
func (s *sieve) clear(low uint64, by seam.Seam) {
	s.open.remove(low)
	if slices.Contains(s.evidence.watched, s.state(low)) {
		s.evidence.witnesses = append(s.evidence.witnesses, s.judge.Witness(s.state(low), by))
	}
}

func (s *sieve) low(state symmetry.State) uint64 { return state.Lo & (1<<s.plan.TileBits - 1) }

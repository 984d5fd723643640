package sieve

import (
	"context"

	"eden/internal/search/engine/sieve/frame"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// siftByFrame runs the frame over every block of the tile. It leaves open only
// what the frame has found too loose.
func (s *sieve) siftByFrame(ctx context.Context) error {
	s.meter.Enter(plan.Frame)
	var doomed []uint64
	const blockWords = len(frame.Lanes{})
	for i := 0; i < len(s.open.words); i += blockWords {
		block, first := s.open.words[i:][:blockWords], uint64(64*i)
		before := block.Count()
		if before == 0 {
			continue
		}
		exact, err := s.frame.Sift(s.state(first), (*frame.Lanes)(block), s.watch(first), func() error {
			return s.meter.Tick(ctx)
		})
		if err != nil {
			return err
		}
		served := before - block.Count()
		s.open.count -= served
		s.meter.Settle(plan.Frame, served)
		for lane := range block.All() {
			if exact {
				doomed = append(doomed, first+uint64(lane))
			}
		}
	}
	if err := s.shrinkLoosest(ctx, doomed); err != nil {
		return err
	}
	for _, low := range doomed {
		if s.open.has(low) {
			s.list(low, symmetry.LowBits(s.plan.Bits()), plan.Frame)
		}
	}
	return nil
}

// watch asks the frame for the witnesses of the block that starts at first.
func (s *sieve) watch(first uint64) *frame.Watch {
	w := &frame.Watch{Served: func(lane int, cycle frame.Cycle) {
		pinned := s.plan.FreePredecessor()
		cycle.Draw(pinned)
		witness := plan.Witness{State: s.state(first + uint64(lane)), Predecessor: pinned}
		s.evidence.witnesses = append(s.evidence.witnesses, witness)
	}}
	for _, state := range s.evidence.watched {
		if lane := s.low(state) - first; lane < 1<<frame.LaneBits {
			w.Lanes[lane/64] |= 1 << (lane % 64)
		}
	}
	if w.Lanes == (frame.Lanes{}) {
		return nil
	}
	return w
}

// shrinkLoosest finds a core for one of a tile's Gardens. The frame gives none,
// and each costs as much as several blocks, so it picks from a sample the one
// that has the most Gardens around it.
func (s *sieve) shrinkLoosest(ctx context.Context, doomed []uint64) error {
	var loosest symmetry.State
	most := 0
	for i := 0; i < len(doomed); i += 1 + len(doomed)/maxSample {
		var free symmetry.State
		for _, orbit := range s.judge.Orbits {
			if orbit.From(s.plan.TileBits) == 0 && s.mayBeGarden(s.state(doomed[i]), free.Or(orbit)) {
				free = free.Or(orbit)
			}
		}
		if free.Count() > most {
			loosest, most = s.state(doomed[i]), free.Count()
		}
	}
	if most < minLooseBits {
		return nil
	}
	garden, err := s.judge.Shrink(ctx, loosest)
	if err == nil {
		s.applyCore(*garden)
	}
	return err
}

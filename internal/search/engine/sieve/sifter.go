package sieve

import (
	"math"
	"slices"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam"
	"eden/internal/search/engine/sieve/packer"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// A sifter tries seams on the states of one tile: in blocks while there are
// many, then packed into lanes, and one by one when there are few.
type sifter struct {
	box     *seam.Box
	bits    int
	first   symmetry.State // of the tile
	testers [2]*seam.Tester
	packers [2]*packer.Packer // nil for a half that can have none
	slicers [2]*seam.Slicer
	seam    seam.Seam // that is pinned
	lows    []uint64  // scratch
	paces   [2]pace
	// sliceAbove is the number of open states above which blocks are quicker.
	sliceAbove int
	halves     int // that the pinned seam needs
}

func newSifter(p *plan.Plan, box *seam.Box, kernel *seam.Kernel) *sifter {
	s := &sifter{box: box, bits: p.TileBits, sliceAbove: math.MaxInt, lows: make([]uint64, packer.Capacity)}
	s.testers = [2]*seam.Tester{box.Top.NewTester(p.TileBits), box.Bottom.NewTester(p.TileBits)}
	for i, half := range []*seam.Half{box.Top, box.Bottom} {
		height := (box.Height + i) / 2
		s.packers[i] = packer.New(p.Rule, half, box.Width, height, p.TileBits, kernel)
		s.paces[i] = paceOf(s.packers[i], height)
	}
	topValues, topEdges := box.Top.GraphSize(p.TileBits)
	bottomValues, bottomEdges := box.Bottom.GraphSize(p.TileBits)
	if topEdges+bottomEdges <= maxGraphEdges {
		s.sliceAbove = s.paces[0].packingGain * statesPerValue * (topValues + bottomValues) / (2 * box.Width)
	}
	return s
}

// pin readies served for a seam.
func (s *sifter) pin(by seam.Seam) {
	s.seam, s.halves = by, 2
	if s.box.IsTwin(by, s.first, symmetry.LowBits(s.bits)) {
		s.halves = 1
	}
	for _, tester := range s.testers[:s.halves] {
		tester.Pin(by, s.first)
	}
}

// served keeps, of at most a packer's capacity of states, those that the seam serves.
func (s *sifter) served(lows []uint64) []uint64 {
	for half := range s.halves {
		lows = s.servedIn(half, lows)
	}
	return lows
}

func (s *sifter) servedIn(half int, lows []uint64) []uint64 {
	if len(lows) <= s.paces[half].packAbove {
		return slices.DeleteFunc(lows, func(low uint64) bool { return !s.testers[half].Serves(low) })
	}
	kept, lanes := lows[:0], s.packers[half].Served(s.seam, s.first, lows)
	for lane := range bitset.Set(lanes[:]).All() {
		kept = append(kept, lows[lane])
	}
	return kept
}

// score counts the states of a sample that the seam serves, for its cost. Once that is
// sure to be under the best so far, it is only a guess.
func (s *sifter) score(sample []uint64, best int) int {
	lows := s.servedIn(0, append(s.lows[:0], sample...))
	if s.halves == 1 {
		return len(lows) * [...]int{twinGainEven, twinGainOdd}[s.box.Height%2]
	} else if len(lows) < best {
		return len(lows) / 2
	}
	return len(s.servedIn(1, lows))
}

// sift drops the states that a seam serves. It calls tick often, and stops if
// that fails.
func (s *sifter) sift(open *stateSet, by seam.Seam, tick func() error) error {
	if s.pin(by); open.count > s.sliceAbove {
		return s.inBlocks(open, by, tick)
	}
	lows, left := s.lows[:0], open.count
	for low := range open.words.All() {
		if lows, left = append(lows, uint64(low)), left-1; len(lows) < cap(s.lows) && left > 0 {
			continue
		}
		for _, low := range s.served(lows) {
			open.remove(low)
		}
		if err := tick(); err != nil {
			return err
		}
		lows = lows[:0]
	}
	return nil
}

func (s *sifter) inBlocks(open *stateSet, by seam.Seam, tick func() error) error {
	if s.slicers[0] == nil {
		s.slicers = [2]*seam.Slicer{s.box.NewSlicer(s.box.Top, 0, s.bits), s.box.NewSlicer(s.box.Bottom, 0, s.bits)}
	}
	slicers := s.slicers[:s.halves]
	for _, slicer := range slicers {
		if !slicer.Pin(by, s.first) {
			return nil
		}
	}
	var half seam.Lanes
	for i := range open.blocks() {
		if i%(statesPerTick>>seam.LaneBits) == 0 {
			if err := tick(); err != nil {
				return err
			}
		}
		served := *open.block(i)
		for _, slicer := range slicers {
			if served != (seam.Lanes{}) {
				slicer.Served(&half, uint64(i))
				for w := range served {
					served[w] &= half[w]
				}
			}
		}
		open.removeLanes(i, &served)
	}
	return nil
}

package sieve

import (
	"math"
	"slices"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam"
	"eden/symmetry"
)

// A sifter tries seams on the states of one tile: in blocks while there are
// many, then packed into lanes, and one by one when there are few.
type sifter struct {
	box      *seam.Box
	bits     int
	first    symmetry.State   // of the tile
	halves   [2]sifterHalf    // the top, and the bottom
	seam     seam.Seam        // that is pinned
	needed   int              // the halves that it must be tried on
	lows     []uint64         // scratch
	variants [][]seam.Variant // scratch, by column
	// sliceAbove is the number of open states above which blocks are quicker.
	sliceAbove int
}

// A sifterHalf is the three ways to try a seam on one half.
type sifterHalf struct {
	*seam.Half
	pace
	slicer   *seam.Slicer // made on first use
	tileBits [][]int      // for the automaton
	tester   *seam.Tester
}

func newSifter(box *seam.Box, tileBits int) *sifter {
	s := &sifter{box: box, bits: tileBits, sliceAbove: math.MaxInt}
	s.lows = make([]uint64, 1<<seam.LaneBits)
	s.variants = make([][]seam.Variant, box.Width)
	for i, h := range []*seam.Half{box.Top, box.Bottom} {
		s.halves[i] = sifterHalf{Half: h, pace: paceOf(h.Rows), tileBits: h.TileBits(tileBits), tester: h.NewTester(tileBits)}
	}
	topValues, topEdges := box.Top.GraphSize(tileBits)
	bottomValues, bottomEdges := box.Bottom.GraphSize(tileBits)
	if topEdges+bottomEdges <= maxGraphEdges {
		s.sliceAbove = s.halves[0].packingGain * statesPerValue * (topValues + bottomValues) / (2 * box.Width)
	}
	return s
}

// pin readies served for a seam.
func (s *sifter) pin(by seam.Seam) {
	s.seam = by
	s.needed = 2
	if s.box.IsTwin(by, s.first, symmetry.LowBits(s.bits)) {
		s.needed = 1
	}
	for i := range s.needed {
		s.halves[i].tester.Pin(by, s.first)
	}
}

// served keeps, of at most 512 states, those that the seam serves.
func (s *sifter) served(lows []uint64) []uint64 {
	for i := range s.needed {
		lows = s.servedIn(&s.halves[i], lows)
	}
	return lows
}

func (s *sifter) servedIn(h *sifterHalf, lows []uint64) []uint64 {
	if len(lows) <= h.packAbove {
		return slices.DeleteFunc(lows, func(low uint64) bool { return !h.tester.Serves(low) })
	}
	planes := pack(lows, s.bits)
	plane := func(bit int) seam.Lanes { return planes[bit] }
	for x, bits := range h.tileBits {
		s.variants[x] = seam.Variants(s.variants[x], h.Column(x, s.first, symmetry.State{}), bits, plane)
	}
	served := s.box.Automaton(h.Rows).Served(h.Own(s.seam), s.variants)
	kept := lows[:0]
	for lane := range bitset.Set(served[:]).All() {
		if lane < len(lows) {
			kept = append(kept, lows[lane])
		}
	}
	return kept
}

// pack gives each of some states a lane. It returns, for each of their n bits, the lanes in which that is set.
func pack(lows []uint64, n int) (planes [seam.MaxTileBits]seam.Lanes) {
	// The product of these has bit 0 of each byte of a word in its top byte.
	const lowBits, gather = 0x0101010101010101, 0x0102040810204080
	for i := 0; i < len(lows); i += 8 {
		var bytes [seam.MaxTileBits / 8]uint64 // word b holds byte b of eight states
		for k, low := range lows[i:min(i+8, len(lows))] {
			shift := 8 * k & 63
			bytes[0] |= (low & 0xFF) << shift
			bytes[1] |= (low >> 8 & 0xFF) << shift
			bytes[2] |= (low >> 16 & 0xFF) << shift
		}
		for bit := range uint(n) {
			eight := (bytes[bit/8] >> (bit % 8) & lowBits) * gather >> 56
			planes[bit][i/64] |= eight << (i & 63)
		}
	}
	return planes
}

// score counts the states of a sample that the seam serves, for its cost. Once that is
// sure to be under the best so far, it is only a guess.
func (s *sifter) score(sample []uint64, best int) int {
	lows := s.servedIn(&s.halves[0], append(s.lows[:0], sample...))
	if s.needed == 1 {
		return len(lows) * [...]int{twinGainEven, twinGainOdd}[s.box.Height%2]
	} else if len(lows) < best {
		return len(lows) / 2
	}
	return len(s.servedIn(&s.halves[1], lows))
}

// sift drops the states that a seam serves. It calls tick often, and stops if
// that fails.
func (s *sifter) sift(open *stateSet, by seam.Seam, tick func() error) error {
	s.pin(by)
	if open.count > s.sliceAbove {
		return s.inBlocks(open, by, tick)
	}
	lows, left := s.lows[:0], open.count
	for low := range open.words.All() {
		lows = append(lows, uint64(low))
		left--
		if len(lows) < cap(s.lows) && left > 0 {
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
	halves := s.halves[:s.needed]
	for i := range halves {
		h := &halves[i]
		if h.slicer == nil {
			h.slicer = s.box.NewSlicer(h.Half, s.bits)
		}
		if !h.slicer.Pin(by, s.first) {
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
		for k := range halves {
			if served != (seam.Lanes{}) {
				halves[k].slicer.Served(&half, uint64(i))
				for w := range served {
					served[w] &= half[w]
				}
			}
		}
		open.removeLanes(i, &served)
	}
	return nil
}

package sieve

import (
	"math/bits"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
)

const blockWords = len(seam.Lanes{})

// A stateSet holds states of one tile, by their low bits.
type stateSet struct {
	words bitset.Set
	count int
}

func newStateSet(tileBits int) *stateSet {
	return &stateSet{words: make([]uint64, max(1<<tileBits/64, blockWords))}
}

// fill makes the set a tile's representatives, and returns their weight.
func (s *stateSet) fill(p *plan.Plan, tile uint64) uint64 {
	weight := p.Representatives(tile, s.words)
	s.count = s.words.Count()
	return weight
}

func (s *stateSet) has(low uint64) bool { return s.words.Has(int(low)) }

func (s *stateSet) remove(low uint64) {
	if s.has(low) {
		s.words.Remove(int(low))
		s.count--
	}
}

// sample fills into with states spread evenly over the set, which must not be
// empty, from a start given as any number. A small set gives fewer.
func (s *stateSet) sample(into []uint64, start uint64) []uint64 {
	into = into[:min(len(into), s.count)]
	stride := s.count / len(into)
	word, before := 0, 0
	for i := range into {
		start = start*6364136223846793005 + 1442695040888963407
		rank := i*stride + int(start>>33)%stride
		for before+bits.OnesCount64(s.words[word]) <= rank {
			word, before = word+1, before+bits.OnesCount64(s.words[word])
		}
		into[i] = uint64(64*word + bitset.Select(s.words[word], rank-before))
	}
	return into
}

func (s *stateSet) blocks() int { return len(s.words) / blockWords }

func (s *stateSet) block(i int) *seam.Lanes { return (*seam.Lanes)(s.words[i*blockWords:]) }

// removeLanes takes some lanes out of a block.
func (s *stateSet) removeLanes(i int, lanes *seam.Lanes) {
	block := s.block(i)
	for w := range block {
		s.count -= bits.OnesCount64(block[w] & lanes[w])
		block[w] &^= lanes[w]
	}
}

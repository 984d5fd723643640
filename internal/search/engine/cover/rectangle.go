package cover

import (
	"eden/internal/base/bitset"
	"eden/internal/base/hugepage"
)

// A list is some bundles of one half. It has room for listSlack more.
type list struct {
	signatures []uint64
	numbers    []uint32
}

func newList(room int) list {
	return list{hugepage.Make[uint64](room + listSlack), hugepage.Make[uint32](room + listSlack)}.upTo(0)
}

func (l list) len() int { return len(l.signatures) }

func (l list) room() int { return cap(l.signatures) - listSlack }

func (l list) upTo(n int) list { return list{l.signatures[:n], l.numbers[:n]} }

func (l list) from(i int) list { return list{l.signatures[i:], l.numbers[i:]} }

// after returns the room that follows a list, as an empty list.
func (l list) after() list { return l.upTo(l.len() + listSlack).from(l.len() + listSlack) }

// A splitter finds the pairs of two lists whose signatures share no bit.
type splitter struct {
	kernel kernel
	left   func(as []uint32, b uint32, swapped bool) error // is given each such pair once
	spend  func(work int) error
	counts [2][64]uint8
	missed list // scratch
}

// split overwrites both lists, and makes others in the room of scratch. swapped says that a holds the bottoms.
//
// A seam leaves an L: the pairs in which it misses b, and the others in which it misses a.
//
//	       missed  served b
//	missed ┌─────┬───────┐
//	       │  1  │   2   │
//	served │     ├───────┘
//	   a   └─────┘
func (s *splitter) split(a, b, scratch list, swapped bool) error {
	for a.len() > 0 && b.len() > 0 {
		if a.len() > b.len() {
			a, b, swapped = b, a, !swapped
		}
		if a.len() <= fewItems || a.len()*b.len() <= fewPairs {
			return s.pairwise(a, b, swapped)
		}
		if err := s.spend(b.len()); err != nil {
			return err
		}
		seam := s.bestSeam(a.signatures, b.signatures)
		if seam == 0 {
			return s.pairwise(a, b, swapped)
		}
		if need := a.len() + b.len() + 2*listSlack; scratch.room() < need {
			scratch = newList(need + need/2)
		}
		missedA := scratch.upTo(s.kernel.filter(scratch.upTo(a.len()), a, seam))
		scratch = missedA.after()
		missed, kept := s.kernel.partition(scratch.upTo(b.len()), b, seam, common(missedA.signatures))
		missedB := scratch.upTo(missed)
		if err := s.split(a, missedB, missedB.after(), swapped); err != nil {
			return err
		}
		a, b = missedA, b.upTo(kept)
	}
	return nil
}

// common returns the seams that all of some signatures have, or none if there are no signatures.
func common(signatures []uint64) (seams uint64) {
	if len(signatures) > 0 {
		seams = signatures[0]
	}
	for _, signature := range signatures {
		seams &= signature
		if seams == 0 {
			break
		}
	}
	return seams
}

// pairwise tries every pair.
func (s *splitter) pairwise(a, b list, swapped bool) error {
	for b.len() > 0 {
		first, found := s.kernel.unserved(a.signatures, b.signatures)
		if found == 0 {
			break
		}
		if s.missed.room() < a.len() {
			s.missed = newList(2 * a.len())
		}
		next := 0
		for i := range bitset.Ones(found) {
			n := s.kernel.filter(s.missed.upTo(a.len()), a, b.signatures[first+i])
			if err := s.left(s.missed.numbers[:n], b.numbers[first+i], swapped); err != nil {
				return err
			}
			next = first + i + 1
		}
		b = b.from(next)
	}
	return nil
}

// bestSeam returns the bit of the seam that serves most pairs of a sample, or 0
// if no seam serves any pair at all.
func (s *splitter) bestSeam(a, b []uint64) uint64 {
	n := min(leastSample+len(b)/sampleShare, 255)
	s.kernel.tally(&s.counts[0], a, min(n, len(a)))
	s.kernel.tally(&s.counts[1], b, min(n, len(b)))
	var even, odd int
	for i := 0; i < 64; i += 2 {
		even = max(even, int(s.counts[0][i])*int(s.counts[1][i])<<6|i)
		odd = max(odd, int(s.counts[0][i+1])*int(s.counts[1][i+1])<<6|(i+1))
	}
	if best := max(even, odd); best >= 64 {
		return 1 << (best % 64)
	}
	both := anyOf(a) & anyOf(b)
	return both & -both
}

// anyOf returns the seams that some signature has.
func anyOf(signatures []uint64) (seams uint64) {
	for _, signature := range signatures {
		seams |= signature
	}
	return seams
}

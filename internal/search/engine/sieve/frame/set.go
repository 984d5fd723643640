package frame

import (
	"iter"
	"math/bits"
)

// A set holds rims, or tips. Either is two cells wide and as long as the
// corner's side, and has two bits for each step, the outermost lowest.
type set [4]uint64

func setOf(members []uint8) (s set) {
	for _, i := range members {
		s.add(int(i))
	}
	return s
}

func (s *set) add(i int)      { s[i>>6&3] |= 1 << (i & 63) }
func (s *set) remove(i int)   { s[i>>6&3] &^= 1 << (i & 63) }
func (s *set) has(i int) bool { return s[i>>6&3]>>(i&63)&1 != 0 }
func (s *set) empty() bool    { return s[0]|s[1]|s[2]|s[3] == 0 }

func (s set) and(t set) set { return set{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]} }

func (s *set) meets(t *set) bool { return s.common(t) != 0 }

// common is zero just if two sets share nothing.
func (s *set) common(t *set) uint64 { return s[0]&t[0] | s[1]&t[1] | s[2]&t[2] | s[3]&t[3] }

func (s *set) within(t *set) bool { return s[0]&^t[0]|s[1]&^t[1]|s[2]&^t[2]|s[3]&^t[3] == 0 }

func (s *set) unite(t *set) {
	s[0] |= t[0]
	s[1] |= t[1]
	s[2] |= t[2]
	s[3] |= t[3]
}

// both yields, in order, what two sets share. The loop must not change them.
func (s *set) both(t *set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range s {
			for w := s[i] & t[i]; w != 0; w &= w - 1 {
				if !yield(64*i + bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}

func (s *set) all() iter.Seq[int] { return s.both(s) }

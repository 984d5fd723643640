package symmetry

import (
	"math/bits"
	"slices"
)

// A Breaker is a rotation or reflection that maps a Space onto itself, seen as
// a permutation of state bits. It takes Gardens to Gardens, so of a state and
// its images a search need decide only one: the largest. The zero Breaker is the identity.
type Breaker struct {
	from  []int        // the image's bit i is the state's bit from[i]
	bytes [][256]State // the image of each byte of a state
}

var identity = new(Breaker)

func (s *Space) findBreakers() {
	unmoved, _ := s.permutation(0)
	for t := range Transform(8) {
		from, ok := s.permutation(t)
		same := func(b *Breaker) bool { return slices.Equal(b.from, from) }
		if !ok || slices.Equal(from, unmoved) || slices.ContainsFunc(s.breakers, same) {
			continue
		}
		b := &Breaker{from, make([][256]State, (s.bits+7)/8)}
		for to, source := range from {
			for value := range 256 {
				if image := &b.bytes[source/8][value]; value>>(source%8)&1 != 0 {
					*image = image.Or(Shifted(1, to))
				}
			}
		}
		s.breakers = append(s.breakers, b)
	}
}

// permutation fails unless the transform takes each orbit to an orbit.
func (s *Space) permutation(t Transform) (from []int, ok bool) {
	if !s.template.Keeps(t) {
		return nil, false
	}
	from = slices.Repeat([]int{-1}, s.bits)
	for c, source := range s.bit {
		if source < 0 {
			continue
		}
		to := s.bit[s.image(t, c)]
		if from[to] >= 0 && from[to] != source {
			return nil, false
		}
		from[to] = source
	}
	return from, true
}

// Breakers lists the space's distinct breakers, the identity first. They form a group.
func (s *Space) Breakers() []*Breaker { return append([]*Breaker{identity}, s.breakers...) }

// Apply returns the image of a state, or of a set of bits.
func (b *Breaker) Apply(s State) (image State) {
	if b.from == nil {
		return s
	}
	for i := range b.bytes {
		image = image.Or(b.bytes[i][byte(s.From(8*i))])
	}
	return image
}

// Largest returns the breaker that takes a state to its largest image, and the
// number of its distinct images, itself included.
func (s *Space) Largest(state State) (best *Breaker, images int) {
	best, largest, fixing := identity, state, 1
	for _, b := range s.breakers {
		if image := b.Apply(state); image == state {
			fixing++
		} else if largest.Less(image) {
			best, largest = b, image
		}
	}
	return best, (1 + len(s.breakers)) / fixing
}

// counting[i] has bit j set if bit i of j is.
var counting = [6]uint64{
	0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
	0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000,
}

// Representatives looks at the 2^n states first, first+1, ..., where n is at
// most 6 and first is a multiple of 2^n. Bit i of the mask says that state
// first+i is its own largest image. The weight counts the images of those.
func (s *Space) Representatives(first State, n int) (mask uint64, weight int) {
	across := func(bit int) uint64 { // one state bit of all the states
		if bit < n {
			return counting[bit]
		}
		return -(first.From(bit) & 1)
	}
	mask = 1<<(1<<n) - 1
	var symmetric uint64
	for _, b := range s.breakers {
		equal := mask
		for bit := s.bits - 1; bit >= 0 && equal != 0; bit-- {
			own, image := across(bit), across(b.from[bit])
			mask &^= equal & image &^ own
			equal &^= own ^ image
		}
		symmetric |= equal
	}
	weight = bits.OnesCount64(mask&^symmetric) * (1 + len(s.breakers))
	for rest := mask & symmetric; rest != 0; rest &= rest - 1 {
		_, images := s.Largest(first.Or(State{Lo: uint64(bits.TrailingZeros64(rest))}))
		weight += images
	}
	return mask, weight
}

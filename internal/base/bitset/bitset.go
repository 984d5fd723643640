// Package bitset holds sets of small numbers as bits. Its functions are short
// enough to inline, iterators included, so they suit hot loops.
package bitset

import (
	"iter"
	"math/bits"
)

// Ones yields the places of a word's set bits, the lowest first.
func Ones(word uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for w := word; w != 0 && yield(bits.TrailingZeros64(w)); {
			w &= w - 1
		}
	}
}

// Select returns the place of the set bit that has n others below it.
func Select(word uint64, n int) int {
	for range n {
		word &= word - 1
	}
	return bits.TrailingZeros64(word)
}

// Evens packs the even bits of a word into its low half.
func Evens(w uint64) uint64 {
	w &= 0x5555555555555555
	w = (w | w>>1) & 0x3333333333333333
	w = (w | w>>2) & 0x0F0F0F0F0F0F0F0F
	w = (w | w>>4) & 0x00FF00FF00FF00FF
	w = (w | w>>8) & 0x0000FFFF0000FFFF
	return (w | w>>16) & 0x00000000FFFFFFFF
}

// A Set holds number i in bit i%64 of word i/64. A second Set given to a method
// must be at least as long as the first.
type Set []uint64

// New returns an empty set with room for the numbers below n.
func New(n int) Set { return make(Set, (n+63)/64) }

// Has reports whether i is in the set.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Add puts i in the set.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of the set.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Count returns the size of the set.
func (s Set) Count() (n int) {
	for _, w := range s {
		n += bits.OnesCount64(w)
	}
	return n
}

// Empty reports whether the set has no number.
func (s Set) Empty() bool { return !s.Meets(s) }

// Meets reports whether two sets share a number.
func (s Set) Meets(t Set) bool {
	for i, w := range s {
		if w&t[i] != 0 {
			return true
		}
	}
	return false
}

// Intersect drops the numbers that are not in t.
func (s Set) Intersect(t Set) {
	for i, w := range t[:len(s)] {
		s[i] &= w
	}
}

// All yields the numbers in order. The loop may remove the one it is given.
func (s Set) All() iter.Seq[int] { return s.Common(s) }

// Common yields, in order, the numbers that are in both sets. The loop may
// remove the one it is given.
func (s Set) Common(t Set) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, w := range s {
			for w &= t[i]; w != 0; w &= w - 1 {
				if !yield(64*i + bits.TrailingZeros64(w)) {
					return
				}
			}
		}
	}
}

// Package gray holds the reflected binary Gray code and ranges of its indices.
//
// Successive codes differ in one bit, so an incremental solver that visits
// states in this order changes one assumption at a time. The 2^n codes that
// start at a multiple of 2^n share their high bits and take every value in the
// low n, which lets a search treat such a block as a subcube: a tile.
package gray

import (
	"fmt"
	"math/bits"
)

// Code returns the code at an index of the sequence.
func Code(index uint64) uint64 { return index ^ index>>1 }

// Index is the inverse of Code.
func Index(code uint64) uint64 {
	for shift := 1; shift < 64; shift *= 2 {
		code ^= code >> shift
	}
	return code
}

// Flip returns the bit in which Code(index) differs from Code(index-1).
func Flip(index uint64) int { return bits.TrailingZeros64(index) }

// A Range is the indices from First up to, but not including, End.
type Range struct {
	First, End uint64
}

// Len counts the indices in the range. One that ends before it starts has none.
func (r Range) Len() uint64 { return max(r.End, r.First) - r.First }

// Contains reports whether an index is in the range.
func (r Range) Contains(index uint64) bool { return r.First <= index && index < r.End }

// String writes the first and the last index, or "none".
func (r Range) String() string {
	switch r.Len() {
	case 0:
		return "none"
	case 1:
		return fmt.Sprint(r.First)
	}
	return fmt.Sprintf("%d-%d", r.First, r.End-1)
}

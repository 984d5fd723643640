package certify

import (
	"math/bits"
	"unsafe"
)

//go:generate go run ./asm -out bits_amd64.s -stubs bits_stubs_amd64.go -pkg certify

// A bitmap has a bit for each of 512 lanes: lane i is bit i/8 of word i%8.
type bitmap = [8]uint64

const (
	laneBits    = 9
	bitmapLanes = 1 << laneBits
)

var full = bitmap{^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)}

// has returns 1 if some bitmaps, end to end, have lane i, and else 0.
func has(bitmaps []bitmap, i int) uint64 { return bitmaps[i>>laneBits][i&7] >> (i >> 3 & 63) & 1 }

// words returns some bitmaps end to end.
func words(bitmaps []bitmap) []uint64 {
	return unsafe.Slice(&bitmaps[0][0], len(bitmaps)*len(bitmap{}))
}

// placeOf says which bit of those words a lane is. laneAt is its inverse.
func placeOf(lane int) uint32 { return uint32(lane>>laneBits<<laneBits | lane&7<<6 | lane>>3&63) }

func laneAt(place uint32) uint32 { return place>>laneBits<<laneBits | place&63<<3 | place>>6&7 }

func and(a, b *bitmap) bitmap {
	return bitmap{a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3], a[4] & b[4], a[5] & b[5], a[6] & b[6], a[7] & b[7]}
}

func or(a, b bitmap) bitmap {
	return bitmap{a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3], a[4] | b[4], a[5] | b[5], a[6] | b[6], a[7] | b[7]}
}

// A square is 64 bitmaps, or once transposed, a word for each lane.
type square = [64]bitmap

// wordOf returns a lane's word in a transposed square.
func wordOf(s *square, lane int) *uint64 { return &s[lane/8][lane%8] }

// A row is four bitmaps.
type row = [4]bitmap

const rowBits = laneBits + 2

// loops are those that take most of the time. This file defines them. On amd64 they are
// replaced by the same in vector instructions, unless EDEN_KERNEL is "portable".
type loops struct {
	// follow sets to[e.to] |= from[e.from] & mask, for each edge e.
	follow func(to, from []bitmap, edges []edge, mask *bitmap)
	// meet sets out to the OR of a[i] & b[i], over all i.
	meet func(out *bitmap, a, b []bitmap)
	// union sets out to the OR of first and some rows, which lie end to end.
	union func(out, first *row, rows []bitmap, numbers []uint16)
	// gather sets bitmap i of a square to bitmap k of table i.
	gather func(s *square, tables [][]bitmap, k int)
	// transpose swaps bit i of word j with lane j of bitmap i, for all i and j.
	transpose func(s *square)
	// upTo lists the lanes of a transposed square that have at most so many bits, numbered
	// from first, and counts them.
	upTo func(list *[bitmapLanes]item, s *square, first, most int) int
	// divide moves the items that have a seam to the front and counts them, and copies the others to missed.
	divide func(items, missed []item, seam int) int
	// disjoint returns the place of the first item that shares no seam with one of some
	// signatures, or else len(items). The signatures are a positive multiple of 8.
	disjoint func(items []item, signatures []uint64) int
}

var plain = loops{follow, meet, union, gather, transpose, upTo, divide, disjoint}

func follow(to, from []bitmap, edges []edge, m *bitmap) {
	for _, e := range edges {
		t, f := &to[e.to], &from[e.from]
		t[0], t[1], t[2], t[3] = t[0]|f[0]&m[0], t[1]|f[1]&m[1], t[2]|f[2]&m[2], t[3]|f[3]&m[3]
		t[4], t[5], t[6], t[7] = t[4]|f[4]&m[4], t[5]|f[5]&m[5], t[6]|f[6]&m[6], t[7]|f[7]&m[7]
	}
}

func meet(out *bitmap, a, b []bitmap) {
	*out = bitmap{}
	for i := range a {
		*out = or(*out, and(&a[i], &b[i]))
	}
}

func union(out, first *row, rows []bitmap, numbers []uint16) {
	for k, s := range first {
		a, b, c, d, e, f, g, h := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
		for _, i := range numbers {
			s := &rows[len(out)*int(i)+k]
			a, b, c, d, e, f, g, h = a|s[0], b|s[1], c|s[2], d|s[3], e|s[4], f|s[5], g|s[6], h|s[7]
		}
		out[k] = bitmap{a, b, c, d, e, f, g, h}
	}
}

func gather(s *square, tables [][]bitmap, k int) {
	for i, table := range tables {
		s[i] = table[k]
	}
}

// transpose swaps the blocks off the diagonal, for blocks of each size.
func transpose(s *square) {
	for size := 1; size < 64; size *= 2 {
		low := ^uint64(0) / (1<<size + 1) // so many ones, so many zeros, and so on
		for i := range 64 {
			if i&size != 0 {
				continue
			}
			a, b := &s[i], &s[i+size]
			for k := range a {
				swap := (a[k]>>(size&63) ^ b[k]) & low
				a[k], b[k] = a[k]^swap<<(size&63), b[k]^swap
			}
		}
	}
}

func upTo(list *[bitmapLanes]item, s *square, first, most int) (n int) {
	for lane := range bitmapLanes {
		list[n] = item{*wordOf(s, lane), uint64(first + lane)}
		if grade(list[n]) <= most {
			n++
		}
	}
	return n
}

func divide(items, missed []item, seam int) (served int) {
	for i, it := range items { // Each is written to both lists, and stays in one.
		items[served], missed[i-served] = it, it
		served += int(it.signature >> (seam & 63) & 1)
	}
	return served
}

func disjoint(items []item, signatures []uint64) int {
	for i, it := range items {
		for _, signature := range signatures {
			if it.signature&signature == 0 {
				return i
			}
		}
	}
	return len(items)
}

// appendBits lists the set bits of a word, raised by an offset.
func appendBits(list []uint16, offset int, word uint64) []uint16 {
	for ; word != 0; word &= word - 1 {
		list = append(list, uint16(offset+bits.TrailingZeros64(word)))
	}
	return list
}

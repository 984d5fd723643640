package seam

import (
	"unsafe"

	"eden/life"
)

// This file is the kernel in plain Go. The vector kernels take the same steps.

func portableKernel() *Kernel {
	k := &Kernel{spread: spreadPortable, meet: meetPortable}
	k.Count = func(s []uint64) int { return Set(s).Count() }
	k.Meets = func(s, t []uint64) bool { return Set(s).Meets(t) }
	k.UniteBoth = func(s, t, u []uint64) {
		for i := 0; i < len(s); i += 4 {
			s, t, u := (*[4]uint64)(s[i:]), (*[4]uint64)(t[i:]), (*[4]uint64)(u[i:])
			s[0], s[1], s[2], s[3] = s[0]|t[0]&u[0], s[1]|t[1]&u[1], s[2]|t[2]&u[2], s[3]|t[3]&u[3]
		}
	}
	k.Unite = func(s, t []uint64) {
		for i, w := range t {
			s[i] |= w
		}
	}
	for i := range k.heights {
		h := minHeight + i
		words := 1 << (2*h - 6)
		k.heights[i].vectorBits = 2 * h // A whole Set is one vector.
		k.heights[i].cross = func(out, in, masks, scratch *uint64, target, first, second uint64) {
			crossPortable(h, unsafe.Slice(out, words), unsafe.Slice(in, words),
				unsafe.Slice(masks, int(innerMask(0, h))*words), unsafe.Slice(scratch, 8*words),
				Column(target), int(first), int(second))
		}
		k.heights[i].transpose = func(set *uint64) { transposePortable(h, unsafe.Slice(set, words)) }
	}
	return k
}

// evenBits[p] holds the bits of a word whose index has bit p clear.
var evenBits = [6]uint64{
	0x5555555555555555, 0x3333333333333333, 0x0F0F0F0F0F0F0F0F,
	0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF,
}

// crossPortable replaces column a by the new column c, one cell at a time.
// Target cell j sees cells j-2 to j of both, so c runs two cells ahead of a:
// four sets stand for the values of c's two newest cells. Each round adds a
// cell of c, checks a target cell, and puts c's cell j-2 in the place of a's.
func crossPortable(h int, out, in, masks, scratch []uint64, target Column, first, second int) {
	words := len(in)
	mask := func(number int) []uint64 { return masks[number*words:][:words] }
	// upright puts the newer of c's two cells lowest, as the masks have it.
	upright := func(c int) int { return c>>1 | c&1<<1 }
	from, to := scratch[:4*words], scratch[4*words:]
	for c := range 4 {
		set, m0, m1 := from[c*words:][:words], mask(first+c&1), mask(second+upright(c))
		for i, w := range in {
			set[i] = w & m0[i] & m1[i]
		}
	}
	for j := 2; j < h+2; j++ {
		inner := int(innerMask(life.Free, 2)) // Past the last target cell, anything goes.
		if j < h {
			inner = int(innerMask(target.at(j), j))
		}
		for c := range 4 >> max(j-h+1, 0) {
			older, number := from[c&1*2*words:], inner+upright(c)
			fold(to[c*words:][:words], older[:words], older[words:][:words], mask(number), mask(number+4), 2*h+1-j)
		}
		from, to = to, from
	}
	copy(out, from)
}

// fold ORs u&um over bit p of the index into the places where that bit is
// clear, and v&vm into those where it is set.
func fold(out, u, v, um, vm []uint64, p int) {
	u, v, um, vm = u[:len(out)], v[:len(out)], um[:len(out)], vm[:len(out)]
	if p < 6 {
		shift, even := uint(1)<<p&63, evenBits[p]
		for i := range out {
			x, y := u[i]&um[i], v[i]&vm[i]
			out[i] = (x|x>>shift)&even | (y|y<<shift)&^even
		}
		return
	}
	stride := 1 << (p - 6)
	for i := 0; i < len(out); i = (i + stride + 1) &^ stride {
		k := i + stride
		out[i], out[k] = u[i]&um[i]|u[k]&um[k], v[i]&vm[i]|v[k]&vm[k]
	}
}

// transposePortable swaps bits p and h+p of the index, for each p below h.
func transposePortable(h int, set []uint64) {
	for p := range h {
		if h+p < 6 {
			shift, moves := uint(1<<(h+p)-1<<p)&63, evenBits[h+p]&^evenBits[p]
			for i, w := range set {
				swap := (w ^ w>>shift) & moves
				set[i] = w ^ swap ^ swap<<shift
			}
			continue
		}
		stride, shift := 1<<(h+p-6), uint(1)<<p&63
		for i := 0; i < len(set); i = (i + stride + 1) &^ stride {
			if p < 6 {
				swap := (set[i]>>shift ^ set[i+stride]) & evenBits[p]
				set[i], set[i+stride] = set[i]^swap<<shift, set[i+stride]^swap
			} else if i&1 != 0 {
				set[i], set[i+stride-1] = set[i+stride-1], set[i]
			}
		}
	}
}

func spreadPortable(out, in []Lanes, edges []edge, mask *Lanes) {
	for _, e := range edges {
		orAnd(&out[e.to], &in[e.from], mask)
	}
}

func meetPortable(out *Lanes, left, right []Lanes) {
	*out = Lanes{}
	for i := range left {
		orAnd(out, &left[i], &right[i])
	}
}

// orAnd is unrolled, since the compiler does not do so.
func orAnd(out, a, b *Lanes) {
	out[0] |= a[0] & b[0]
	out[1] |= a[1] & b[1]
	out[2] |= a[2] & b[2]
	out[3] |= a[3] & b[3]
	out[4] |= a[4] & b[4]
	out[5] |= a[5] & b[5]
	out[6] |= a[6] & b[6]
	out[7] |= a[7] & b[7]
}

package cover

import (
	"math/bits"
	"slices"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam"
)

//go:generate go run ./asm -out kernel_amd64.s -stubs kernel_stubs_amd64.go -pkg cover

const (
	blockBundles = 1 << seam.LaneBits
	rowBits      = seam.LaneBits + 2
	// A vector kernel may write so many items past the end of a list.
	listSlack = 32
)

// A row holds a bit for each of 2,048 right quarters.
type row = [1 << (rowBits - seam.LaneBits)]seam.Lanes

// A block holds a word for each lane. Lane i is bit i/8 of word i%8 of Lanes, since that
// is the order that transposing eight squares side by side gives.
type block = [blockBundles]uint64

// A kernel is the loops that gain most from vectors.
type kernel struct {
	// union runs a program, which gives each row of out, in groups.
	union func(out, rows []row, p program)
	// intersect sets out[i*stride] to a[i] & b[i], and adds i to used if that is not empty.
	intersect func(out []seam.Lanes, stride int, a, b []seam.Lanes, used []uint64)
	// transpose sets bit i of each lane's word if rows[i*stride] has that lane, for i below n.
	transpose func(out *block, rows []seam.Lanes, stride, n int)
	// graded sets bit i%64 of word i/64 if signature i has fewer bits than some number.
	graded func(out *seam.Lanes, signatures *block, below int)
	// pack copies the signatures that graded chose, numbered from first, and counts them.
	pack func(to list, signatures *block, wanted *seam.Lanes, first uint32) int
	// filter copies the items that lack all of some seams, and counts them.
	filter func(to, from list, seam uint64) int
	// partition is filter, and also moves to the front of from the items that have the
	// seam and none of the dropped ones.
	partition func(to, from list, seam, dropped uint64) (missed, kept int)
	// unserved finds the first signatures of b that share no bit with some one of a. Each
	// is a bit of found, counted from first. Neither list is empty, and b has slack.
	unserved func(a, b []uint64) (first int, found uint64)
	// tally counts, among n evenly spaced signatures, those that have each seam. n is from 1 to 255.
	tally func(counts *[64]uint8, signatures []uint64, n int)
}

var portable = kernel{
	unionPortable, intersectPortable, transposePortable, gradedPortable, packPortable,
	filterPortable, partitionPortable, unservedPortable, tallyPortable,
}

func unionPortable(out, rows []row, p program) {
	for group := range slices.Chunk(out, groupLefts) {
		var shared row
		p = p.run(&shared, &shared, rows)
		for i := range group {
			p = p.run(&group[i], &shared, rows)
		}
	}
}

func intersectPortable(out []seam.Lanes, stride int, as, bs []seam.Lanes, used []uint64) {
	for i := range as {
		a, b := &as[i], &bs[i]
		out[i*stride] = seam.Lanes{
			a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3],
			a[4] & b[4], a[5] & b[5], a[6] & b[6], a[7] & b[7],
		}
		used[i/64] |= uint64(oneIf(out[i*stride] != seam.Lanes{})) << (i % 64)
	}
}

func transposePortable(out *block, rows []seam.Lanes, stride, n int) {
	for i := range n {
		copy(out[8*i:], rows[i*stride][:])
	}
	clear(out[8*n:])
	for size := 1; size < 64; size *= 2 {
		mask := ^uint64(0) / (1<<size + 1) // so many ones, so many zeros, and so on
		for i := 0; i < 64; i = (i + size + 1) &^ size {
			a, b := (*seam.Lanes)(out[8*i:]), (*seam.Lanes)(out[8*(i+size):])
			for k := range a {
				swap := (a[k]>>(size&63) ^ b[k]) & mask
				a[k], b[k] = a[k]^swap<<(size&63), b[k]^swap
			}
		}
	}
}

func gradedPortable(out *seam.Lanes, signatures *block, below int) {
	for w := range out {
		var word uint64
		for i, signature := range signatures[64*w:][:64] {
			word |= uint64(bits.OnesCount64(signature)-below) >> 63 << i
		}
		out[w] = word
	}
}

func packPortable(to list, signatures *block, wanted *seam.Lanes, first uint32) (n int) {
	for lane := range bitset.Set(wanted[:]).All() {
		to.signatures[n], to.numbers[n] = signatures[lane], first+uint32(lane)
		n++
	}
	return n
}

func filterPortable(to, from list, seam uint64) (missed int) {
	for i, signature := range from.signatures {
		to.signatures[missed], to.numbers[missed] = signature, from.numbers[i]
		missed += oneIf(signature&seam == 0)
	}
	return missed
}

func partitionPortable(to, from list, seam, dropped uint64) (missed, kept int) {
	return partitionFrom(to, from, seam, dropped, 0, 0, 0)
}

// partitionFrom goes on with a partition that has come to some item.
func partitionFrom(to, from list, seam, dropped uint64, next, missed, kept int) (_, _ int) {
	for i := next; i < from.len(); i++ {
		signature, number := from.signatures[i], from.numbers[i]
		to.signatures[missed], to.numbers[missed] = signature, number
		from.signatures[kept], from.numbers[kept] = signature, number
		missed, kept = missed+oneIf(signature&seam == 0), kept+oneIf(signature&(seam|dropped) == seam)
	}
	return missed, kept
}

func unservedPortable(a, b []uint64) (first int, found uint64) {
	for i, own := range b {
		for _, other := range a {
			if own&other == 0 {
				return i, 1
			}
		}
	}
	return len(b), 0
}

func tallyPortable(counts *[64]uint8, signatures []uint64, n int) {
	const lowBits = 0x0101010101010101
	var sums [8]uint64 // the count of seam 8j+i is byte j of word i
	for k, stride := 0, len(signatures)/n; k < n; k++ {
		for i := range sums {
			sums[i] += signatures[k*stride] >> i & lowBits
		}
	}
	for s := range counts {
		counts[s] = uint8(sums[s%8] >> (s &^ 7))
	}
}

// hasLane returns 1 if some Lanes, end to end, have lane i, and else 0.
func hasLane(lanes []seam.Lanes, i uint32) uint64 {
	return lanes[i/blockBundles][i%8] >> (i / 8 % 64) & 1
}

// lanePlanes has, for each bit of a lane's number, the lanes in which it is set.
var lanePlanes = func() (planes [seam.LaneBits]seam.Lanes) {
	for lane := range blockBundles {
		for bit := range bitset.Ones(uint64(lane)) {
			planes[bit][lane%8] |= 1 << (lane / 8)
		}
	}
	return planes
}()

// oneIf compiles to no branch.
func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}

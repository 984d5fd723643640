package main

// These are as in the seam package.
const (
	minHeight, maxHeight = 4, 7

	cellValues = 3
	innerMasks = cellValues * (64*2 + 8*4)
	lanesBytes = 64
	groupWords = 4 // divides the length of every bitmap
)

// innerMask numbers the first mask of target cell j, from 2 on.
func innerMask(j int) int { return innerMasks + (j-2)*cellValues*8 }

const (
	crossSignature     = "(out, in, masks, scratch *uint64, target, first, second uint64)"
	transposeSignature = "(set *uint64)"
	spreadSignature    = "(out, in [][8]uint64, edges []struct{ from, to uint16 }, mask *[8]uint64)"
	meetSignature      = "(out *[8]uint64, left, right [][8]uint64)"
	countSignature     = "(s []uint64) int"
	uniteSignature     = "(s, t []uint64)"
	uniteBothSignature = "(s, t, u []uint64)"
	meetsSignature     = "(s, t []uint64) bool"
)

// whereWord returns a word of the vector with the bits whose index has bit `unset`
// clear, and bit `set` set unless that is negative.
func whereWord(word, unset, set int) (value uint64) {
	for i := word * 64; i < word*64+64; i++ {
		if i>>unset&1 == 0 && (set < 0 || i>>set&1 != 0) {
			value |= 1 << (i % 64)
		}
	}
	return value
}

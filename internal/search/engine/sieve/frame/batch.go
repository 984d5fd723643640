package frame

import "math/bits"

// A batch puts up to 64 lanes in one word. Each piece is some lanes of one word of
// a block, rotated so that they fall beside those of the other pieces.
type batch struct {
	pieces []piece
	all    uint64
}

type piece struct {
	word, turn int
	lanes      uint64
}

// take empties the batch, and moves lanes to it from a block: at least one, if there are any.
func (b *batch) take(from *Lanes) {
	b.pieces, b.all = b.pieces[:0], 0
	for word := range from {
		for from[word] != 0 && b.all != ^uint64(0) && len(b.pieces) < maxPieces {
			best := piece{word: word}
			for turn := 0; turn < 64 && best.lanes != from[word]; turn++ {
				if fit := from[word] &^ bits.RotateLeft64(b.all, -turn); bits.OnesCount64(fit) > bits.OnesCount64(best.lanes) {
					best.turn, best.lanes = turn, fit
				}
			}
			b.pieces, b.all = append(b.pieces, best), b.all|bits.RotateLeft64(best.lanes, best.turn)
			from[word] &^= best.lanes
		}
	}
}

// scatter returns the lanes that a word stands for.
func (b *batch) scatter(word uint64) (lanes Lanes) {
	for _, piece := range b.pieces {
		lanes[piece.word] |= bits.RotateLeft64(word, -piece.turn) & piece.lanes
	}
	return lanes
}

package beam

import (
	"math"
	"slices"
)

// A rank is the leading bits of a score's float32, and then an item. Ranks sort as their scores do.
//
//	63 ───── 40 39 ────────── 0
//	   score         item
type rank uint64

const (
	itemBits    = 40
	droppedBits = 7 // of the score's mantissa; its sign is never set
)

func newRank(score float32, item uint64) rank {
	return rank(uint64(math.Float32bits(score)>>droppedBits)<<itemBits | item)
}

func (r rank) score() float32 { return math.Float32frombits(uint32(r>>itemBits) << droppedBits) }
func (r rank) item() uint64   { return uint64(r) & (1<<itemBits - 1) }

// A guess is an item that names a node of the level, and the live cells of a next column.
//
//	39 ───── 16 15 ───── 0
//	   node        live
type guess uint64

func newGuess(node int, live uint16) guess { return guess(node)<<16 | guess(live) }
func (g guess) node() int                  { return int(g >> 16) }
func (g guess) live() uint16               { return uint16(g) }

// A ranking keeps the items with the lowest scores, which are never negative.
type ranking struct {
	// limit is a score that is too high to be kept.
	limit        float32
	size         int
	ranks, spare []rank
}

func (r *ranking) reset(size int) {
	r.limit, r.size, r.ranks = float32(math.Inf(1)), size, r.ranks[:0]
}

func (r *ranking) add(score float32, item uint64) {
	r.ranks = append(r.ranks, newRank(score, item))
	if len(r.ranks)/2 >= r.size {
		r.limit = max(r.sorted()[r.size-1].score(), math.SmallestNonzeroFloat32)
	}
}

// sorted returns the items kept, the lowest first, by a radix sort on the top two bytes.
func (r *ranking) sorted() []rank {
	r.spare = slices.Grow(r.spare[:0], len(r.ranks))[:len(r.ranks)]
	for shift := 48; shift < 64; shift += 8 {
		var places [256]int
		for _, x := range r.ranks {
			places[uint8(x>>shift)]++
		}
		sum := 0
		for digit, count := range places {
			places[digit], sum = sum, sum+count
		}
		for _, x := range r.ranks {
			r.spare[places[uint8(x>>shift)]] = x
			places[uint8(x>>shift)]++
		}
		r.ranks, r.spare = r.spare, r.ranks
	}
	r.ranks = r.ranks[:min(len(r.ranks), r.size)]
	return r.ranks
}

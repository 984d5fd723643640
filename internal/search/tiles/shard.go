package tiles

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"eden/gray"
)

// MaxShards is the most shards that a job may have.
const MaxShards = 1 << 16

// A Shard is part Index, from 0, of a job cut into Count parts. Which tiles it
// holds is part of the checkpoint format, and must never change.
type Shard struct {
	Index, Count int
}

// Whole is the job that is not cut at all.
var Whole = Shard{0, 1}

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(i)
	count, countErr := strconv.Atoi(n)
	if indexErr != nil || countErr != nil {
		return Shard{}, fmt.Errorf("want a shard such as 0/4, not %q", text)
	}
	return Shard{index, count}, Shard{index, count}.Check()
}

// Check returns an error unless the shard exists.
func (s Shard) Check() error {
	if s.Count < 1 || s.Count > MaxShards || s.Index < 0 || s.Index >= s.Count {
		return fmt.Errorf("there is no shard %s: in I/N, I runs from 0 to N-1 and N is at most %d", s, MaxShards)
	}
	return nil
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Tiles returns the shard's part of a job of so many tiles, a power of two.
//
// The job is cut into at least 256 stripes for each shard, if it has that many
// tiles. Each row of Count stripes gives one to every shard, starting from a
// scrambled one: in a fixed order, a shard would always get the same values of
// some cells, and with them more or less than its share of the work.
func (s Shard) Tiles(all uint64) *Set {
	count := uint64(s.Count)
	stripes := min(all, 256<<bits.Len64(count-1))
	set, length := new(Set), all/stripes
	for row := uint64(0); row*count < stripes; row++ {
		if stripe := row*count + (uint64(s.Index)+scramble(row)%count)%count; stripe < stripes {
			set.Add(gray.Range{First: stripe * length, End: (stripe + 1) * length})
		}
	}
	return set
}

// ShardsOf lists which of count shards of a job hold any tile of a set.
func ShardsOf(set *Set, count int, all uint64) (shards []Shard) {
	for index := range count {
		shard := Shard{index, count}
		if slices.ContainsFunc(shard.Tiles(all).runs, func(r gray.Range) bool { _, ok := set.FirstWithin(r); return ok }) {
			shards = append(shards, shard)
		}
	}
	return shards
}

// NameShards lists the first few of some shards.
func NameShards(shards []Shard) string {
	if len(shards) == 1 {
		return "shard " + shards[0].String()
	}
	return "shards " + listFew(shards, "more")
}

// scramble is the finaliser of SplitMix64. It takes 0 to 0.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xBF58476D1CE4E5B9
	x = (x ^ x>>27) * 0x94D049BB133111EB
	return x ^ x>>31
}

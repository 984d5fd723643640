package qbf

import (
	"cmp"
	"slices"
)

// A filter is a plan compiled into bucket elimination. It is read-only, and each
// worker runs it on a scratch of its own.
//
// Every scope is sorted the same way: the low universals, then the loose
// existentials, the first to be eliminated last, then what is held still. So
// holding variables still picks a slice of a table, and eliminating one ORs the
// halves of its bucket.
type filter struct {
	low     []int
	buckets []bucket // One for each loose existential, then the tile's.
}

// A bucket is the conjunction of its inputs.
type bucket struct {
	scope  []int
	inputs []input
}

// An input is a slice of a table, or the result of an earlier bucket.
type input struct {
	table  *table // Nil for a bucket.
	bucket int
	scope  []int // Not counting what is held still.
	// The first few variables of the scope are among the six that a word of the
	// bucket spans. lanes[i][b] is the word for byte i of their rows being b.
	shared int
	lanes  [][256]uint64
	// For each word of the bucket, the word of the input once it is widened.
	word []int32
}

func newFilter(m *matrix, p plan) *filter {
	order := slices.Concat(p.low, p.loose)
	slices.Reverse(order[len(p.low):])
	rank := slices.Repeat([]int{len(order)}, m.variables+1)
	for i, v := range order {
		rank[v] = i
	}
	byRank := func(a, b int) int { return cmp.Compare(rank[a], rank[b]) }
	s := &filter{low: p.low, buckets: make([]bucket, len(p.loose)+1)}
	// An input goes to the bucket of its variable that is eliminated first.
	place := func(in input) {
		at := len(p.loose)
		if n := len(in.scope); n > 0 {
			at = min(at, len(order)-1-rank[in.scope[n-1]])
		}
		s.buckets[at].inputs = append(s.buckets[at].inputs, in)
	}
	for _, t := range m.tables {
		scope := slices.SortedFunc(slices.Values(t.scope), byRank)
		worked := slices.DeleteFunc(slices.Clone(scope), func(v int) bool { return rank[v] == len(order) })
		if len(worked) > 0 {
			place(input{table: join(scope, t), scope: worked})
		}
	}
	for i := range s.buckets {
		b := &s.buckets[i]
		b.scope = p.low
		if i < len(p.loose) {
			b.scope = []int{p.loose[i]}
			for _, in := range b.inputs {
				b.scope = append(b.scope, in.scope...)
			}
			slices.SortFunc(b.scope, byRank)
			b.scope = slices.Compact(b.scope)
			place(input{bucket: i, scope: b.scope[:len(b.scope)-1]})
		}
		// The widest input is the likeliest to rule a word of the tile out.
		slices.SortStableFunc(b.inputs, func(x, y input) int { return cmp.Compare(len(y.scope), len(x.scope)) })
		for j := range b.inputs {
			b.inputs[j].align(b.scope)
		}
	}
	return s
}

// align works out how the input's rows lie in a bucket's words.
func (in *input) align(scope []int) {
	inWord := scope[:min(len(scope), laneBits)]
	for in.shared < len(in.scope) && slices.Contains(inWord, in.scope[in.shared]) {
		in.shared++
	}
	in.word = rowMap(scope[len(inWord):], in.scope[in.shared:])
	if in.shared == laneBits {
		return
	}
	in.lanes = make([][256]uint64, (1<<in.shared+7)/8)
	for lane, row := range rowMap(inWord, in.scope[:in.shared]) {
		in.lanes[row/8][1<<(row%8)] |= 1 << lane
	}
	for i := range in.lanes {
		for lanes, b := &in.lanes[i], 1; b < 256; b++ {
			lanes[b] = lanes[b&-b] | lanes[b&(b-1)]
		}
	}
}

// A scratch is the memory for one run of a filter at a time.
type scratch struct {
	results []bitset   // For each bucket but the last.
	widened [][]bitset // For each input of each bucket.
}

func (s *filter) newScratch() *scratch {
	memory := &scratch{}
	for i, b := range s.buckets {
		if i < len(s.buckets)-1 {
			memory.results = append(memory.results, ones(len(b.scope)))
		}
		widened := make([]bitset, len(b.inputs))
		for j, in := range b.inputs {
			if in.lanes != nil {
				widened[j] = make(bitset, 1<<(len(in.scope)-in.shared))
			}
		}
		memory.widened = append(memory.widened, widened)
	}
	return memory
}

// sift removes from a tile every state that the seam of a model serves, and counts
// them. The model must satisfy every table.
func (s *filter) sift(t *tile, model []bool, memory *scratch) int {
	for i, result := range memory.results {
		b := &s.buckets[i]
		for j := range result {
			result[j] = ^uint64(0)
		}
		for j := range b.inputs {
			in := &b.inputs[j]
			source := in.widen(model, memory, &memory.widened[i][j])
			for k, word := range in.word[:len(result)] {
				result[k] &= source[word]
			}
		}
		orHalves(result, len(b.scope))
	}
	last := len(s.buckets) - 1
	inputs, sources := s.buckets[last].inputs, memory.widened[last]
	for j := range inputs {
		inputs[j].widen(model, memory, &sources[j])
	}
	return t.strike(inputs, sources)
}

// widen spreads the input's rows over whole words, laid out as its bucket's are.
func (in *input) widen(model []bool, memory *scratch, into *bitset) bitset {
	var source bitset
	at := 0
	if in.table == nil {
		source = memory.results[in.bucket]
	} else {
		source, at = in.table.truth, in.table.row(model)>>len(in.scope)<<len(in.scope)
	}
	if in.lanes == nil {
		*into = source[at/64:]
		return *into
	}
	// Rows past the shared ones are in the byte too, but lanes ignores them.
	widened := *into
	for i := range widened {
		rows, word := source[at>>6]>>(at&63), uint64(0)
		for j := range in.lanes {
			word |= in.lanes[j][uint8(rows)]
			rows >>= 8
		}
		widened[i], at = word, at+1<<in.shared
	}
	return widened
}

// orHalves eliminates the last of the n variables of a table, in place.
func orHalves(b bitset, n int) {
	if n <= laneBits {
		b[0] |= b[0] >> (1 << (n - 1))
		return
	}
	for i, upper := range b[len(b)/2:] {
		b[i] |= upper
	}
}

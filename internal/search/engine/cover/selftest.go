package cover

import (
	"cmp"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam"
)

// selfTest holds each loop of a kernel to its definition, on random input. A wrong
// tally could only cost time.
func (k kernel) selfTest(r *rand.Rand) error {
	return cmp.Or(k.checkUnion(r), k.checkIntersect(r), k.checkSignatures(r), k.checkLists(r))
}

func (k kernel) checkUnion(r *rand.Rand) error {
	const lefts = 2 * groupLefts
	rows, got, want := make([]row, 128), make([]row, lefts), make([]row, lefts)
	for i := range len(rows) * rowWords {
		rows[i/rowWords][i/8%4][i%8] = 1 << r.IntN(64)
	}
	var p program
	var shared seam.Set
	for l := range want {
		if l%groupLefts == 0 {
			shared = seam.Set{r.Uint64() & r.Uint64(), 1 << 63}[:l/groupLefts*2]
			p = p.add(shared, shared)
		}
		own := seam.Set{r.Uint64() & r.Uint64() * uint64(l%3), uint64(l % 3)}
		p, got[l] = p.add(own, own), rows[l]
		for _, node := range slices.Concat(slices.Collect(shared.All()), slices.Collect(own.All())) {
			for w := range rowWords {
				want[l][w/8][w%8] |= rows[node][w/8][w%8]
			}
		}
	}
	k.union(got, rows, p)
	if !slices.Equal(got, want) {
		return errors.New("union is wrong")
	}
	return nil
}

func randomLanes(r *rand.Rand, n int) []seam.Lanes {
	lanes := make([]seam.Lanes, n)
	for i := range lanes {
		for w := range lanes[i] {
			lanes[i][w] = r.Uint64()
		}
	}
	return lanes
}

func (k kernel) checkIntersect(r *rand.Rand) error {
	const n, stride = 128, 2
	a, b, out, used := randomLanes(r, n), make([]seam.Lanes, n), randomLanes(r, n*stride), bitset.New(n)
	for i := range b {
		b[i][r.IntN(len(b[i]))] = 1 << r.IntN(64)
	}
	k.intersect(out, stride, a, b, used)
	for i, want := range a {
		for w := range want {
			want[w] &= b[i][w]
		}
		if out[i*stride] != want || used.Has(i) != (want != seam.Lanes{}) {
			return errors.New("intersect is wrong")
		}
	}
	return nil
}

func (k kernel) checkSignatures(r *rand.Rand) error {
	const stride = 3
	rows, n := randomLanes(r, stride*pageSeams), pageSeams-r.IntN(2)*r.IntN(pageSeams+1)
	signatures, low := block(slices.Repeat([]uint64{r.Uint64()}, blockBundles)), rows[1]
	k.transpose(&signatures, rows, stride, n)
	k.graded(&low, &signatures, n/2+1)
	for lane, got := range signatures {
		var want uint64
		for i := range n {
			want |= hasLane(rows[i*stride:], uint32(lane)) << i
		}
		if got != want {
			return errors.New("the cover's transpose is wrong")
		}
		if bitset.Set(low[:]).Has(lane) != (bits.OnesCount64(want) <= n/2) {
			return errors.New("graded is wrong")
		}
	}
	to, first := newList(blockBundles).upTo(blockBundles), r.Uint32N(1<<maxBundleBits)
	to = to.upTo(k.pack(to, &signatures, &rows[0], first))
	for lane := range bitset.Set(rows[0][:]).All() {
		if to.len() == 0 || to.signatures[0] != signatures[lane] || to.numbers[0] != first+uint32(lane) {
			return errors.New("pack is wrong")
		}
		to = to.from(1)
	}
	if to.len() > 0 {
		return errors.New("pack miscounts")
	}
	return nil
}

func (k kernel) checkLists(r *rand.Rand) error {
	for size := range 8 {
		n := 1<<size + r.IntN(1<<size)
		from, to := newList(n).upTo(n), newList(n).upTo(n)
		chosen, dropped := uint64(1)<<r.IntN(64), uint64(r.IntN(2))<<r.IntN(64)
		var wantMissed, wantKept []item
		for i := range n {
			word := r.Uint64()
			it := item{signature(word), r.Uint32()}
			from.signatures[i], from.numbers[i] = word, it.number
			if word&chosen == 0 {
				wantMissed = append(wantMissed, it)
			} else if word&dropped&^chosen == 0 {
				wantKept = append(wantKept, it)
			}
		}
		holds := func(l list, n int, want []item) bool {
			return n == len(want) && !slices.ContainsFunc(want, func(it item) bool {
				other := item{signature(l.signatures[0]), l.numbers[0]}
				l = l.from(1)
				return it != other
			})
		}
		// One signature of from is made to share nothing with one of the others.
		others, planted := []uint64{r.Uint64(), r.Uint64(), r.Uint64()}, r.IntN(n)
		others[r.IntN(len(others))] &^= from.signatures[planted]
		planted = slices.IndexFunc(from.signatures, func(own uint64) bool {
			return own&others[0] == 0 || own&others[1] == 0 || own&others[2] == 0
		})
		if first, found := k.unserved(others, from.signatures); found == 0 || first+bits.TrailingZeros64(found) != planted {
			return errors.New("unserved is wrong")
		}
		if !holds(to, k.filter(to, from, chosen), wantMissed) {
			return errors.New("filter is wrong")
		}
		several := chosen | dropped
		lacking := slices.DeleteFunc(slices.Clone(wantMissed), func(it item) bool {
			return uint64(it.signature)&several != 0
		})
		if !holds(to, k.filter(to, from, several), lacking) {
			return errors.New("filter is wrong for several seams")
		}
		clear(to.numbers)
		missed, kept := k.partition(to, from, chosen, dropped)
		if !holds(to, missed, wantMissed) || !holds(from, kept, wantKept) {
			return errors.New("partition is wrong")
		}
	}
	return nil
}

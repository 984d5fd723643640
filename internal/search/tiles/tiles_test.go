package tiles

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"eden/gray"
)

func maskOf(runs ...gray.Range) (mask uint64) {
	for _, r := range runs {
		mask |= 1<<r.End - 1<<r.First
	}
	return mask
}

func TestSetAgainstABitmap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	anyRange := func() gray.Range {
		first := random.Uint64N(55)
		return gray.Range{First: first, End: first + random.Uint64N(8)}
	}
	s, want := new(Set), uint64(0)
	for range 20_000 {
		if r := anyRange(); random.IntN(2) == 0 {
			s.Add(r)
			want |= maskOf(r)
		} else {
			s.Remove(r)
			want &^= maskOf(r)
		}
		r, other := anyRange(), Of(anyRange(), anyRange(), anyRange())
		switch otherMask := maskOf(other.Runs()...); {
		case maskOf(s.Runs()...) != want || int(s.Len()) != bits.OnesCount64(want) ||
			len(s.Runs()) != bits.OnesCount64(want&^(want<<1)):
			t.Fatalf("the set is %s, want %b", s, want)
		case s.Holds(r) != (r.Len() > 0 && maskOf(r)&^want == 0) || int(s.CountWithin(r)) != bits.OnesCount64(want&maskOf(r)):
			t.Fatalf("%s is wrong about %v", s, r)
		case maskOf(s.Minus(other).Runs()...) != want&^otherMask || maskOf(s.Union(other).Runs()...) != want|otherMask:
			t.Fatalf("%s is wrong with %s", s, other)
		case want != 0 && int(s.Nth(s.Len()-1)) != bits.Len64(want)-1:
			t.Fatalf("%s has the wrong last tile", s)
		}
	}
}

func TestShardsPartitionAJob(t *testing.T) {
	for _, all := range []uint64{1, 4, 64, 1 << 12, 1 << 62} {
		for _, count := range []int{1, 2, 3, 7, 100} {
			union, sum := new(Set), uint64(0)
			for index := range count {
				share := Shard{index, count}.Tiles(all)
				union, sum = union.Union(share), sum+share.Len()
				if even := all / uint64(count); share.Len() > even+even/100+1 {
					t.Errorf("shard %d/%d has %d of %d tiles", index, count, share.Len(), all)
				}
			}
			if sum != all || !union.Holds(gray.Range{End: all}) {
				t.Errorf("%d shards of %d tiles hold %d: %s", count, all, sum, union)
			}
		}
	}
}

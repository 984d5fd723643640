package bitset

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// randomSet returns a set, and its numbers in order.
func randomSet(r *rand.Rand, n int) (s Set, numbers []int) {
	s, odds := New(n), 1+r.IntN(n)
	for i := range n {
		s.Add(i)
		if r.IntN(odds) == 0 {
			numbers = append(numbers, i)
		} else {
			s.Remove(i)
		}
	}
	return s, numbers
}

func TestSetsMatchLists(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for n := 1; n < 300; n++ {
		s, inS := randomSet(r, n)
		u, inU := randomSet(r, n)
		if got := slices.Collect(s.All()); !slices.Equal(got, inS) || s.Count() != len(inS) || s.Empty() != (inS == nil) {
			t.Fatalf("%x holds %v, want %v", s, got, inS)
		}
		both := slices.DeleteFunc(slices.Clone(inS), func(i int) bool { return !u.Has(i) })
		if got := slices.Collect(s.Common(u)); !slices.Equal(got, both) || s.Meets(u) != (len(both) > 0) {
			t.Fatalf("%v and %v share %v", inS, inU, got)
		}
		s.Intersect(u)
		if s.Count() != len(both) {
			t.Fatalf("%v and %v give intersection %x", inS, inU, s)
		}
	}
}

func TestWords(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		s, numbers := randomSet(r, 64)
		if got := slices.Collect(Ones(s[0])); !slices.Equal(got, numbers) {
			t.Fatalf("Ones(%x) = %v", s[0], got)
		}
		var evens uint64
		for n, i := range numbers {
			evens |= uint64(1-i%2) << (i / 2)
			if Select(s[0], n) != i {
				t.Fatalf("Select(%x, %d) = %d", s[0], n, Select(s[0], n))
			}
		}
		if Evens(s[0]) != evens {
			t.Fatalf("Evens(%x) = %x", s[0], Evens(s[0]))
		}
	}
}

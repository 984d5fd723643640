package seam

import (
	"cmp"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"

	"eden/life"
)

// SelfTest holds every loop of the box's kernel to its definition, on random input and
// on the very tables that the search uses.
func (b *Box) SelfTest(r *rand.Rand) error {
	const rounds = 6
	return cmp.Or(
		checkSweep(r, b.Top.Sweep, rounds), checkSweep(r, b.Bottom.Sweep, rounds),
		checkLanes(r, b.kernel), checkBitmaps(r, b.kernel.Bitmaps),
	)
}

// SelfTest holds some nodes of a crossing to their definition, for few variants and for many.
func (a *Automaton) SelfTest(r *rand.Rand) error {
	const nodesTried = 16
	h, in, out := a.height, a.NewLayer(), a.NewLayer()
	for node := range 1 << (2 * h) {
		in[node] = Lanes(randomWords(r, len(Lanes{}), max(h-2, 1)))
	}
	for _, count := range []int{1, 1 << min(h, joinedHeight)} {
		under, fromRight, masks := Seam{r.Uint64N(8), r.Uint64N(8)}, r.IntN(2) == 0, make([]Lanes, 1<<h)
		var variants []Variant
		for _, value := range r.Perm(1 << h)[:count] {
			masks[value] = Lanes(randomWords(r, len(Lanes{}), 1))
			variants = append(variants, Variant{value, masks[value]})
		}
		a.Cross(out, in, under, 0, fromRight, variants, 0)
		whole := func(column, x int) int { return column<<2 | int(under.Near>>x&1<<1|under.Far>>x&1) }
		for range nodesTried {
			var want Lanes
			middle, inner := r.IntN(1<<h), r.IntN(1<<h)
			left, right, to := 0, inner, middle<<h|inner
			for outer := range 1 << h {
				from := outer<<h | middle
				left = outer
				if fromRight {
					left, right, from, to = inner, outer, middle<<h|outer, inner<<h|middle
				}
				orAnd(&want, &in[from], &masks[a.cells(whole(left, 0), whole(middle, 1), whole(right, 2), h)])
			}
			if out[to] != want {
				return errors.New("the automaton's cross is wrong")
			}
		}
	}
	return nil
}

// randomWords returns words in which one bit in 2^thin is set.
func randomWords(r *rand.Rand, n, thin int) []uint64 {
	words := slices.Repeat([]uint64{^uint64(0)}, n)
	for i := range n * thin {
		words[i%n] &= r.Uint64()
	}
	return words
}

func checkSweep(r *rand.Rand, s *Sweep, rounds int) error {
	for round := range rounds {
		in := Set(randomWords(r, s.words, s.height-1+round%3))
		under, x := Seam{r.Uint64(), r.Uint64()}, r.IntN(MaxWidth)
		var target Column
		for j := range s.height {
			target = target.with(j, []life.Cell{life.Dead, life.Alive, life.Dead, life.Alive, life.Free}[r.IntN(5)])
		}
		got, want := s.NewSet(), crossByDefinition(s, in, under, x, target)
		s.Cross(got, in, under, x, target)
		if !slices.Equal(got, want) {
			return errors.New("cross is wrong")
		}
		mirrored := Seam{bits.Reverse64(under.Near), bits.Reverse64(under.Far)}
		s.CrossFrom(true, got, in, mirrored, MaxWidth-1-x, target)
		if !slices.Equal(got, want) {
			return errors.New("cross from the right is wrong")
		}
		copy(got, in)
		s.Cross(got, got, under, x, target)
		if !slices.Equal(got, want) {
			return errors.New("cross in place is wrong")
		}
		clear(want)
		for pair := range in.All() {
			swapped := pair>>s.height | pair&(1<<s.height-1)<<s.height
			want[swapped/64] |= 1 << (swapped % 64)
		}
		s.Transpose(in)
		if !slices.Equal(in, want) {
			return errors.New("transpose is wrong")
		}
	}
	return nil
}

func crossByDefinition(s *Sweep, in Set, under Seam, x int, target Column) Set {
	h, out := s.height, s.NewSet()
	whole := func(free, x int) uint { return uint(free) | uint(under.Near>>x&1|under.Far>>x&1<<1)<<h }
	for pair := range in.All() {
		middle := pair & (1<<h - 1)
		a, b := whole(pair>>h, x), whole(middle, x+1)
		for third := range 1 << h {
			c, fits := whole(third, x+2), true
			for j := 0; j < h && fits; j++ {
				y := h - 1 - j
				alive := s.rule.Cell(int(a>>y&7 | b>>y&7<<3 | c>>y&7<<6))
				fits = target.at(j) == life.Free || alive == (target.at(j) == life.Alive)
			}
			if i := third<<h | middle; fits {
				out[i/64] |= 1 << (i % 64)
			}
		}
	}
	return out
}

func checkLanes(r *rand.Rand, kernel *Kernel) error {
	random := func(n int) (lanes []Lanes) {
		for range n {
			lanes = append(lanes, Lanes(randomWords(r, len(Lanes{}), 2)))
		}
		return lanes
	}
	for n := range 6 {
		in, got, mask := random(8), random(8), random(1)[0]
		want, edges := slices.Clone(got), make([]edge, 3*n)
		for i := range edges {
			edges[i] = edge{uint16(r.IntN(8)), uint16(r.IntN(8))}
			for w := range mask {
				want[edges[i].to][w] |= in[edges[i].from][w] & mask[w]
			}
		}
		kernel.spread(got, in, edges, &mask)
		if !slices.Equal(got, want) {
			return errors.New("spread is wrong")
		}
		var met Lanes
		for i := range n * len(met) {
			node, w := i/len(met), i%len(met)
			met[w] |= in[node][w] & got[node][w]
		}
		kernel.meet(&mask, in[:n], got[:n])
		if mask != met {
			return errors.New("meet is wrong")
		}
	}
	return nil
}

func checkBitmaps(r *rand.Rand, ops Bitmaps) error {
	for round := range 60 {
		n := 4 << (round % 3)
		a, b, c := randomWords(r, n, 4+round%2), randomWords(r, n, 5), randomWords(r, n, 1)
		count, meets, either, both := 0, false, make([]uint64, n), make([]uint64, n)
		for i := range n {
			count, meets = count+bits.OnesCount64(a[i]), meets || a[i]&b[i] != 0
			either[i], both[i] = a[i]|b[i], b[i]|(a[i]|b[i])&c[i]
		}
		if ops.Count(a) != count || ops.Meets(a, b) != meets {
			return errors.New("count or meets is wrong")
		}
		ops.Unite(a, b)
		ops.UniteBoth(b, a, c)
		if !slices.Equal(a, either) || !slices.Equal(b, both) {
			return errors.New("unite or uniteBoth is wrong")
		}
	}
	return nil
}

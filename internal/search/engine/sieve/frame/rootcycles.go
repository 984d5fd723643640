package frame

import (
	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam/cycle"
)

// A rootSet has a bit for each root.
type rootSet [roots / 64]uint64

// rootCycles finds the tuples that lie on a cycle of four roots, whatever their tips.
//
// A tuple gives the first two roots, and so six cells of the centre's neighbourhood.
// The other three are the third root's diagonal, and bits 0 and 1 of the fourth's
// end. So the fourth roots are sorted by those, from both sides.
type rootCycles struct {
	next     [roots]rootSet
	previous [roots][4]rootSet // by bits 0 and 1 of their end
	twoAhead [roots][2]rootSet // by the diagonal of the root between
}

// keep drops the other tuples. All their roots must be listed.
func (r *rootCycles) keep(tuples []tuple, listed []int, g *goal) []tuple {
	for _, root := range listed {
		r.next[root], r.previous[root], r.twoAhead[root] = rootSet{}, [4]rootSet{}, [2]rootSet{}
	}
	var matter, choices cycle.End = 0, 1 // the bits of an end that sort roots; the values of the three cells
	if g.odd {
		matter, choices = 3, 8
	}
	for _, t := range tuples {
		a, b := t.root(0), t.root(1)
		r.next[a][b/64] |= 1 << (b % 64)
		r.previous[b][g.end(a)&matter][a/64] |= 1 << (a % 64)
	}
	words := max(cycle.Ends<<g.shift/64, 4)
	for _, a := range listed {
		for b := range bitset.Set(r.next[a][:words]).All() {
			g.Unite(r.twoAhead[a][(g.end(b) & matter).Diagonal()][:words], r.next[b][:words])
		}
	}
	for _, a := range listed {
		for b := range bitset.Set(r.next[a][:words]).All() {
			first, second, closed := g.end(a), g.end(b), false
			for rest := cycle.End(0); rest < choices && !closed; rest++ {
				diagonal, fourth := rest>>2, rest&3
				third := diagonal | second>>2&1<<1 | fourth>>1<<2 | first&8
				closed = g.centre.Fits(first, second, third, fourth) && g.Meets(r.twoAhead[b][diagonal][:words], r.previous[a][fourth][:words])
			}
			if !closed {
				r.next[a][b/64] &^= 1 << (b % 64)
			}
		}
	}
	kept := 0
	for _, t := range tuples {
		tuples[kept] = t
		kept += int(r.next[t.root(0)][t.root(1)/64] >> (t.root(1) % 64) & 1)
	}
	return tuples[:kept]
}

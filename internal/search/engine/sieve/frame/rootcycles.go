package frame

import (
	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam/cycle"
)

// A rootSet has a bit for each root.
type rootSet [roots / 64]uint64

func (s *rootSet) add(root int)    { s[root>>6] |= 1 << (root & 63) }
func (s *rootSet) remove(root int) { s[root>>6] &^= 1 << (root & 63) }

// count returns 1 if the set has a root, and else 0.
func (s *rootSet) count(root int) int { return int(s[root>>6] >> (root & 63) & 1) }

// rootCycles finds the tuples that lie on a cycle of four roots, whatever their tips.
//
// A tuple gives the first two roots, and so six cells of the centre's neighbourhood (see
// [cycle.End]). The other three are the third end's diagonal, and the fourth end's diagonal and
// Before. So the fourth roots are sorted by those, from both sides. A box of even side has no
// centre cell, and there the three count as dead.
type rootCycles struct {
	next     [roots]rootSet
	previous [roots][2][2]rootSet // by the diagonal and Before of their end
	twoAhead [roots][2]rootSet    // by the diagonal of the root between
	words    int                  // of a rootSet that are in use
}

// keep drops the other tuples. All their roots must be listed.
func (r *rootCycles) keep(tuples []tuple, listed []int, g *goal) []tuple {
	r.words = max(cycle.Ends<<g.shift/64, 4)
	for _, root := range listed {
		r.next[root] = rootSet{}
		r.previous[root] = [2][2]rootSet{}
		r.twoAhead[root] = [2]rootSet{}
	}
	for _, t := range tuples {
		a, b := t.root(0), t.root(1)
		end := g.atCentre(a)
		r.next[a].add(b)
		r.previous[b][end.Diagonal()][end.Before()].add(a)
	}
	for _, a := range listed {
		for b := range bitset.Set(r.next[a][:r.words]).All() {
			g.Unite(r.twoAhead[a][g.atCentre(b).Diagonal()][:r.words], r.next[b][:r.words])
		}
	}
	for _, a := range listed {
		for b := range bitset.Set(r.next[a][:r.words]).All() {
			if !r.closes(a, b, g) {
				r.next[a].remove(b)
			}
		}
	}
	kept := 0
	for _, t := range tuples {
		tuples[kept] = t
		kept += r.next[t.root(0)].count(t.root(1))
	}
	return tuples[:kept]
}

// closes reports whether two more roots lead from b back to a, and give the centre cell its value.
func (r *rootCycles) closes(a, b int, g *goal) bool {
	first, second, values := g.end(a), g.end(b), 1
	if g.odd {
		values = 2
	}
	for thirdDiagonal := range values {
		for fourthDiagonal := range values {
			for between := range values { // the cell that the third and the fourth share
				third := cycle.NewEnd(thirdDiagonal, second.After(), between, first.Middle())
				fourth := cycle.NewEnd(fourthDiagonal, between, first.Before(), first.Middle())
				ahead, behind := &r.twoAhead[b][thirdDiagonal], &r.previous[a][fourthDiagonal][between]
				if g.centre.Fits(first, second, third, fourth) && g.Meets(ahead[:r.words], behind[:r.words]) {
					return true
				}
			}
		}
	}
	return false
}

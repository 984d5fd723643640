// Package tiles keeps sets of tile numbers, and deals tiles out to shards.
package tiles

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"eden/gray"
)

// A Set is a set of tiles. The zero value is empty.
type Set struct {
	runs  []gray.Range // in order, with a gap between any two
	count uint64
}

// Of returns the union of some ranges.
func Of(ranges ...gray.Range) *Set {
	s := new(Set)
	for _, r := range ranges {
		s.Add(r)
	}
	return s
}

// Len counts the tiles.
func (s *Set) Len() uint64 { return s.count }

// Runs returns the set as the fewest ranges, in order. They last until it changes.
func (s *Set) Runs() []gray.Range { return s.runs }

// span returns the indices of the runs that share a tile with r.
func (s *Set) span(r gray.Range) (from, to int) {
	from = sort.Search(len(s.runs), func(i int) bool { return s.runs[i].End > r.First })
	to = from
	for to < len(s.runs) && s.runs[to].First < r.End {
		to++
	}
	return from, to
}

func (s *Set) replace(from, to int, runs ...gray.Range) {
	runs = slices.DeleteFunc(runs, func(r gray.Range) bool { return r.End <= r.First })
	for _, r := range s.runs[from:to] {
		s.count -= r.Len()
	}
	for _, r := range runs {
		s.count += r.Len()
	}
	s.runs = slices.Replace(s.runs, from, to, runs...)
}

// Add puts a range in the set.
func (s *Set) Add(r gray.Range) {
	if r.End <= r.First {
		return
	}
	from, to := s.span(gray.Range{First: max(r.First, 1) - 1, End: r.End + 1})
	if from < to {
		r = gray.Range{First: min(r.First, s.runs[from].First), End: max(r.End, s.runs[to-1].End)}
	}
	s.replace(from, to, r)
}

// Remove takes a range out of the set.
func (s *Set) Remove(r gray.Range) {
	if from, to := s.span(r); from < to && r.First < r.End {
		before := gray.Range{First: s.runs[from].First, End: r.First}
		after := gray.Range{First: r.End, End: s.runs[to-1].End}
		s.replace(from, to, before, after)
	}
}

// Has reports whether a tile is in the set.
func (s *Set) Has(tile uint64) bool { return s.Holds(gray.Range{First: tile, End: tile + 1}) }

// Holds reports whether r is not empty and all its tiles are in the set.
func (s *Set) Holds(r gray.Range) bool {
	first, ok := s.FirstWithin(r)
	return ok && first == r
}

// FirstWithin returns the first run of the tiles of r that are in the set.
func (s *Set) FirstWithin(r gray.Range) (gray.Range, bool) {
	from, _ := s.span(gray.Range{First: r.First})
	if from == len(s.runs) || s.runs[from].First >= r.End || r.End <= r.First {
		return gray.Range{}, false
	}
	return gray.Range{First: max(r.First, s.runs[from].First), End: min(r.End, s.runs[from].End)}, true
}

// CountWithin counts the tiles of r that are in the set.
func (s *Set) CountWithin(r gray.Range) (n uint64) {
	from, to := s.span(r)
	for _, run := range s.runs[from:to] {
		n += min(run.End, r.End) - max(run.First, r.First)
	}
	return n
}

// Minus returns the tiles of s that are not in t.
func (s *Set) Minus(t *Set) *Set {
	rest := new(Set)
	for _, r := range s.runs {
		from, to := t.span(r)
		for _, hole := range t.runs[from:to] {
			rest.Add(gray.Range{First: r.First, End: hole.First})
			r.First = hole.End
		}
		rest.Add(r)
	}
	return rest
}

// Intersect returns the tiles that are in both s and t.
func (s *Set) Intersect(t *Set) *Set { return s.Minus(s.Minus(t)) }

// String lists the first few runs.
func (s *Set) String() string { return listFew(s.runs, "more ranges") }

func listFew[T fmt.Stringer](items []T, rest string) string {
	const most = 8
	var names []string
	for _, item := range items[:min(len(items), most)] {
		names = append(names, item.String())
	}
	if len(items) > most {
		return fmt.Sprintf("%s and %d %s", strings.Join(names, ", "), len(items)-most, rest)
	}
	return strings.Join(names, ", ")
}

// Union returns the tiles that are in s or t.
func (s *Set) Union(t *Set) *Set {
	runs := slices.Concat(s.runs, t.runs)
	slices.SortFunc(runs, func(a, b gray.Range) int { return cmp.Compare(a.First, b.First) })
	return Of(runs...)
}

// Nth returns the tile that has n smaller ones in the set. n must be less than Len.
func (s *Set) Nth(n uint64) uint64 {
	i := 0
	for ; n >= s.runs[i].Len(); i++ {
		n -= s.runs[i].Len()
	}
	return s.runs[i].First + n
}

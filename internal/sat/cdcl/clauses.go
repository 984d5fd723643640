package cdcl

import (
	"cmp"
	"slices"
)

// A ref names a constraint: a clause by its place in the arena, or a table by its number.
//
//	 31      30 . . . . . . . . 0
//	| table | place or number    |
type ref uint32

const (
	noReason ref = 0 // No clause has this place.
	tableBit ref = 1 << 31
)

func tableRef(number uint32) ref { return ref(number) | tableBit }
func (r ref) isTable() bool      { return r&tableBit != 0 }
func (r ref) table() uint32      { return uint32(r &^ tableBit) }

// A clause in the arena is a header, of its size and its status, and then its literals.
// The first two literals are watched.
const header = 2

// A status says how a clause has served. Its glue is 0 unless it is a lemma, and its lives
// are the reductions that it will outlive unused.
//
//	 19        18         17 16   15 . . 0
//	| dropped | vivified | lives | glue   |
type status uint32

const (
	mostGlue        = 1<<16 - 1
	oneLife  status = 1 << 16
	allLives status = 3 << 16
	vivified status = 1 << 18
	dropped  status = 1 << 19
)

func (s status) glue() int             { return int(s & mostGlue) }
func (s status) has(flags status) bool { return s&flags != 0 }
func (s *status) setGlue(glue int)     { *s = *s&^mostGlue | status(min(glue, mostGlue)) }
func (s *status) setLives(n status)    { *s = *s&^allLives | n*oneLife }

// A watch is a clause to look at when a literal turns false, unless its blocker is true.
// No table is watched, so the top bit of the link is spare. It says that the clause is
// binary, and so has no other literal than the blocker.
type watch struct {
	blocker lit
	link    ref
}

const binaryBit = tableBit

func (w watch) isBinary() bool { return w.link&binaryBit != 0 }
func (w watch) clause() ref    { return w.link &^ binaryBit }

type clauses struct {
	tuning
	arena   []uint32
	watches [][]watch // by literal
	due     []watch   // scratch space for propagateWatches
}

func (c *clauses) lits(r ref) []lit { return c.arena[r+header:][:c.arena[r]] }

func (c *clauses) size(r ref) int       { return int(c.arena[r]) }
func (c *clauses) status(r ref) *status { return (*status)(&c.arena[r+1]) }

// store puts a clause in the arena. It has no effect until it is watched.
func (c *clauses) store(lits []lit, glue int) ref {
	r := ref(len(c.arena))
	c.arena = append(append(c.arena, uint32(len(lits)), 0), lits...)
	c.status(r).setGlue(glue)
	c.use(r)
	return r
}

func (c *clauses) use(r ref) {
	if status := c.status(r); status.glue() <= c.tier2 {
		status.setLives(2)
	} else {
		status.setLives(1)
	}
}

func (c *clauses) watch(r ref) {
	lits := c.lits(r)
	if len(lits) == 2 {
		r |= binaryBit
	}
	c.watches[lits[0]] = append(c.watches[lits[0]], watch{lits[1], r})
	c.watches[lits[1]] = append(c.watches[lits[1]], watch{lits[0], r})
}

func (c *clauses) all(yield func(ref) bool) {
	for r := ref(1); int(r) < len(c.arena) && yield(r); {
		r += header + ref(c.size(r))
	}
}

// reduce drops the worse of the lemmas that have not been used lately.
func (s *Solver) reduce() {
	var idle []ref
	for r := range s.all {
		if status := s.status(r); status.has(allLives) {
			*status -= oneLife
		} else if status.glue() > s.tier1 {
			idle = append(idle, r)
		}
	}
	slices.SortFunc(idle, func(a, b ref) int {
		bySize := cmp.Compare(s.size(b), s.size(a))
		if !s.byGlue {
			return bySize
		}
		return cmp.Or(cmp.Compare(s.status(b).glue(), s.status(a).glue()), bySize)
	})
	for _, r := range idle[:len(idle)*3/4] {
		*s.status(r) |= dropped
	}
}

// collect packs the arena, less what is dropped or settled, and watches it anew.
// The solver must be at level 0, with all propagated.
func (s *Solver) collect() {
	old := s.arena
	s.arena = old[:1]
	for i := range s.watches {
		s.watches[i] = s.watches[i][:0]
	}
	for r := 1; r < len(old); {
		state, lits := old[r+1], old[r+header:][:old[r]]
		r += header + len(lits)
		if status(state).has(dropped) || slices.ContainsFunc(lits, s.isTrue) {
			continue
		}
		lits = slices.DeleteFunc(lits, func(l lit) bool { return s.values[l] < 0 })
		s.arena = append(append(s.arena, uint32(len(lits)), state), lits...)
	}
	for _, short := range []bool{true, false} {
		for r := range s.all {
			if (s.size(r) == 2) == short {
				s.watch(r)
			}
		}
	}
	for _, l := range s.trail {
		s.vars[l>>1].reason = noReason
	}
}

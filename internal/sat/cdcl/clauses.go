package cdcl

import (
	"cmp"
	"slices"
)

// A clause in the arena is its size, its state, and its literals. The first two
// are watched. The state is the glue, which is 0 unless the clause is a lemma, and flags.
const (
	header = 2

	glueBits = 1<<16 - 1
	usedOnce = 1 << 16 // Two bits count the reductions that it will outlive unused.
	usedBits = 3 << 16
	vivified = 1 << 18
	dropped  = 1 << 19
)

// A watch is a clause to look at when a literal turns false, unless its blocker is true.
type watch struct {
	blocker lit
	clause  ref // with the flag binary if the blocker is its only other literal
}

const binary = 1 << 31

type clauses struct {
	tuning
	arena   []uint32
	watches [][]watch // by literal
}

func (c *clauses) lits(r ref) []lit { return c.arena[r+header:][:c.arena[r]] }

// store puts a clause in the arena. It has no effect until it is watched.
func (c *clauses) store(lits []lit, glue int) ref {
	r := ref(len(c.arena))
	c.arena = append(append(c.arena, uint32(len(lits)), uint32(min(glue, glueBits))), lits...)
	c.use(r)
	return r
}

func (c *clauses) use(r ref) {
	state := &c.arena[r+1]
	if *state = *state&^usedBits | usedOnce; *state&glueBits <= c.tier2 {
		*state += usedOnce
	}
}

func (c *clauses) watch(r ref) {
	lits := c.lits(r)
	if len(lits) == 2 {
		r |= binary
	}
	c.watches[lits[0]] = append(c.watches[lits[0]], watch{lits[1], r})
	c.watches[lits[1]] = append(c.watches[lits[1]], watch{lits[0], r})
}

func (c *clauses) all(yield func(ref) bool) {
	for r := ref(1); int(r) < len(c.arena) && yield(r); {
		r += header + c.arena[r]
	}
}

// propagate makes the assignments that the trail implies, and returns a false clause if it meets one.
// The cheaper constraints go first.
func (s *Solver) propagate() (conflict ref) {
	for conflict == noReason {
		switch {
		case s.relation != nil && s.tableHead < len(s.trail):
			conflict = s.propagateTables()
		case s.head < len(s.trail):
			conflict = s.propagateWatches()
		default:
			return noReason
		}
	}
	return conflict
}

func (s *Solver) propagateWatches() ref {
	values, arena := s.values, s.arena
	for ; s.head < len(s.trail); s.head++ {
		falsified := s.trail[s.head] ^ 1
		list, kept, ticks := s.watches[falsified], 0, 1
	watches:
		for i := 0; i < len(list); i++ {
			w := list[i]
			list[kept] = w
			kept++
			value := values[w.blocker]
			if value > 0 {
				continue
			}
			if w.clause&binary == 0 {
				ticks++
				lits := arena[w.clause+header:][:arena[w.clause]]
				w.blocker = lits[0] ^ lits[1] ^ falsified
				if value = values[w.blocker]; value > 0 {
					list[kept-1].blocker = w.blocker
					continue
				}
				for k := 2; k < len(lits); k++ {
					if l := lits[k]; values[l] > 0 {
						list[kept-1].blocker = l
						continue watches
					} else if values[l] == 0 {
						lits[0], lits[1], lits[k] = w.blocker, l, falsified
						s.watches[l] = append(s.watches[l], w)
						kept--
						continue watches
					}
				}
			}
			if value < 0 {
				s.watches[falsified] = append(list[:kept], list[i+1:]...)
				s.ticks += int64(ticks)
				return w.clause &^ binary
			}
			s.assign(w.blocker, w.clause&^binary)
		}
		s.watches[falsified] = list[:kept]
		s.ticks += int64(ticks + len(list)/8)
	}
	return noReason
}

// reduce drops the worse of the lemmas that have not been used lately.
func (s *Solver) reduce() {
	var idle []ref
	for r := range s.all {
		if state := &s.arena[r+1]; *state&usedBits != 0 {
			*state -= usedOnce
		} else if *state&glueBits > s.tier1 {
			idle = append(idle, r)
		}
	}
	slices.SortFunc(idle, func(a, b ref) int {
		bySize := cmp.Compare(s.arena[b], s.arena[a])
		if !s.byGlue {
			return bySize
		}
		return cmp.Or(cmp.Compare(s.arena[b+1]&glueBits, s.arena[a+1]&glueBits), bySize)
	})
	for _, r := range idle[:len(idle)*3/4] {
		s.arena[r+1] |= dropped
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
		if r += header + len(lits); state&dropped != 0 || slices.ContainsFunc(lits, func(l lit) bool { return s.values[l] > 0 }) {
			continue
		}
		lits = slices.DeleteFunc(lits, func(l lit) bool { return s.values[l] < 0 })
		s.arena = append(append(s.arena, uint32(len(lits)), state), lits...)
	}
	for _, short := range []bool{true, false} {
		for r := range s.all {
			if s.arena[r] == 2 == short {
				s.watch(r)
			}
		}
	}
	for _, l := range s.trail {
		s.vars[l>>1].reason = noReason
	}
}

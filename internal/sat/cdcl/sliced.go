package cdcl

import "eden/internal/sat/cdcl/sliced"

// With tables a formula has few variables, and its lemmas are faster counted than watched.
type counting struct {
	sliced     *sliced.Clauses // nil if all clauses are watched
	counted    []ref           // by their numbers there
	slicedHead int             // in the trail
}

// resetSliced drops what is counted, and makes room for what the arena will hold by the
// next reduction. The solver must be at level 0, with all propagated.
func (s *Solver) resetSliced() {
	if s.sliced == nil {
		return
	}
	capacity := int(s.reduceAt - s.conflicts)
	for range s.all {
		capacity++
	}
	s.sliced.Reset(len(s.values), capacity)
	s.counted, s.slicedHead = s.counted[:0], len(s.trail)
}

// attach has a clause counted or else watched. All must be propagated. If the clause
// has only one open literal, the caller must make that true.
func (s *Solver) attach(r ref) {
	if s.sliced != nil && s.sliced.Add(s.lits(r)) {
		s.counted = append(s.counted, r)
		s.recount()
	} else {
		s.watch(r)
	}
}

// recount brings up to date the clauses that are newer than this level's counters.
func (s *Solver) recount() {
	values := s.values
	for _, r := range s.counted[s.sliced.Counted():] {
		lits := s.lits(r)
		open, anyTrue := len(lits), int8(0)
		for _, l := range lits {
			open += int(values[l])
			anyTrue |= -values[l]
		}
		s.sliced.Count(anyTrue < 0 || open < 2, open)
	}
}

func (s *Solver) rewindSliced() {
	if s.sliced != nil {
		s.slicedHead = len(s.trail)
		s.sliced.Backtrack(len(s.levels))
		s.recount()
	}
}

// propagateSliced takes the counted clauses across what is new in the trail.
func (s *Solver) propagateSliced() ref {
	values, news := s.values, s.trail[s.slicedHead:]
	s.slicedHead = len(s.trail)
	s.ticks += int64(len(news) * s.sliced.Blocks() / blocksPerTick)
	for _, i := range s.sliced.Assign(len(s.levels), news) {
		var last lit // the only one that is not false
		for _, l := range s.lits(s.counted[i]) {
			last |= l &^ lit(values[l]>>7)
		}
		if last == 0 {
			return s.counted[i]
		} else if values[last] == 0 {
			s.assign(last, s.counted[i])
		}
	}
	return noReason
}

package cdcl

import "slices"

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

// propagateWatches visits the clauses that watch the next literal to have turned false.
func (s *Solver) propagateWatches() (conflict ref) {
	values, arena := s.values, s.arena
	falsified := s.trail[s.head] ^ 1
	s.head++
	list := s.watches[falsified]
	kept, due := s.skipBlocked(list)
	s.ticks += int64(1 + len(due) + len(list)/8)
watches:
	for i, w := range due {
		if !w.isBinary() {
			lits := arena[w.link+header:][:arena[w.link]]
			w.blocker = lits[0] ^ lits[1] ^ falsified // the other watched literal
			for k := 2; k < len(lits) && values[w.blocker] <= 0; k++ {
				if l := lits[k]; values[l] > 0 {
					w.blocker = l
				} else if values[l] == 0 {
					lits[0], lits[1], lits[k] = w.blocker, l, falsified
					s.watches[l] = append(s.watches[l], w)
					continue watches
				}
			}
		}
		list[kept] = w
		kept++
		if value := values[w.blocker]; value == 0 {
			s.assign(w.blocker, w.clause())
		} else if value < 0 {
			kept += copy(list[kept:], due[i+1:])
			conflict = w.clause()
			break
		}
	}
	s.watches[falsified] = list[:kept]
	return conflict
}

// skipBlocked packs at the start of a list the watches whose blockers are true, and returns
// their number and the other watches. No branch could predict which are which, so it has none.
func (s *Solver) skipBlocked(list []watch) (kept int, due []watch) {
	s.due = slices.Grow(s.due[:0], len(list))
	values, due := s.values, s.due[:len(list)]
	for i, w := range list {
		list[kept], due[i-kept] = w, w
		kept += int(negative(-int32(values[w.blocker])).bit())
	}
	return kept, due[:len(list)-kept]
}

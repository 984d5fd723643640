package cdcl

import "slices"

// A mark is what analysis knows of a variable.
type mark uint8

const (
	seen    mark = 1 << iota // It was resolved on, or is in the lemma.
	implied                  // The lemma's other literals imply it.
	needed                   // They do not.
)

type analysis struct {
	marks     []mark
	met       []uint32 // the variables that are seen
	tested    []uint32 // those that are implied or needed
	lemma     []lit
	levelSeen []int64 // by level, the stamp of the last clause that had it
	stamp     int64
	told      []int32
}

// glue counts the decision levels of some literals, and stamps them.
func (s *Solver) glue(lits []lit) (n int) {
	for len(s.levelSeen) <= len(s.levels) {
		s.levelSeen = append(s.levelSeen, 0)
	}
	s.stamp++
	for _, l := range lits {
		if stamp := &s.levelSeen[s.vars[l>>1].level]; *stamp != s.stamp {
			*stamp = s.stamp
			n++
		}
	}
	return n
}

// meet marks a variable, and reports whether it is new and not settled for good.
func (s *Solver) meet(v uint32) bool {
	if s.marks[v]&seen != 0 || s.vars[v].level == 0 {
		return false
	}
	s.marks[v] |= seen
	s.met = append(s.met, v)
	return true
}

func (s *Solver) forget() {
	for _, v := range s.met {
		s.marks[v] = 0
	}
	for _, v := range s.tested {
		s.marks[v] = 0
	}
	s.met, s.tested = s.met[:0], s.tested[:0]
}

// resolve learns from a false clause, and jumps back to where the lemma first applies.
func (s *Solver) resolve(conflict ref) {
	if s.level() == 0 {
		s.refuted = true
		return
	}
	s.firstUIP(conflict)
	glue := s.glue(s.lemma[1:])
	s.lemma = s.lemma[:1+len(slices.DeleteFunc(s.lemma[1:], func(l lit) bool { return s.redundant(l>>1, 0) }))]
	s.meetReasons()
	s.bump()
	s.forget()
	s.conflicts++
	s.notePhases()
	s.tell(glue)
	lemma := s.lemma
	if len(lemma) == 1 {
		s.backtrack(0)
		s.assign(lemma[0], noReason)
		return
	}
	for i := 2; i < len(lemma); i++ {
		if s.vars[lemma[i]>>1].level > s.vars[lemma[1]>>1].level {
			lemma[1], lemma[i] = lemma[i], lemma[1]
		}
	}
	s.backtrack(s.vars[lemma[1]>>1].level)
	reason := s.store(lemma, glue)
	s.watch(reason)
	s.assign(lemma[0], reason)
}

// firstUIP resolves until one literal of the current level is left, and puts that first in the lemma.
func (s *Solver) firstUIP(clause ref) {
	s.lemma = append(s.lemma[:0], 0)
	for open, next, v := 0, len(s.trail), uint32(0); ; {
		if !clause.isTable() {
			s.promote(clause)
		}
		for _, l := range s.because(clause, v) {
			if !s.meet(l >> 1) {
				continue
			} else if s.vars[l>>1].level == s.level() {
				open++
			} else {
				s.lemma = append(s.lemma, l)
			}
		}
		for next--; s.marks[s.trail[next]>>1] == 0; {
			next--
		}
		open--
		if open == 0 {
			s.lemma[0] = s.trail[next] ^ 1
			return
		}
		v = s.trail[next] >> 1
		clause = s.vars[v].reason
	}
}

// promote notes that a lemma was used, and lowers its glue if that is now less.
func (s *Solver) promote(clause ref) {
	if status := s.status(clause); status.glue() > s.tier1 {
		status.setGlue(max(min(status.glue(), s.glue(s.lits(clause))-1), 1))
		s.use(clause)
	}
}

// redundant reports whether the lemma's other literals imply a variable's value.
func (s *Solver) redundant(v uint32, depth int) bool {
	const deepest = 100
	a, m := s.vars[v], s.marks[v]
	if a.level == 0 || m&implied != 0 || depth > 0 && m&seen != 0 {
		return true
	}
	if a.reason == noReason || m&needed != 0 || s.levelSeen[a.level] != s.stamp || depth > deepest {
		return false
	}
	result := implied
	for _, l := range s.because(a.reason, v) {
		if l>>1 != v && !s.redundant(l>>1, depth+1) {
			result = needed
			break
		}
	}
	s.marks[v] |= result
	s.tested = append(s.tested, v)
	return result == implied
}

// meetReasons marks the variables one step behind the lemma, so that they are bumped too.
func (s *Solver) meetReasons() {
	for _, l := range s.lemma {
		if reason := s.vars[l>>1].reason; reason != noReason {
			for _, other := range s.because(reason, l>>1) {
				s.meet(other >> 1)
			}
		}
	}
}

func (s *Solver) tell(glue int) {
	if s.OnLemma != nil {
		s.told = s.told[:0]
		for _, l := range s.lemma {
			s.told = append(s.told, outward(l))
		}
		s.OnLemma(s.told, glue)
	}
}

// decisionsBehind calls visit with each decision that the values of some literals rest on.
func (s *Solver) decisionsBehind(lits []lit, visit func(lit)) {
	for _, l := range lits {
		s.meet(l >> 1)
	}
	for i := 0; i < len(s.met); i++ { //nolint:intrange // The list grows.
		v := s.met[i]
		if reason := s.vars[v].reason; reason != noReason {
			for _, l := range s.because(reason, v) {
				s.meet(l >> 1)
			}
		} else if s.values[v<<1] > 0 {
			visit(v << 1)
		} else {
			visit(v<<1 | 1)
		}
	}
	s.forget()
}

// explain fills the core, given an assumption that the earlier ones make false.
func (s *Solver) explain(failed lit) {
	s.core = append(s.core, outward(failed))
	s.decisionsBehind([]lit{failed}, func(l lit) { s.core = append(s.core, outward(l)) })
}

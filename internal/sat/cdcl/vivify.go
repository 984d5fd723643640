package cdcl

import "slices"

// vivify shortens good lemmas, the newest first, for so many ticks. It makes a
// lemma's literals false in turn, and keeps only those that lead to a conflict or to
// a true one. It starts and ends at level 0, with all propagated.
func (s *Solver) vivify(ticks int64) {
	var lemmas []ref
	for r := range s.all {
		status := s.status(r)
		if !status.has(vivified|dropped) && status.glue() > 0 && status.glue() <= goodGlue && s.size(r) > 2 {
			lemmas = append(lemmas, r)
		}
	}
	var lits []lit
	for limit := s.ticks + ticks; ; lemmas = lemmas[:len(lemmas)-1] {
		s.refuted = s.refuted || s.propagate() != noReason
		if s.refuted || len(lemmas) == 0 || s.ticks > limit {
			return
		}
		r := lemmas[len(lemmas)-1]
		lits = append(lits[:0], s.lits(r)...)
		*s.status(r) |= vivified
		shorter := !slices.ContainsFunc(lits, s.isTrue) && s.probe(lits) && len(s.lemma) < len(lits)
		s.backtrack(0)
		if !shorter {
			continue
		}
		glue := min(s.status(r).glue(), len(s.lemma)-1)
		*s.status(r) |= dropped
		s.tell(glue)
		if len(s.lemma) == 0 {
			// A table that repeats a variable can explain more than it had propagated.
			s.refuted = true
		} else if len(s.lemma) == 1 {
			s.assign(s.lemma[0], noReason)
		} else {
			r = s.store(s.lemma, glue)
			*s.status(r) |= vivified
			s.watch(r)
		}
	}
}

// probe leaves in the lemma those of some literals that suffice, if it can tell.
func (s *Solver) probe(lits []lit) bool {
	s.lemma = s.lemma[:0]
	keep := func(decision lit) { s.lemma = append(s.lemma, decision^1) }
	for i, l := range lits {
		if s.values[l] > 0 {
			s.lemma = append(s.lemma, l)
			s.decisionsBehind(lits[i:i+1], keep)
			return true
		} else if s.values[l] < 0 {
			continue
		}
		s.decide(l ^ 1)
		if conflict := s.propagate(); conflict != noReason {
			s.decisionsBehind(s.because(conflict, 0), keep)
			return true
		}
	}
	return false
}

package cdcl

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// follows reports whether unit propagation refutes the clauses once a lemma is made false.
func follows(clauses [][]int32, vars int, lemma []int32) bool {
	isFalse := make([]bool, 2*vars+2)
	for _, l := range lemma {
		isFalse[inward(l)] = true
	}
	for changed := true; changed; {
		changed = false
	clauses:
		for _, clause := range slices.Backward(clauses) {
			var open int32
			for _, l := range clause {
				if isFalse[inward(l)] {
					continue
				} else if open != 0 && open != l || isFalse[inward(-l)] {
					continue clauses
				}
				open = l
			}
			if open == 0 {
				return true
			}
			isFalse[inward(-open)], changed = true, true
		}
	}
	return false
}

// Every answer is checked: a model by the clauses, and a refutation lemma by lemma.
// The larger formulas take enough conflicts to be reduced, vivified and rephased.
func TestEveryAnswerHasItsProof(t *testing.T) {
	r, answers, conflicts := rand.New(rand.NewPCG(1, 1)), map[int]int{}, int64(0)
	for round := range 200 {
		vars := 3 + r.IntN(50)
		if round%25 == 0 {
			vars = 150
		}
		random := func(n int) (lits []int32) {
			for range n {
				lits = append(lits, (1+r.Int32N(int32(vars)))*(1-2*r.Int32N(2)))
			}
			return lits
		}
		s, given := New(vars, uint64(round%3)), [][]int32{}
		var known [][]int32
		s.OnLemma = func(lemma []int32, _ int) {
			if !follows(known, vars, lemma) {
				t.Fatalf("round %d: the lemma %v does not follow", round, lemma)
			}
			known = append(known, slices.Clone(lemma))
		}
		for _, clauses := range []int{vars * 4, vars / 8, vars / 8, 1} {
			for range clauses {
				clause := random(3)
				given, known = append(given, clause), append(known, clause)
				s.Add(clause)
			}
			assumptions, answer := random(r.IntN(3)), 0
			for answer == 0 {
				answer = s.Solve(assumptions, 1000)
			}
			var denial []int32
			for _, l := range s.Core() {
				denial = append(denial, -l)
				if !slices.Contains(assumptions, l) {
					t.Fatalf("round %d: the core %v is not of %v", round, s.Core(), assumptions)
				}
			}
			unmet := func(clause []int32) bool { return !slices.ContainsFunc(clause, s.Value) }
			contradicts := len(denial) == 2 && denial[0] == -denial[1]
			answers[answer]++
			if answer < 0 && !contradicts && !follows(known, vars, denial) {
				t.Fatalf("round %d: nothing refutes %v", round, s.Core())
			} else if answer > 0 && (slices.ContainsFunc(given, unmet) ||
				slices.ContainsFunc(assumptions, func(l int32) bool { return !s.Value(l) })) {
				t.Fatalf("round %d: the model is none", round)
			}
		}
		conflicts = max(conflicts, s.conflicts)
	}
	if min(answers[1], answers[-1]) < 100 || conflicts < 2*forClauses.rephaseEvery {
		t.Errorf("the formulas are too easy: answers %v, and at most %d conflicts", answers, conflicts)
	}
}

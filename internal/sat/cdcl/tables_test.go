package cdcl

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"
)

// An automaton is some generations of a random totalistic rule on a torus, as tables.
// On the narrowest tori a scope repeats variables.
type automaton struct {
	allows func(row int) bool
	scopes [][Arity]int32
	run    []bool // by variable, the values in one run of it
}

func newAutomaton(random *rand.Rand, width, height, steps int) automaton {
	alive := 0b1000 | random.IntN(1<<7)&^1
	next := func(block int) bool { return alive>>bits.OnesCount(uint(block))&1 != 0 }
	a := automaton{allows: func(row int) bool { return next(row&511) == (row>>9 != 0) }, run: make([]bool, 1)}
	for range width * height {
		a.run = append(a.run, random.IntN(3) == 0)
	}
	for cell := range width * height * steps {
		scope, block := [Arity]int32{9: int32(len(a.run))}, 0
		for i := range 9 {
			scope[i] = int32(1 + cell - cell%(width*height) + (cell/width+i/3)%height*width + (cell+i%3)%width)
			if a.run[scope[i]] {
				block |= 1 << i
			}
		}
		a.scopes, a.run = append(a.scopes, scope), append(a.run, next(block))
	}
	return a
}

func (a automaton) solver(tables bool) *Solver {
	s := New(len(a.run)-1, 0)
	if tables {
		s.AddTables(NewRelation(a.allows), a.scopes)
		return s
	}
	for _, scope := range a.scopes {
		for row := range 1 << Arity {
			if clause := scope; !a.allows(row) {
				for i := range clause {
					clause[i] *= int32(1 - 2*(row>>i&1))
				}
				s.Add(clause[:])
			}
		}
	}
	return s
}

func (a automaton) holds(l int32) bool { return a.run[max(l, -l)] == (l > 0) }

// last returns the literals of the run's last few variables.
func (a automaton) last(n int) (lits []int32) {
	for v := int32(len(a.run) - n); int(v) < len(a.run); v++ {
		lits = append(lits, v)
		if !a.run[v] {
			lits[len(lits)-1] = -v
		}
	}
	return lits
}

// solve checks a model by the tables, and each lemma by the run.
func (a automaton) solve(t *testing.T, s *Solver, assumptions []int32) (answer int) {
	t.Helper()
	s.OnLemma = func(lemma []int32, _ int) {
		if !slices.ContainsFunc(lemma, a.holds) {
			t.Fatalf("the lemma %v rules out a model", lemma)
		}
	}
	for answer == 0 {
		answer = s.Solve(assumptions, 1000)
	}
	for _, scope := range a.scopes {
		row := 0
		for i, l := range scope {
			if s.Value(l) {
				row |= 1 << i
			}
		}
		if answer > 0 && (!a.allows(row) || slices.ContainsFunc(assumptions, func(l int32) bool { return !s.Value(l) })) {
			t.Fatal("the model is none")
		}
	}
	return answer
}

// The oracle has a clause for each forbidden row.
func TestTablesAgreeWithClauses(t *testing.T) {
	random, answers := rand.New(rand.NewPCG(2, 2)), map[int]int{}
	for round := range 30 {
		width, height := 1+round%5, 3
		a := newAutomaton(random, width, height, 1+random.IntN(2))
		oracle, s := a.solver(false), a.solver(true)
		for range 10 {
			target := a.last(width * height)
			target[random.IntN(len(target))] *= -1
			target = target[random.IntN(len(target)):]
			got := a.solve(t, s, target)
			answers[got]++
			if got != a.solve(t, oracle, target) || got < 0 && a.solve(t, oracle, s.Core()) > 0 {
				t.Fatalf("round %d: got %d for %v, with the core %v", round, got, target, s.Core())
			}
		}
	}
	if min(answers[1], answers[-1]) < 50 {
		t.Errorf("the answers are one-sided: %v", answers)
	}
}

// These take enough conflicts for their lemmas to be reduced.
func TestTablesLoseNoModel(t *testing.T) {
	random, most := rand.New(rand.NewPCG(3, 3)), int64(0)
	for round := range 20 {
		a := newAutomaton(random, 5, 5, 2)
		s := a.solver(true)
		if a.solve(t, s, a.last(5*5)) < 0 {
			t.Fatalf("round %d: a run is refuted", round)
		}
		most = max(most, s.conflicts)
	}
	if most < 5000 {
		t.Errorf("the formulas are too easy: at most %d conflicts", most)
	}
}

func TestUsedTablesAloneRefute(t *testing.T) {
	random, refuted, spared := rand.New(rand.NewPCG(4, 4)), 0, 0
	for round := range 200 {
		a := newAutomaton(random, 3, 3, 2)
		target := a.last(3 * 3)
		target[random.IntN(len(target))] *= -1
		s := a.solver(true)
		s.Used = make([]atomic.Bool, len(a.scopes))
		if a.solve(t, s, target) > 0 {
			continue
		}
		used := automaton{allows: a.allows, run: a.run}
		for i, scope := range a.scopes {
			if s.Used[i].Load() {
				used.scopes = append(used.scopes, scope)
			}
		}
		if used.solve(t, used.solver(true), target) > 0 {
			t.Fatalf("round %d: the refutation rests on a table that is not marked", round)
		}
		refuted++
		spared += len(a.scopes) - len(used.scopes)
	}
	if min(refuted, spared) < 50 {
		t.Errorf("only %d refutations, which spared %d tables", refuted, spared)
	}
}

// The table names variable 1 twice, and so forces it, but propagation sees that only once
// variable 2 is true. The conflict that follows then rests on no decision.
func TestVivifyMayDeriveTheEmptyLemma(t *testing.T) {
	allows := func(row int) bool {
		first, second, third := row&1 != 0, row&2 != 0, row&4 != 0
		return first || second && !third
	}
	s := New(12, 0)
	s.AddTables(NewRelation(allows), [][Arity]int32{{1, 1, 2, 3, 4, 5, 6, 7, 8, 9}})
	s.Add([]int32{-1, 10})
	s.Add([]int32{-1, -10})
	s.Learn([]int32{-2, 11, 12})
	s.vivify(1000)
	if !s.refuted {
		t.Fatal("vivification did not refute the formula")
	}
	if got := s.Solve(nil, 1000); got != -1 {
		t.Fatalf("Solve returned %d, want -1", got)
	}
}

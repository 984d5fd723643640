// Package cdcl is a conflict-driven SAT solver for one long, hard formula, where gini
// is several times slower than the best. It follows the literature that CaDiCaL
// stands on: two watched literals, minimised first-UIP lemmas in tiers by glue,
// vivification, and its stable mode (VSIDS, target phases, reluctant restarts).
// Beside clauses it takes tables, which suit the cells of an automaton (see tables.go).
//
// Some known ideas gain too little on Eden's problems. Shrinking each lemma to one literal a level
// gains nothing. Bit-sliced counters in place of watches gain about a third, but need assembly.
//
// Literals are numbered as in DIMACS at the surface, and 2*variable+sign inside.
package cdcl

import "slices"

type lit = uint32

func inward(l int32) lit {
	if l < 0 {
		return lit(-l)<<1 | 1
	}
	return lit(l) << 1
}

func outward(l lit) int32 { return int32(l>>1) * (1 - 2*int32(l&1)) }

// An assignment says when and why a variable got its value.
type assignment struct {
	level  int32
	reason ref
	place  int32 // in the trail
}

// A Solver keeps its lemmas and heuristics from one call to the next. It is for one
// goroutine at a time.
type Solver struct {
	// OnLemma, if not nil, hears each clause that is derived, with its glue.
	OnLemma func(lemma []int32, glue int)

	clauses
	tables
	order
	schedule
	analysis

	values  []int8 // by literal: 1 true, -1 false
	vars    []assignment
	trail   []lit
	levels  []int32 // where each decision level starts in the trail
	head    int     // the watches have seen the trail up to here
	refuted bool

	assumed []lit
	core    []int32
	ticks   int64 // about the cache lines that propagation has touched
}

// New returns a solver for the variables from 1 to n. Solvers with different
// seeds search differently.
func New(n int, seed uint64) *Solver {
	s := &Solver{values: make([]int8, 2*n+2), vars: make([]assignment, n+1), trail: make([]lit, 0, n)}
	s.arena, s.watches = make([]uint32, 1), make([][]watch, 2*n+2)
	s.marks, s.levelSeen = make([]mark, n+1), make([]int64, 1)
	s.initOrder(n, seed)
	s.tuning, s.schedule = forClauses, schedule{u: 1, v: 1, reduceAt: 300, rephaseAt: forClauses.firstRephase}
	return s
}

// Add adds a clause for good.
func (s *Solver) Add(clause []int32) { s.add(clause, 0) }

// Learn adds a clause that follows from the others, and may be dropped.
func (s *Solver) Learn(lemma []int32) { s.add(lemma, min(len(lemma), goodGlue)) }

func (s *Solver) add(clause []int32, glue int) {
	s.backtrack(0)
	lits := s.lemma[:0]
	for _, external := range clause {
		l := inward(external)
		if s.values[l] > 0 || slices.Contains(lits, l^1) {
			return
		} else if s.values[l] == 0 && !slices.Contains(lits, l) {
			lits = append(lits, l)
		}
	}
	s.lemma = lits
	switch len(lits) {
	case 0:
		s.refuted = true
	case 1:
		s.assign(lits[0], noReason)
	default:
		s.watch(s.store(lits, glue))
	}
}

func (s *Solver) level() int32 { return int32(len(s.levels)) }

func (s *Solver) isTrue(l lit) bool { return s.values[l] > 0 }

func (s *Solver) assign(l lit, reason ref) {
	s.values[l], s.values[l^1] = 1, -1
	s.vars[l>>1] = assignment{s.level(), reason, int32(len(s.trail))}
	s.trail = append(s.trail, l)
}

func (s *Solver) decide(l lit) {
	s.levels = append(s.levels, int32(len(s.trail)))
	if s.values[l] == 0 {
		s.assign(l, noReason)
	}
}

func (s *Solver) backtrack(level int32) {
	if level >= s.level() {
		return
	}
	start := int(s.levels[level])
	s.rewindTables(start)
	for _, l := range s.trail[start:] {
		s.values[l], s.values[l^1] = 0, 0
		s.release(l >> 1)
	}
	s.trail, s.levels, s.head = s.trail[:start], s.levels[:level], start
}

// Solve decides the clauses under some assumptions: 1 is satisfiable, and -1 not.
// It returns 0 once it has done so many ticks of work, of which a second holds some
// 50 million. If the next call has the same assumptions, it goes on from there.
func (s *Solver) Solve(assumptions []int32, ticks int64) int {
	if !slices.EqualFunc(assumptions, s.assumed, func(a int32, b lit) bool { return inward(a) == b }) {
		s.backtrack(0)
		s.assumed, s.targetSize = s.assumed[:0], 0
		for _, l := range assumptions {
			s.assumed = append(s.assumed, inward(l))
		}
	}
	s.core = s.core[:0]
	for limit := s.ticks + ticks; !s.refuted; {
		if conflict := s.propagate(); conflict != noReason {
			s.resolve(conflict)
		} else if s.ticks > limit {
			return 0
		} else if s.tidy() {
			continue
		} else if level := int(s.level()); level < len(s.assumed) {
			if s.values[s.assumed[level]] < 0 {
				s.explain(s.assumed[level])
				return -1
			}
			s.decide(s.assumed[level])
		} else if len(s.trail) == len(s.vars)-1 {
			s.keepPhases(s.trail)
			s.targetSize = 0
			return 1
		} else {
			s.decide(s.pick())
		}
	}
	return -1
}

// Prefer has the next decisions follow some literals.
func (s *Solver) Prefer(lits []int32) {
	for _, l := range lits {
		s.target[inward(l)>>1] = uint8(inward(l) & 1)
	}
}

// Value reads the model, after Solve has returned 1 and until the solver is next changed.
func (s *Solver) Value(l int32) bool { return s.values[inward(l)] > 0 }

// Core returns, after Solve has returned -1, assumptions that cannot all hold.
func (s *Solver) Core() []int32 { return s.core }

// Ticks is the work done so far. It is the same on every run.
func (s *Solver) Ticks() int64 { return s.ticks }

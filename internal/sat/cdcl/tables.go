package cdcl

import (
	"slices"
	"sync/atomic"
)

// A table is a constraint on Arity literals, in place of the many clauses that would
// say the same. One look-up gives all that the known literals imply. The clause behind
// an implication is worked out only if analysis asks for it (lazy clause generation),
// and so can be chosen to suit the lemma at hand.
type tables struct {
	// Used, if not nil, has a flag for each table, which is set once anything that the solver
	// has derived may rest on that table. Solvers that trade lemmas must share it.
	Used []atomic.Bool

	relation  *Relation
	scopes    [][Arity]lit
	states    []state        // as of tableHead
	occurs    [][]occurrence // by literal
	tableHead int            // in the trail
	explained []explanation  // by variable; that of variable 0 is a conflict's
}

// An occurrence says what a true literal adds to the state of a table.
type occurrence struct {
	table uint32
	step  state
}

// AddTables holds each scope to a relation. It must be the first call on the solver.
// A scope may repeat a variable.
func (s *Solver) AddTables(relation *Relation, scopes [][Arity]int32) {
	s.relation, s.scopes, s.states = relation, make([][Arity]lit, len(scopes)), make([]state, len(scopes))
	s.tuning, s.rephaseAt = forTables, forTables.firstRephase
	s.occurs, s.explained = make([][]occurrence, len(s.values)), make([]explanation, len(s.vars))
	for l := range s.occurs {
		s.occurs[l] = slices.Grow(s.occurs[l], Arity)
	}
	for t, scope := range scopes {
		for i, external := range scope {
			l := inward(external)
			s.scopes[t][i] = l
			s.occurs[l] = append(s.occurs[l], occurrence{uint32(t), trueDigit * powers[i]})
			s.occurs[l^1] = append(s.occurs[l^1], occurrence{uint32(t), falseDigit * powers[i]})
		}
	}
}

// propagateTables is propagate for the tables alone.
func (s *Solver) propagateTables() (conflict ref) {
	forced, states := &s.relation.forced, s.states
	for ; s.tableHead < len(s.trail) && conflict == noReason; s.tableHead++ {
		s.ticks += ticksPerTableStep
		for _, o := range s.occurs[s.trail[s.tableHead]] {
			known := states[o.table] + o.step
			states[o.table] = known
			for rest := forced[known]; rest != 0 && conflict == noReason; rest = rest.rest() {
				if rest == impossible {
					conflict = tableRef(o.table)
					break
				}
				i, sign := rest.first()
				if l := s.scopes[o.table][i] ^ sign; s.values[l] < 0 {
					conflict = tableRef(o.table)
				} else if s.values[l] == 0 {
					s.assign(l, tableRef(o.table))
					s.explained[l>>1].size = 0
					if s.level() == 0 { // Analysis never asks for these reasons.
						s.markUsed(o.table)
					}
				}
			}
		}
	}
	if conflict != noReason {
		s.markUsed(conflict.table())
	}
	return conflict
}

func (t *tables) markUsed(table uint32) {
	if t.Used != nil && !t.Used[table].Load() {
		t.Used[table].Store(true)
	}
}

// rewindTables takes the trail from start on out of the tables' states.
func (s *Solver) rewindTables(start int) {
	for states := s.states; s.tableHead > start; s.tableHead-- {
		for _, o := range s.occurs[s.trail[s.tableHead-1]] {
			states[o.table] -= o.step
		}
	}
}

package cdcl

import (
	"math/bits"
	"slices"
)

// A table is a constraint on Arity literals, in place of the many clauses that would
// say the same. One look-up gives all that the known literals imply. The clause behind
// an implication is worked out only if analysis asks for it (lazy clause generation),
// and so can be chosen to suit the lemma at hand.
type tables struct {
	relation  *Relation
	scopes    [][Arity]lit
	states    []uint16       // as of tableHead
	occurs    [][]occurrence // by literal
	tableHead int            // in the trail
	explained []explanation  // by variable; that of variable 0 is a conflict's
}

// An occurrence says what a true literal adds to the state of a table.
type occurrence struct {
	table uint32
	step  uint16
}

type explanation struct {
	lits [Arity + 1]lit
	size uint8 // 0 until it is worked out
}

// byTable flags a reason that is a table's number, and no clause.
const byTable = 1 << 31

// AddTables holds each scope to a relation. It must be the first call on the solver.
// A scope may repeat a variable.
func (s *Solver) AddTables(relation *Relation, scopes [][Arity]int32) {
	s.relation, s.scopes, s.states = relation, make([][Arity]lit, len(scopes)), make([]uint16, len(scopes))
	s.tuning, s.rephaseAt = forTables, forTables.firstRephase
	s.occurs, s.explained = make([][]occurrence, len(s.values)), make([]explanation, len(s.vars))
	for l := range s.occurs {
		s.occurs[l] = slices.Grow(s.occurs[l], Arity)
	}
	for t, scope := range scopes {
		for i, external := range scope {
			l := inward(external)
			s.scopes[t][i] = l
			s.occurs[l] = append(s.occurs[l], occurrence{uint32(t), isTrue * weights[i]})
			s.occurs[l^1] = append(s.occurs[l^1], occurrence{uint32(t), isFalse * weights[i]})
		}
	}
}

// propagateTables is propagate for the tables alone.
func (s *Solver) propagateTables() (conflict ref) {
	forced, states := &s.relation.forced, s.states
	for ; s.tableHead < len(s.trail) && conflict == noReason; s.tableHead++ {
		s.ticks += ticksPerTableStep
		for _, o := range s.occurs[s.trail[s.tableHead]] {
			state := states[o.table] + o.step
			states[o.table] = state
			for rest := forced[state]; rest != 0 && conflict == noReason; rest &= rest - 1 {
				if rest == impossible {
					conflict = o.table | byTable
					break
				}
				i := bits.TrailingZeros32(rest)
				if l := s.scopes[o.table][i>>1] ^ lit(i&1); s.values[l] < 0 {
					conflict = o.table | byTable
				} else if s.values[l] == 0 {
					s.assign(l, o.table|byTable)
					s.explained[l>>1].size = 0
				}
			}
		}
	}
	return conflict
}

// rewindTables takes the trail from start on out of the tables' states.
func (s *Solver) rewindTables(start int) {
	for states := s.states; s.tableHead > start; s.tableHead-- {
		for _, o := range s.occurs[s.trail[s.tableHead-1]] {
			states[o.table] -= o.step
		}
	}
}

// because returns the clause of a reason for variable v, or with v = 0 of a conflict.
func (s *Solver) because(reason ref, v uint32) []lit {
	if reason&byTable == 0 {
		return s.lits(reason)
	}
	e := &s.explained[v]
	if v == 0 || e.size == 0 {
		s.explainTable(&s.scopes[reason&^byTable], v, e)
	}
	return e.lits[:e.size]
}

// explainTable starts from all that was known before v, and the opposite of v, which
// together break the table. It leaves out each literal that is not needed for that.
// Those that analysis has not met are tried first, and of them the latest.
//
// No branch here could be predicted, so it works by masks.
func (s *Solver) explainTable(scope *[Arity]lit, v uint32, e *explanation) {
	before, size := int32(len(s.trail)), uint8(0)
	if v != 0 {
		before, e.lits[0], size = s.vars[v].place, s.trail[s.vars[v].place], 1
	}
	var ranks [Arity]uint32 // of the literals that may be left out, with their index in the low bits
	var steps [16]uint16
	var falsified [16]lit
	var state uint16
	for i, l := range scope {
		value, a := int32(s.values[l]), &s.vars[l>>1]
		known := -(value & 1) & ((a.place - before - 1) >> 31)
		own := (int32(l>>1^v) - 1) >> 31
		step := weights[i] << ((value ^ own) >> 31 & 1) & uint16(known)
		state += step
		free := known &^ own & (-a.level >> 31)
		unmet := (uint32(s.marks[l>>1]&(seen|implied)) - 1) & (1 << 31)
		ranks[i] = (unmet | uint32(a.place+1)<<4 | uint32(i)) & uint32(free)
		steps[i], falsified[i] = step, l^lit(^value>>31&1)
	}
	sortDown(&ranks)
	for _, rank := range &ranks {
		if rank == 0 {
			break
		}
		spare := s.relation.broken[state-steps[rank&15]]
		state -= steps[rank&15] & -uint16(spare)
		e.lits[size] = falsified[rank&15]
		size += 1 - spare
	}
	e.size = size
}

// sortDown sorts by a network of 29 comparators, the greatest first.
func sortDown(x *[Arity]uint32) {
	order := func(a, b uint32) (uint32, uint32) { return max(a, b), min(a, b) }
	a, b, c, d, e, f, g, h, i, j := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9]
	a, i = order(a, i)
	b, j = order(b, j)
	c, h = order(c, h)
	d, f = order(d, f)
	e, g = order(e, g)
	a, c = order(a, c)
	b, e = order(b, e)
	f, i = order(f, i)
	h, j = order(h, j)
	a, d = order(a, d)
	c, e = order(c, e)
	f, h = order(f, h)
	g, j = order(g, j)
	a, b = order(a, b)
	d, g = order(d, g)
	i, j = order(i, j)
	b, f = order(b, f)
	c, d = order(c, d)
	e, i = order(e, i)
	g, h = order(g, h)
	b, c = order(b, c)
	d, f = order(d, f)
	e, g = order(e, g)
	h, i = order(h, i)
	c, d = order(c, d)
	e, f = order(e, f)
	g, h = order(g, h)
	d, e = order(d, e)
	f, g = order(f, g)
	*x = [Arity]uint32{a, b, c, d, e, f, g, h, i, j}
}

package lookahead

import (
	"slices"

	"eden/internal/base/bitset"
	"eden/internal/sat"
)

// A literal is twice a variable, plus 1 if it says that the variable is false.
type literal int32

func fromSAT(l sat.Lit) literal { return literal(l.Var())<<1 | either[literal](l < 0, 1, 0) }

func allFromSAT(lits []sat.Lit) []literal {
	all := make([]literal, len(lits))
	for i, l := range lits {
		all[i] = fromSAT(l)
	}
	return all
}

func (l literal) not() literal { return l ^ 1 }

// A wiring is the part of a problem that all threads read.
type wiring struct {
	table   *ruleTable
	steps   []step
	effects [][]effect // of each literal's becoming true
	charges [][]int32  // the sums that each literal is in
	sums    int
	clauses [][]literal // of two literals or more
	facts   []literal
}

type step struct {
	centre, next literal
	neighbours   [8]literal
}

type effect struct {
	step int32
	add  descriptor
}

func newWiring(p *Problem) *wiring {
	literals := 2 * (p.Model.Formula.Vars() + 1)
	w := &wiring{
		table:   newRuleTable(p.Model.Rule()),
		effects: make([][]effect, literals),
		charges: make([][]int32, literals),
		sums:    len(p.Sums),
		facts:   []literal{fromSAT(sat.True)},
	}
	for s := range p.Model.Steps() {
		next := step{fromSAT(s.Centre), fromSAT(s.Next), [8]literal(allFromSAT(s.Neighbours[:]))}
		w.wire(next.centre, centreCell)
		w.wire(next.next, nextCell)
		for i, l := range next.neighbours {
			w.wire(l, i)
		}
		w.steps = append(w.steps, next)
	}
	for clause := range p.Model.Conditions() {
		switch len(clause) {
		case 0:
			w.facts = append(w.facts, fromSAT(sat.False))
		case 1:
			w.facts = append(w.facts, fromSAT(clause[0]))
		default:
			w.clauses = append(w.clauses, allFromSAT(clause))
		}
	}
	for i, sum := range p.Sums {
		for _, l := range allFromSAT(sum) {
			w.charges[l] = append(w.charges[l], int32(i))
		}
	}
	return w
}

// wire makes a cell count toward the descriptor of the step that is being added.
func (w *wiring) wire(cell literal, place int) {
	addends := w.table.addends[place]
	w.effects[cell] = append(w.effects[cell], effect{int32(len(w.steps)), addends.live})
	w.effects[cell.not()] = append(w.effects[cell.not()], effect{int32(len(w.steps)), addends.dead})
}

// A board is one thread's partial solution.
type board struct {
	*wiring
	limit int32 // the highest cost allowed
	work  int   // cells set so far

	holds       []bool // by literal
	trail       []literal
	counted     int // the descriptors and totals take in this much of the trail
	descriptors []descriptor
	totals      []int32   // by sum
	costed      []int32   // the totals of which one must keep to the limit
	watches     [][]watch // by literal: clauses to look at when it becomes true
	alerts      []int32   // scratch: steps that may force something
}

// A watch is on one of the first two literals of a clause.
type watch struct {
	other  literal // if this holds, so does the clause
	clause []literal
}

func newBoard(w *wiring) *board {
	b := &board{
		wiring:      w,
		holds:       make([]bool, len(w.effects)),
		descriptors: make([]descriptor, len(w.steps)),
		totals:      make([]int32, w.sums),
		watches:     make([][]watch, len(w.effects)),
	}
	for _, effects := range w.effects {
		b.alerts = slices.Grow(b.alerts, len(effects))
	}
	for _, clause := range w.clauses {
		clause = slices.Clone(clause)
		for i, l := range clause[:2] {
			b.watches[l.not()] = append(b.watches[l.not()], watch{clause[1-i], clause})
		}
	}
	return b
}

func (b *board) open(l literal) bool { return !b.holds[l] && !b.holds[l.not()] }

func (b *board) cost() int32 { return slices.Min(b.costed) }

// set makes a literal true unless it is false, and reports whether it now holds.
func (b *board) set(l literal) bool {
	if b.open(l) {
		b.holds[l] = true
		b.trail = append(b.trail, l)
	}
	return b.holds[l]
}

// assume sets a literal and all that follows from it. It reports whether the
// board can still be completed, as far as it sees; if not, undo must come next.
func (b *board) assume(l literal) bool {
	if !b.set(l) {
		return false
	}
	for b.counted < len(b.trail) {
		l := b.trail[b.counted]
		b.counted++
		b.work++
		for _, sum := range b.charges[l] {
			b.totals[sum]++
		}
		if !b.enforceSteps(l) || len(b.watches[l]) > 0 && !b.enforceClauses(l) {
			return false
		}
	}
	return b.cost() <= b.limit
}

// enforceSteps adds a literal to its steps' descriptors, and sets what they force.
func (b *board) enforceSteps(l literal) bool {
	all, table, alerts := b.descriptors, &b.table.inferences, b.alerts[:cap(b.alerts)]
	n, seen := 0, inference(0)
	for _, e := range b.effects[l] {
		t := all[e.step] + e.add
		all[e.step] = t
		forced := table[t]
		seen |= forced
		alerts[n] = e.step
		n += (int(forced) + 255) >> 8 // Without a branch, which is hard to predict.
	}
	if seen&contradiction != 0 {
		return false
	}
	for _, i := range alerts[:n] {
		s, forced := &b.steps[i], table[all[i]]
		if forced&(nextDead|nextLive) != 0 && !b.set(s.next^either[literal](forced&nextDead != 0, 1, 0)) {
			return false
		}
		if forced&(centreDead|centreLive) != 0 && !b.set(s.centre^either[literal](forced&centreDead != 0, 1, 0)) {
			return false
		}
		if forced&(restDead|restLive) != 0 {
			// A neighbour that is set the other way, but not yet in the descriptor,
			// makes it a contradiction when its turn comes.
			flip := either[literal](forced&restDead != 0, 1, 0)
			for _, neighbour := range s.neighbours {
				b.set(neighbour ^ flip)
			}
		} else if forced&someForced != 0 {
			values := b.table.forced[all[i]]
			for k := range bitset.Ones(uint64(values.dead | values.live)) {
				b.set(s.neighbours[k] ^ literal(values.dead>>k&1))
			}
		}
	}
	return true
}

// enforceClauses visits the clauses in which l has made a watched literal false.
func (b *board) enforceClauses(l literal) bool {
	watches := b.watches[l]
	for i := 0; i < len(watches); i++ {
		if b.holds[watches[i].other] {
			continue
		}
		clause := watches[i].clause
		if clause[0] == l.not() {
			clause[0], clause[1] = clause[1], clause[0]
		}
		k := 2
		for k < len(clause) && b.holds[clause[k].not()] {
			k++
		}
		if k == len(clause) {
			if !b.set(clause[0]) {
				return false
			}
			continue
		}
		clause[1], clause[k] = clause[k], clause[1]
		b.watches[clause[1].not()] = append(b.watches[clause[1].not()], watch{clause[0], clause})
		watches[i] = watches[len(watches)-1]
		watches = watches[:len(watches)-1]
		b.watches[l] = watches
		i--
	}
	return true
}

// undo shortens the trail.
func (b *board) undo(length int) {
	all := b.descriptors
	for _, l := range b.trail[length:b.counted] {
		for _, e := range b.effects[l] {
			all[e.step] -= e.add
		}
		for _, sum := range b.charges[l] {
			b.totals[sum]--
		}
	}
	for _, l := range b.trail[length:] {
		b.holds[l] = false
	}
	b.trail, b.counted = b.trail[:length], length
}

// solution returns the board as a model, in which open variables are false.
func (b *board) solution() sat.Model {
	model := make(sat.Model, len(b.holds)/2)
	for v := range model {
		model[v] = b.holds[2*v]
	}
	return model
}

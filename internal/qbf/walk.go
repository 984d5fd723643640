package qbf

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
)

// A walker mends a model to suit the next state, by local search (probSAT; Balint and
// Schöning, 2012). One universal has changed, so few clauses are false, and a few flips
// often do what would take a solver a pass over the whole formula.
type walker struct {
	matrix *matrix
	occurs [][]int32 // the clauses, by 2*variable, plus 1 where it is positive
	values []bool
	trues  []uint8 // by clause, its true literals
	// unmet lists every clause with no true literal, and perhaps some that have since got one.
	unmet  []int32
	random *rand.Rand
	// It passes over more states after each failure in a row.
	failures, rest int
}

func newWalker(m *matrix) *walker {
	w := &walker{
		matrix: m, occurs: make([][]int32, 2*m.variables+2), values: make([]bool, m.variables+1),
		trues: make([]uint8, len(m.clauses)), random: rand.New(rand.NewPCG(1, 0)),
	}
	for c, clause := range m.clauses {
		for _, literal := range clause {
			list := w.clausesOf(abs(literal), literal > 0)
			*list = append(*list, int32(c))
			if literal < 0 {
				w.trues[c]++
			}
		}
		w.unmet = append(w.unmet, int32(c))
	}
	return w
}

// clausesOf returns those that a variable meets by having a value.
func (w *walker) clausesOf(v int, value bool) *[]int32 {
	if value {
		return &w.occurs[2*v+1]
	}
	return &w.occurs[2*v]
}

func (w *walker) flip(v int) {
	for _, c := range *w.clausesOf(v, !w.values[v]) {
		w.trues[c]++
	}
	for _, c := range *w.clausesOf(v, w.values[v]) {
		w.trues[c]--
		if w.trues[c] == 0 {
			w.unmet = append(w.unmet, c)
		}
	}
	w.values[v] = !w.values[v]
}

// mend changes the existentials of values so that all the clauses hold, or reports that it did not.
func (w *walker) mend(values []bool) bool {
	if w.rest > 0 {
		w.rest--
		return false
	}
	for v := range differences(w.values, values) {
		w.flip(v)
	}
	if !w.walk() {
		w.failures++
		w.rest = min(w.failures-1, maxRest)
		slices.Sort(w.unmet)
		w.unmet = slices.Compact(w.unmet)
		return false
	}
	w.failures = 0
	copy(values, w.values)
	return true
}

// odds weighs a flip by how many clauses it makes false.
var odds = func() (table [16]float32) {
	for breaks := range table {
		table[breaks] = float32(math.Pow(breakBase, -float64(breaks)))
	}
	return table
}()

func (w *walker) walk() bool {
	for flips := min(flipsPerVariable*w.matrix.variables, maxFlips); len(w.unmet) > 0; {
		i := w.random.IntN(len(w.unmet))
		if c := w.unmet[i]; w.trues[c] == 0 {
			v := w.choose(w.matrix.clauses[c])
			flips--
			if v == 0 || flips < 0 {
				return false
			}
			w.flip(v) // It only appends to the list.
		}
		last := len(w.unmet) - 1
		w.unmet[i], w.unmet = w.unmet[last], w.unmet[:last]
	}
	return true
}

// choose picks an existential of a false clause, or returns 0 if it has none.
func (w *walker) choose(clause []int) (chosen int) {
	var total float32
	for _, literal := range clause {
		v, breaks := abs(literal), 0
		if v <= w.matrix.universals {
			continue
		}
		for _, c := range *w.clausesOf(v, literal < 0) {
			if w.trues[c] == 1 {
				breaks++
			}
		}
		if breaks == 0 {
			return v
		}
		chance := odds[min(breaks, len(odds)-1)]
		total += chance
		if w.random.Float32()*total <= chance {
			chosen = v
		}
	}
	return chosen
}

// differences yields the places where two lists of values differ.
func differences(a, b []bool) iter.Seq[int] {
	return func(yield func(int) bool) {
		for v, value := range b[:len(a)] {
			if a[v] != value && !yield(v) {
				return
			}
		}
	}
}

package qbf

import (
	"slices"

	"eden/internal/sat"
)

// A refiner decides a formula by counterexample-guided abstraction refinement (Janota and
// Marques-Silva, 2011). One solver proposes a state that no model so far serves, and another
// finds it a model. Every state that those same existentials serve is then ruled out, by one
// clause. That ends at once if a few models serve all the states, however many those are.
//
// Clauses that share no existential can be served apart, so it takes the parts one by one.
type refiner struct {
	universal map[int]int // the place of each in the formula's order
	waiting   [][][]int   // the clauses of each part that is yet to be begun
	part      *abstraction
}

func newRefiner(f *Formula) *refiner {
	r := &refiner{universal: map[int]int{}}
	for i, v := range f.Universal {
		r.universal[v] = i
	}
	uses := map[int][]int{} // the clauses of each existential
	for c, clause := range f.Clauses {
		for _, literal := range clause {
			if _, universal := r.universal[abs(literal)]; !universal {
				uses[abs(literal)] = append(uses[abs(literal)], c)
			}
		}
	}
	taken := make([]bool, len(f.Clauses))
	for first := range f.Clauses {
		var part [][]int
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			if taken[queue[0]] {
				continue
			}
			taken[queue[0]] = true
			part = append(part, f.Clauses[queue[0]])
			for _, literal := range f.Clauses[queue[0]] {
				queue = append(queue, uses[abs(literal)]...)
				delete(uses, abs(literal))
			}
		}
		if part != nil {
			r.waiting = append(r.waiting, part)
		}
	}
	return r
}

// step works for a moment. With False it sets, from values[1] on, a state that has no model.
func (r *refiner) step(values []bool) Verdict {
	if r.part == nil {
		if len(r.waiting) == 0 {
			return True
		}
		r.part, r.waiting = newAbstraction(r.waiting[0], r.universal), r.waiting[1:]
	}
	switch r.part.step() {
	case True:
		r.part = nil
	case False:
		for i, place := range r.part.places {
			values[1+place] = r.part.state[i] > 0
		}
		return False
	}
	return Unknown
}

// An abstraction is the refinement of one part. Its two solvers number the variables alike.
type abstraction struct {
	proposer, server *sat.Sharer
	universals       []sat.Lit
	places           []int // of the universals, in the formula's order
	clauses          []splitClause
	state            []sat.Lit // proposed, and not yet served
	literals         int       // in all the refinements
}

// A splitClause is a clause's existentials, and a literal that makes all its universals false.
type splitClause struct {
	existentials []sat.Lit
	unhelped     sat.Lit
}

func newAbstraction(clauses [][]int, places map[int]int) *abstraction {
	a := new(abstraction)
	var whole, proposals sat.CNF
	number := map[int]sat.Lit{}
	for _, clause := range clauses {
		var split splitClause
		var universals []sat.Lit
		for _, literal := range clause {
			place, universal := places[abs(literal)]
			if number[abs(literal)] == 0 {
				number[abs(literal)] = proposals.NewVar()
				if universal {
					a.universals, a.places = append(a.universals, number[abs(literal)]), append(a.places, place)
				}
			}
			if l := number[abs(literal)].If(literal > 0); universal {
				universals = append(universals, l)
			} else {
				split.existentials = append(split.existentials, l)
			}
		}
		if len(universals) > 0 {
			split.unhelped = allFalse(&proposals, universals)
			a.clauses = append(a.clauses, split)
		}
		for whole.Vars() < proposals.Vars() {
			whole.NewVar()
		}
		whole.Add(append(universals, split.existentials...)...)
	}
	a.proposer, a.server = sat.NewSharer(&proposals, nil, new(sat.Pool)), sat.NewSharer(&whole, nil, new(sat.Pool))
	return a
}

// allFalse returns a literal that implies that all of some literals are false.
func allFalse(f *sat.CNF, lits []sat.Lit) sat.Lit {
	if len(lits) == 1 {
		return -lits[0]
	}
	none := f.NewVar()
	for _, l := range lits {
		f.Add(-none, -l)
	}
	return none
}

// step gives each solver a turn at most. It does nothing once the refinements have grown too large.
func (a *abstraction) step() Verdict {
	if a.literals > maxRefinedLiterals {
		return Unknown
	}
	if a.state == nil {
		switch a.proposer.Try() {
		case sat.Unknown:
			return Unknown
		case sat.Unsatisfiable:
			return True
		}
		model := a.proposer.Model()
		a.state = make([]sat.Lit, len(a.universals))
		for i, v := range a.universals {
			a.state[i] = v.If(model.Value(v))
		}
	}
	switch a.server.Try(a.state...) {
	case sat.Unknown:
		return Unknown
	case sat.Unsatisfiable:
		return False
	}
	// The next state must falsify some clause that these existentials leave to the universals.
	model := a.server.Model()
	var refinement []sat.Lit
	for _, c := range a.clauses {
		if !slices.ContainsFunc(c.existentials, model.Value) {
			refinement = append(refinement, c.unhelped)
		}
	}
	slices.Sort(refinement)
	refinement = slices.Compact(refinement)
	a.proposer.Add(refinement...)
	a.state, a.literals = nil, a.literals+len(refinement)
	return Unknown
}

// Package forall states a search as a problem for other solvers: for all values
// of the state bits there is a predecessor.
package forall

import (
	"context"
	"fmt"
	"io"

	"eden/gray"
	"eden/internal/qbf"
	"eden/internal/sat"
	"eden/internal/sat/encode"
	"eden/life"
	"eden/symmetry"
)

// formula has state bit i as universal i, in the encoding of the 2013 paper.
func formula(space *symmetry.Space, rule life.Rule) *qbf.Formula {
	cnf, f := new(sat.CNF), new(qbf.Formula)
	for range space.Bits() {
		f.Universal = append(f.Universal, int(cnf.NewVar()))
	}
	blank := space.Pattern(symmetry.State{})
	before := make([]sat.Lit, (blank.Width()+2)*(blank.Height()+2))
	for i := range before {
		before[i] = cnf.NewVar()
	}
	plane := func(x, y int) sat.Lit { return before[(y+1)*(blank.Width()+2)+x+1] }
	encoder := encode.New(cnf, rule, encode.Paper)
	for y := range blank.Height() {
		for x := range blank.Width() {
			if bit := space.Bit(x, y); bit >= 0 {
				encoder.Transition(plane, x, y, sat.Lit(f.Universal[bit]))
			} else if cell := blank.At(x, y); cell != life.Free {
				encoder.Transition(plane, x, y, sat.True.If(cell == life.Alive))
			}
		}
	}
	f.Existential, f.Clauses = []int{int(sat.True)}, [][]int{{int(sat.True)}}
	for v := int(before[0]); v <= cnf.Vars(); v++ {
		f.Existential = append(f.Existential, v)
	}
	for clause := range cnf.Clauses() {
		literals := make([]int, len(clause))
		for i, l := range clause {
			literals[i] = int(l)
		}
		f.Clauses = append(f.Clauses, literals)
	}
	return f
}

// QDIMACS writes a formula that is true just if the space holds no Garden.
func QDIMACS(w io.Writer, space *symmetry.Space, rule life.Rule) error {
	f, t := formula(space, rule), space.Template()
	comments := []string{fmt.Sprintf("True if there is no Garden of Eden in %dx%d, symmetry %s, rule %s.",
		t.Width(), t.Height(), space.Group(), rule),
		"The universal of each cell, row by row:"}
	for y := range t.Height() {
		row := ""
		for x := range t.Width() {
			if bit := space.Bit(x, y); bit >= 0 {
				row += fmt.Sprintf("%4d", f.Universal[bit])
			} else {
				row += fmt.Sprintf("%4c", t.At(x, y))
			}
		}
		comments = append(comments, row)
	}
	return f.WriteQDIMACS(w, comments...)
}

// ICNF writes the clauses, and then as assumptions one state of each class, in
// Gray order. The space may have at most qbf.MaxExported bits.
func ICNF(ctx context.Context, w io.Writer, space *symmetry.Space, rule life.Rule) error {
	f := formula(space, rule)
	return f.WriteICNF(ctx, w, func(yield func([]int) bool) {
		literals := make([]int, space.Bits())
		for i := range uint64(1) << space.Bits() {
			state := symmetry.State{Lo: gray.Code(i)}
			if b, _ := space.Largest(state); b.Apply(state) != state {
				continue
			}
			for bit, v := range f.Universal {
				literals[len(literals)-1-bit] = int(sat.Lit(v).If(state.Bit(bit)))
			}
			if !yield(literals) {
				return
			}
		}
	})
}

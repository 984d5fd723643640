package spacetime

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"

	"eden/internal/sat"
	"eden/life"
)

// WriteMPS writes the model as a 0-1 integer program. Column Xn is variable n of
// the formula. Solvers disagree on how an MPS file says "maximise", so an
// objective to maximise is negated, and their optimum is minus its value.
//
// If bound is not nil, one more row asks for that value or better.
func (m *Model) WriteMPS(w io.Writer, bound *int) error {
	p := &program{senses: []byte{'N'}, columns: map[sat.Lit]map[int]int{}}
	objective, sign := m.Objective, 1
	comments := m.legend()
	if objective.Maximize {
		sign = -1
		comments = append(comments, "The objective is negated: the largest value is minus the minimum.")
	}
	p.add(sign, objective.Terms...)
	if bound != nil {
		p.row('L')
		p.add(sign, objective.Terms...)
		p.add(-sign**bound, sat.True)
	}
	clauses := m.Formula.Clauses()
	if m.plan.rule.OuterTotalistic() {
		spare, runs := sat.Lit(m.Formula.Vars()), runsOf(m.plan.rule)
		for step := range m.Steps() {
			p.transition(step, runs, spare+1)
			spare += sat.Lit(len(runs))
		}
		clauses = m.Conditions()
	} else {
		comments = append(comments,
			"The rule is not totalistic, so it is written as clauses, whose relaxation is weaker than that of counts.")
	}
	for clause := range clauses {
		p.row('G')
		p.add(1, clause...)
		p.add(-1, sat.True)
	}
	for _, cell := range m.lits { // Even a cell that nothing constrains has a column.
		p.add(0, cell)
	}
	return p.write(w, comments)
}

// A run is a state of a cell and a longest range of counts of its neighbours
// that all lead to one next state. Life has six.
type run struct {
	centre, next bool
	low, high    int
}

func runsOf(rule life.Rule) (runs []run) {
	for _, centre := range []bool{false, true} {
		for n := range 9 {
			if next := rule.Next(centre, n); n == 0 || next != runs[len(runs)-1].next {
				runs = append(runs, run{centre, next, n, n})
			}
			runs[len(runs)-1].high = n
		}
	}
	return runs
}

// A program is a sparse matrix by columns. Row 0 is the objective. Constants are
// multiples of the column of True, so every right-hand side is 0.
type program struct {
	senses  []byte
	columns map[sat.Lit]map[int]int
}

// row starts a row that is equal to (E), at most (L) or at least (G) zero.
func (p *program) row(sense byte) { p.senses = append(p.senses, sense) }

// add adds a multiple of each literal to the last row.
func (p *program) add(factor int, lits ...sat.Lit) {
	for _, l := range lits {
		if l < 0 {
			p.add(factor, sat.True)
			p.add(-factor, -l)
			continue
		}
		if p.columns[l] == nil {
			p.columns[l] = map[int]int{}
		}
		p.columns[l][len(p.senses)-1] += factor
	}
}

// transition picks one run, with a variable for each from first up. These five
// rows are the convex hull of the cell, its count and its next state.
func (p *program) transition(step Step, runs []run, first sat.Lit) {
	compare := func(sense byte, factor func(run) int, lits ...sat.Lit) {
		p.row(sense)
		p.add(1, lits...)
		for i, r := range runs {
			p.add(-factor(r), first+sat.Lit(i))
		}
	}
	one := map[bool]int{true: 1}
	compare('E', func(run) int { return 1 }, sat.True)
	compare('E', func(r run) int { return one[r.centre] }, step.Centre)
	compare('E', func(r run) int { return one[r.next] }, step.Next)
	compare('G', func(r run) int { return r.low }, step.Neighbours[:]...)
	compare('L', func(r run) int { return r.high }, step.Neighbours[:]...)
}

// write keeps to the columns of fixed MPS, which readers of free MPS accept too.
func (p *program) write(w io.Writer, comments []string) error {
	const longestComment = 78 // Readers keep short line buffers.
	out := bufio.NewWriter(w) // It keeps its first error for Flush.
	for _, comment := range comments {
		for len(comment) > longestComment {
			cut := longestComment
			for comment[cut] != ' ' {
				cut--
			}
			fmt.Fprintln(out, "*", comment[:cut])
			comment = " " + comment[cut:]
		}
		fmt.Fprintln(out, "*", comment)
	}
	fmt.Fprintln(out, "NAME          EDEN\nROWS")
	for row, sense := range p.senses {
		fmt.Fprintf(out, " %c  R%d\n", sense, row)
	}
	fmt.Fprintln(out, "COLUMNS\n    MARKER    'MARKER'                 'INTORG'")
	columns := slices.Sorted(maps.Keys(p.columns))
	for _, column := range columns {
		for i, row := range slices.Sorted(maps.Keys(p.columns[column])) {
			if factor := p.columns[column][row]; factor != 0 || i == 0 {
				fmt.Fprintf(out, "    X%-7d  R%-7d  %12d\n", column, row, factor)
			}
		}
	}
	fmt.Fprintln(out, "    MARKER    'MARKER'                 'INTEND'\nRHS\nBOUNDS")
	for _, column := range columns {
		kind := "UP"
		if column == sat.True {
			kind = "FX"
		}
		fmt.Fprintf(out, " %s BOUND     X%-7d  %12d\n", kind, column, 1)
	}
	fmt.Fprintln(out, "ENDATA")
	return out.Flush()
}

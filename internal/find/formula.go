package find

import (
	"context"
	"io"

	"eden/internal/sat"
	"eden/internal/sat/optimize"
	"eden/internal/sat/spacetime"
)

// This file finishes a model for SAT and integer programming solvers, which
// take the cases and the choice among sums as clauses.

// comparedCells is how many cells of a still life are compared with those of
// each image. The first few do nearly all the pruning.
const comparedCells = 24

// WriteCNF writes the problem in DIMACS. If bound is not nil, it asks for that
// value or better.
func (m *Model) WriteCNF(w io.Writer, bound *int) error { return m.complete().WriteCNF(w, bound) }

// WriteMPS writes the problem as a 0-1 integer program, as WriteCNF does.
func (m *Model) WriteMPS(w io.Writer, bound *int) error { return m.complete().WriteMPS(w, bound) }

func (m *Model) solveBySAT(ctx context.Context, options Options, b *best) error {
	_, err := optimize.Solve(ctx, m.complete().Problem, optimize.Options{
		Workers: options.Workers, Solver: options.Solver, Progress: b.hear,
	})
	return err
}

// complete returns a copy of the model that holds the whole problem.
func (m *Model) complete() *spacetime.Model {
	whole := *m.space
	whole.Formula = whole.Formula.Clone()
	if m.Kind == StillLife {
		m.requireGreatestImage(whole.Formula)
	} else {
		m.requireSomeCase(whole.Formula)
	}
	whole.Objective = optimize.Objective{Terms: chooseSum(whole.Formula, m.sums), Maximize: m.Maximizes()}
	return &whole
}

func (m *Model) requireSomeCase(f *sat.CNF) {
	var choices []sat.Lit
	for _, c := range m.cases {
		chosen := f.NewVar()
		for _, l := range c.assume {
			f.Add(-chosen, l)
		}
		choices = append(choices, chosen)
	}
	f.Add(choices...)
}

// requireGreatestImage asks that a still life, read as a binary number, begin
// no lower than any of its images.
func (m *Model) requireGreatestImage(f *sat.CNF) {
	cells := m.cells()
	for _, t := range m.symmetries() {
		var dead, deadTwins []sat.Lit
		for _, c := range cells[:min(len(cells), comparedCells)] {
			twin := m.image(t, c)
			dead, deadTwins = append(dead, -m.space.At(0, c.X, c.Y)), append(deadTwins, -m.space.At(0, twin.X, twin.Y))
		}
		f.AddLexLeq(dead, deadTwins)
	}
}

// chooseSum returns terms that copy those of whichever sum the solver likes.
// When it minimises them, it likes the least.
func chooseSum(f *sat.CNF, sums [][]sat.Lit) []sat.Lit {
	if len(sums) == 1 {
		return sums[0]
	}
	terms := make([]sat.Lit, len(sums[0]))
	for i := range terms {
		terms[i] = f.NewVar()
	}
	var choices []sat.Lit
	for _, sum := range sums {
		chosen := f.NewVar()
		for i, l := range sum {
			f.Add(-chosen, -l, terms[i])
			f.Add(-chosen, l, -terms[i])
		}
		choices = append(choices, chosen)
	}
	f.Add(choices...)
	return terms
}

package spacetime

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"eden/internal/base/centre"
	"eden/internal/sat"
	"eden/internal/sat/encode"
	"eden/internal/sat/optimize"
	"eden/life"
)

// A Model is a Plan as a problem for package optimize.
type Model struct {
	// Formula holds the rule's clauses. Add to it any clauses over the cells and
	// over new variables, and set the Objective; both exports hold them too.
	optimize.Problem

	plan        *Plan
	lits        []sat.Lit // by the plan's index; 0 for a cell that a Cone has not needed
	encoder     *encode.Encoder
	ruleClauses int
}

// newModel returns a model that has only the constants.
func newModel(p *Plan, style encode.Style) *Model {
	m := &Model{plan: p, lits: make([]sat.Lit, p.size())}
	m.lits[dead], m.lits[alive] = sat.False, sat.True
	m.Formula = new(sat.CNF)
	m.encoder = encode.New(m.Formula, p.rule, style)
	m.Tables = m.encoder.Tables
	return m
}

// At returns the literal of a cell of generation t, which may be a constant.
func (m *Model) At(t, x, y int) sat.Lit {
	return cmp.Or(m.lits[m.plan.index(Cell{t, x, y})], sat.False)
}

// Read returns generation t of a solution.
func (m *Model) Read(solution sat.Model, t int) *life.Pattern {
	p := life.NewPattern(m.plan.width, m.plan.height)
	for c := range m.places {
		if solution.Value(m.At(t, c.X, c.Y)) {
			p.Set(c.X, c.Y, life.Alive)
		}
	}
	return p
}

// places yields the box, row by row.
func (m *Model) places(yield func(Cell) bool) {
	for y := range m.plan.height {
		for x := range m.plan.width {
			if !yield(Cell{X: x, Y: y}) {
				return
			}
		}
	}
}

func (m *Model) litsAt(t int, places []Cell) []sat.Lit {
	lits := make([]sat.Lit, len(places))
	for i, c := range places {
		lits[i] = m.At(t, c.X, c.Y)
	}
	return lits
}

// Rows returns the literals of generation t, row by row.
func (m *Model) Rows(t int) []sat.Lit { return m.litsAt(t, slices.Collect(m.places)) }

// Cells returns a literal for each cell of generation t, as the terms of an
// objective. Each half of the list, and each half of that, is a compact patch of
// the box, so the partial sums of a counter say something about a place.
func (m *Model) Cells(t int) []sat.Lit {
	places := slices.Collect(m.places)
	bisect(places)
	return m.litsAt(t, places)
}

func bisect(places []Cell) {
	if len(places) < 2 {
		return
	}
	byX := func(a, b Cell) int { return cmp.Or(a.X-b.X, a.Y-b.Y) }
	byY := func(a, b Cell) int { return cmp.Or(a.Y-b.Y, a.X-b.X) }
	width := slices.MaxFunc(places, byX).X - slices.MinFunc(places, byX).X
	height := slices.MaxFunc(places, byY).Y - slices.MinFunc(places, byY).Y
	if width > height {
		slices.SortFunc(places, byX)
	} else {
		slices.SortFunc(places, byY)
	}
	bisect(places[:len(places)/2])
	bisect(places[len(places)/2:])
}

// Central returns the variables of generation t, those nearest the centre first.
// They are good ones on which to split the work among threads.
func (m *Model) Central(t int) []sat.Lit {
	distance := centre.Distance(m.plan.width, m.plan.height)
	var places []Cell
	for c := range m.places {
		if m.At(t, c.X, c.Y).Var() != sat.True {
			places = append(places, c)
		}
	}
	slices.SortStableFunc(places, func(a, b Cell) int { return distance(a.X, a.Y) - distance(b.X, b.Y) })
	return m.litsAt(t, places)
}

// WriteCNF writes the formula in DIMACS. If bound is not nil, it asks for that
// value of the objective or better.
func (m *Model) WriteCNF(w io.Writer, bound *int) error {
	f := m.Formula.Clone()
	if bound != nil {
		m.Objective.Require(f, *bound)
	}
	return f.WriteDIMACS(w, m.legend()...)
}

// legend returns comment lines that tell the reader of an exported file which
// variable each cell is.
func (m *Model) legend() []string {
	lines := []string{fmt.Sprintf("Rule %v %s. Its cells follow, row by row, as variables; 1 is alive and -1 dead.",
		m.plan.rule, m.plan.describe())}
	for t := range m.plan.steps + 1 {
		lines = append(lines, fmt.Sprintf("generation %d", t))
		for row := range slices.Chunk(m.Rows(t), max(m.plan.width, 1)) {
			text := fmt.Sprint(row)
			lines = append(lines, text[1:len(text)-1])
		}
	}
	return lines
}

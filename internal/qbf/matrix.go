package qbf

import (
	"cmp"
	"context"
	"slices"
)

// A matrix is a formula's clauses, and the same compiled into truth tables. Its
// variables count from 1, the universals first and in the formula's order.
type matrix struct {
	universals, variables int
	clauses               [][]int // None is longer than maxScope.
	// The tables have a model in just the states in which the clauses have one.
	tables []*table
	uses   [][]*table // For each variable.
}

// compile returns nil if ctx is done first.
func compile(ctx context.Context, f *Formula) *matrix {
	m := &matrix{universals: len(f.Universal), variables: len(f.Universal) + len(f.Existential)}
	number := make(map[int]int, 2*m.variables)
	for i, v := range slices.Concat(f.Universal, f.Existential) {
		number[v], number[-v] = i+1, -i-1
	}
	for _, original := range f.Clauses {
		clause := make([]int, len(original))
		for i, literal := range original {
			clause[i] = number[literal]
		}
		m.addClause(clause)
	}
	// The longest clauses found the tables, and the shorter ones join them.
	slices.SortStableFunc(m.clauses, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	m.uses = make([][]*table, m.variables+1)
	homes := make([]*table, len(m.clauses))
	for i, clause := range m.clauses {
		if ctx.Err() != nil {
			return nil
		}
		homes[i] = m.house(clause)
	}
	for _, t := range m.tables {
		t.truth = ones(len(t.scope))
	}
	for i, clause := range m.clauses {
		homes[i].forbid(clause)
	}
	m.simplify(ctx)
	return m
}

// addClause drops repeated literals and tautologies, and splits a clause too
// long for a table into a chain, linked by new existentials.
func (m *matrix) addClause(clause []int) {
	slices.SortFunc(clause, func(a, b int) int { return cmp.Or(cmp.Compare(abs(a), abs(b)), cmp.Compare(a, b)) })
	clause = slices.Compact(clause)
	for i := 1; i < len(clause); i++ {
		if clause[i] == -clause[i-1] {
			return
		}
	}
	for len(clause) > maxScope {
		m.variables++
		m.clauses = append(m.clauses, append(slices.Clone(clause[:maxScope-1]), m.variables))
		clause = clause[maxScope-2:]
		clause[0] = -m.variables
	}
	m.clauses = append(m.clauses, clause)
}

// house returns the table for a clause: one that has all its variables, else
// one that lacks just one and has room for it, else a new one.
func (m *matrix) house(clause []int) (home *table) {
	fewest := 2
	for _, literal := range clause[:min(2, len(clause))] {
		uses := m.uses[abs(literal)]
		for _, t := range uses[max(len(uses)-maxCandidates, 0):] {
			lacks := countMissing(clause, t.scope)
			if lacks < fewest && len(t.scope)+lacks <= maxScope && len(clause) > 4*lacks {
				home, fewest = t, lacks
			}
		}
	}
	if home == nil {
		home = &table{}
		m.tables = append(m.tables, home)
	}
	for _, literal := range clause {
		if v := abs(literal); !slices.Contains(home.scope, v) {
			home.scope, m.uses[v] = append(home.scope, v), append(m.uses[v], home)
		}
	}
	return home
}

// countMissing counts the variables of a clause that a scope lacks, up to 2.
func countMissing(clause, scope []int) (n int) {
	for _, literal := range clause {
		if !slices.Contains(scope, abs(literal)) {
			n++
			if n == 2 {
				break
			}
		}
	}
	return n
}

// firstState returns the values to start from and the universals to vary. One
// that is in no table is left out. So is one that occurs with a single sign,
// which is set so as to satisfy nothing.
func (m *matrix) firstState() (values []bool, varied []int) {
	positive, negative := make([]bool, m.variables+1), make([]bool, m.variables+1)
	for _, clause := range m.clauses {
		for _, literal := range clause {
			if literal > 0 {
				positive[literal] = true
			} else {
				negative[-literal] = true
			}
		}
	}
	values = make([]bool, m.variables+1)
	for v := 1; v <= m.universals; v++ {
		if positive[v] && negative[v] && len(m.uses[v]) > 0 {
			varied = append(varied, v)
		} else {
			values[v] = negative[v]
		}
	}
	return values, varied
}

package qbf

import (
	"context"

	"eden/internal/sat"
	"eden/internal/sat/cdcl"
)

// A mender finds models for one state after another, each near the last. That is several
// times quicker than the oracle, but their seams serve fewer states. It refutes nothing.
type mender struct {
	matrix   *matrix
	walker   *walker
	solver   *cdcl.Solver // for the states on which the walker gives up
	calls    int
	literals []int32
}

// walk changes the existentials of values so that all the clauses hold, or reports that it did not.
func (m *mender) walk(values []bool) bool {
	if m.walker == nil {
		m.walker = newWalker(m.matrix)
	}
	return m.walker.mend(values)
}

// solve does the same by a complete search.
func (m *mender) solve(ctx context.Context, values []bool) bool {
	if m.calls%solverLife == 0 {
		m.renew()
	}
	m.calls++
	m.literals = m.literals[:0]
	for v := 1; v <= m.matrix.variables; v++ {
		m.literals = append(m.literals, int32(sat.Lit(v).If(values[v])))
	}
	m.solver.Prefer(m.literals)
	answer := 0
	for answer == 0 && ctx.Err() == nil {
		answer = m.solver.Solve(m.literals[:m.matrix.universals], turnTicks)
	}
	for v := m.matrix.universals + 1; v <= m.matrix.variables && answer > 0; v++ {
		values[v] = m.solver.Value(int32(v))
	}
	return answer > 0
}

func (m *mender) renew() {
	m.solver = cdcl.New(m.matrix.variables, 0)
	for _, clause := range m.matrix.clauses {
		m.literals = m.literals[:0]
		for _, literal := range clause {
			m.literals = append(m.literals, int32(literal))
		}
		m.solver.Add(m.literals)
	}
}

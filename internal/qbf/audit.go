package qbf

import "slices"

// An audit holds one model after another to the tables. It looks only at the tables of
// the variables that have changed since the last.
type audit struct {
	matrix *matrix
	passed []bool // empty if no model has
}

func (a *audit) accepts(values []bool) bool {
	forbids := func(t *table) bool { return !t.truth.has(t.row(values)) }
	work := 0
	for v := range differences(a.passed, values) {
		// When much has changed it is quicker to look at each table once.
		work += len(a.matrix.uses[v])
		if work > len(a.matrix.tables)/2 {
			a.passed = a.passed[:0]
			break
		} else if slices.ContainsFunc(a.matrix.uses[v], forbids) {
			return false
		}
	}
	if len(a.passed) == 0 && slices.ContainsFunc(a.matrix.tables, forbids) {
		return false
	}
	a.passed = append(a.passed[:0], values...)
	return true
}

package sat

import (
	"sync/atomic"

	"eden/internal/sat/cdcl"
)

// Arity is how many literals a table has.
const Arity = cdcl.Arity

// Tables are constraints that only a Sharer takes. Each holds its literals to the same relation.
type Tables struct {
	relation *cdcl.Relation
	scopes   [][Arity]int32
	used     []atomic.Bool
}

// NewTables starts a set for the rows that allows accepts, in which bit i is the value
// of literal i. Each literal must take both values in some of them.
func NewTables(allows func(row int) bool) *Tables {
	return &Tables{relation: cdcl.NewRelation(allows)}
}

// Add adds a table. Its literals may repeat, or be constants.
func (t *Tables) Add(scope [Arity]Lit) {
	t.scopes = append(t.scopes, [Arity]int32(convert[int32](scope[:])))
	t.used = append(t.used, atomic.Bool{})
}

// Used reports whether any solver has drawn on the nth table. Once the formula is refuted,
// it is so without the other tables too.
func (t *Tables) Used(n int) bool { return t.used[n].Load() }

// Len is the number of tables, of which nil has none.
func (t *Tables) Len() int {
	if t == nil {
		return 0
	}
	return len(t.scopes)
}

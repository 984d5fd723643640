package sat

import (
	"context"
	"slices"
	"sync"

	"eden/internal/sat/cdcl"
)

const (
	turnTicks = 1 << 20 // some 20 ms
	// Lemmas of more glue than this cost other threads more than they save.
	sharedGlue = 3
	// With tables most lemmas have so little, and must be short too.
	sharedLen = 10
	// Taking in lemmas restarts a solver, so it does that only once in so many turns.
	turnsPerImport = 4
	mostLemmas     = 1 << 16
)

// A Sharer is one thread's solver for a hard formula. It trades its best lemmas
// with the others of its Pool, which must have the same formula.
type Sharer struct {
	solver *cdcl.Solver
	vars   int
	pool   *Pool
	turns  int
	taken  int // lemmas that the pool had been given when this last looked
	fresh  [][]int32
}

// A Pool holds the latest lemmas of some sharers. The zero value is empty.
type Pool struct {
	mu      sync.Mutex
	members int
	lemmas  [][]int32
	given   int
}

// NewSharer returns a solver for the clauses that f has now, and the tables, which may be nil.
func NewSharer(f *CNF, tables *Tables, pool *Pool) *Sharer {
	pool.mu.Lock()
	s := &Sharer{vars: f.Vars(), pool: pool}
	seed := pool.members
	pool.members++
	pool.mu.Unlock()
	s.solver = cdcl.New(s.vars, uint64(seed))
	s.solver.OnLemma = func(lits []int32, glue int) {
		if glue <= sharedGlue && (tables == nil || len(lits) <= sharedLen) {
			s.fresh = append(s.fresh, slices.Clone(lits))
		}
	}
	if tables != nil {
		s.solver.AddTables(tables.relation, tables.scopes)
		s.solver.Used = tables.used
	}
	s.Add(True)
	for clause := range f.Clauses() {
		s.Add(clause...)
	}
	return s
}

func convert[To, From ~int32](lits []From) []To {
	converted := make([]To, len(lits))
	for i, l := range lits {
		converted[i] = To(l)
	}
	return converted
}

// Add adds a clause for good. It must hold for all of the pool.
func (s *Sharer) Add(clause ...Lit) { s.solver.Add(convert[int32](clause)) }

// Learn adds a clause that follows from the others, and shares it.
func (s *Sharer) Learn(lits ...Lit) {
	s.fresh = append(s.fresh, convert[int32](lits))
	s.solver.Learn(convert[int32](lits))
}

// Prefer has the search start from some literals.
func (s *Sharer) Prefer(lits []Lit) { s.solver.Prefer(convert[int32](lits)) }

// Try solves under assumptions for a moment. It says Unknown if that is not enough,
// and keeps what it has learned.
func (s *Sharer) Try(assumptions ...Lit) Verdict {
	Yield()
	s.turns++
	if s.turns%turnsPerImport == 0 {
		s.trade()
	}
	return [...]Verdict{Unsatisfiable, Unknown, Satisfiable}[1+s.solver.Solve(convert[int32](assumptions), turnTicks)]
}

// Decide is Try until there is a verdict or ctx is done. It makes a Sharer an Engine.
func (s *Sharer) Decide(ctx context.Context, assumptions ...Lit) (verdict Verdict, _ error) {
	for verdict == Unknown && ctx.Err() == nil {
		verdict = s.Try(assumptions...)
	}
	return verdict, nil
}

func (s *Sharer) trade() {
	p := s.pool
	p.mu.Lock()
	news := p.lemmas[max(0, len(p.lemmas)-(p.given-s.taken)):]
	p.lemmas = append(p.lemmas[max(0, len(p.lemmas)-mostLemmas):], s.fresh...)
	p.given += len(s.fresh)
	s.taken, s.fresh = p.given, s.fresh[:0]
	p.mu.Unlock()
	for _, l := range news {
		s.solver.Learn(l)
	}
}

// Model returns the values that made Try say Satisfiable.
func (s *Sharer) Model() Model {
	model := make(Model, s.vars+1)
	for v := 1; v < len(model); v++ {
		model[v] = s.solver.Value(int32(v))
	}
	return model
}

// Core returns assumptions that made Try say Unsatisfiable.
func (s *Sharer) Core() []Lit { return convert[Lit](s.solver.Core()) }

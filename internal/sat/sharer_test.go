package sat

import (
	"math/rand/v2"
	"testing"
)

// Two sharers trade before every call. gini is the oracle.
func TestSharersAgreeWithGini(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 13))
	lemmas := 0
	for range 30 {
		f, pool := new(CNF), new(Pool)
		for range 60 {
			f.NewVar()
		}
		for range 215 {
			f.Add(randomLits(rng, f, 3)...)
		}
		oracle, sharers := NewSolver(f), []*Sharer{NewSharer(f, nil, pool), NewSharer(f, nil, pool)}
		for call := range 40 {
			clause, assumptions := randomLits(rng, f, 3), randomLits(rng, f, rng.IntN(4))
			f.Add(clause...)
			oracle.Add(clause...)
			for _, r := range sharers {
				r.Add(clause...)
			}
			r, got := sharers[call%2], Unknown
			for r.trade(); got == Unknown; {
				got = r.Try(assumptions...)
			}
			if want := oracle.Solve(t.Context(), assumptions...); got != want || got == Satisfiable && !r.Model().Satisfies(f) {
				t.Fatalf("got %v, want %v", got, want)
			} else if got == Unsatisfiable && oracle.Solve(t.Context(), r.Core()...) != Unsatisfiable {
				t.Fatalf("%v is no core of %v", r.Core(), assumptions)
			}
		}
		lemmas += len(pool.lemmas)
	}
	if lemmas < 200 {
		t.Errorf("only %d lemmas reached a pool", lemmas)
	}
}

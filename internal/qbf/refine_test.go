package qbf

import (
	"slices"
	"testing"
)

// requireRefined holds the refiner alone to a verdict, and then both methods together.
func requireRefined(t *testing.T, f *Formula, want Verdict) {
	t.Helper()
	r, values, got := newRefiner(f), make([]bool, 1+len(f.Universal)), Unknown
	for got == Unknown {
		got = r.step(values)
	}
	state := slices.Clone(f.Universal)
	for i := range state {
		if !values[1+i] {
			state[i] *= -1
		}
	}
	if got != want || got == False && satisfiable(f.Clauses, state...) {
		t.Fatalf("the refiner says %v in the state %v, want %v: %v", got, state, want, f)
	}
	if both, err := Solve(t.Context(), f, Options{}); err != nil || both.Verdict != want {
		t.Fatalf("both methods say %v (%v), want %v: %v", both.Verdict, err, want, f)
	}
}

// Each existential is the conjunction of 60 universals, so no enumeration could end.
func TestWideGatesAreRefined(t *testing.T) {
	const gates, width = 30, 60
	f := &Formula{Universal: span(1, gates+width), Existential: span(gates+width+1, gates)}
	for i, gate := range f.Existential {
		long := []int{gate}
		for _, v := range f.Universal[i : i+width] {
			long = append(long, -v)
			f.Clauses = append(f.Clauses, []int{v, -gate})
		}
		f.Clauses = append(f.Clauses, long)
	}
	requireRefined(t, f, True)
	f.Clauses = append(f.Clauses, []int{-f.Existential[7], -f.Existential[20]})
	requireRefined(t, f, False)
}

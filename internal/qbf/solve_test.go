package qbf

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"
	"time"

	trials "eden/internal/oracle"
	"eden/internal/sat"
)

func span(first, n int) (variables []int) {
	for i := range n {
		variables = append(variables, first+i)
	}
	return variables
}

// randomFormula mixes short, long, empty and tautological clauses. The variables
// of a clause lie within reach of each other, so a short reach makes it narrow.
func randomFormula(random *rand.Rand, universals, existentials, clauses, reach int) *Formula {
	f := &Formula{Universal: span(existentials+1, universals), Existential: span(1, existentials)}
	for range clauses {
		var clause []int
		at := random.Float64()
		draw := func(variables []int, n int) {
			for range min(n, len(variables)) {
				i := (int(at*float64(len(variables))) + random.IntN(reach)) % len(variables)
				clause = append(clause, variables[i]*(1-2*random.IntN(2)))
			}
		}
		draw(f.Universal, 1+random.IntN(2))
		draw(f.Existential, 3+random.IntN(2))
		if random.IntN(20) == 0 {
			for _, v := range slices.Concat(f.Universal, f.Existential) {
				clause = append(clause, v*(1-2*random.IntN(2)))
			}
		}
		f.Clauses = append(f.Clauses, clause)
	}
	return f
}

// satisfiable is the oracle: plain backtracking on the clauses as written.
func satisfiable(clauses [][]int, literals ...int) bool {
	var rest [][]int
	var shortest []int
	for _, clause := range clauses {
		if slices.ContainsFunc(clause, func(l int) bool { return slices.Contains(literals, l) }) {
			continue
		}
		clause = slices.DeleteFunc(slices.Clone(clause), func(l int) bool { return slices.Contains(literals, -l) })
		if len(clause) == 0 {
			return false
		}
		rest = append(rest, clause)
		if shortest == nil || len(clause) < len(shortest) {
			shortest = clause
		}
	}
	return rest == nil || satisfiable(rest, shortest[0]) || satisfiable(rest, -shortest[0])
}

func decide(t *testing.T, f *Formula, workers int) Result {
	t.Helper()
	result, err := Solve(t.Context(), f, Options{Workers: workers, enumerateOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	if result.Verdict == False && (len(result.Counterexample) != len(f.Universal) ||
		satisfiable(f.Clauses, result.Counterexample...)) {
		t.Fatalf("%v is no counterexample to %v", result.Counterexample, f)
	}
	return result
}

func wantBothVerdicts(t *testing.T, seen map[Verdict]int, least int) {
	t.Helper()
	if !testing.Short() && min(seen[True], seen[False]) < least {
		t.Errorf("the formulas are one-sided: %v", seen)
	}
}

func TestAgreesWithBruteForce(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 1)), map[Verdict]int{}
	for i := range trials.Trials(300) {
		existentials := random.IntN(18)
		f := randomFormula(random, random.IntN(7), existentials, random.IntN(12*existentials+3), 2+random.IntN(16))
		want := True
		for state := range f.GrayStates() {
			if !satisfiable(f.Clauses, state...) {
				want = False
				break
			}
		}
		if got := decide(t, f, i%4).Verdict; got != want {
			t.Fatalf("formula %d is %v, want %v: %v", i, got, want, f)
		}
		requireRefined(t, f, want)
		seen[want]++
	}
	wantBothVerdicts(t, seen, 75)
}

func TestAgreesWithDepQBF(t *testing.T) {
	if _, err := exec.LookPath("depqbf"); err != nil {
		t.Skip("depqbf is not installed")
	}
	random, seen := rand.New(rand.NewPCG(2, 2)), map[Verdict]int{}
	for i := range trials.Trials(80) {
		existentials := 15 + random.IntN(20)
		f := randomFormula(random, 7+random.IntN(7), existentials, existentials*(8+random.IntN(10)), 6+random.IntN(20))
		var text bytes.Buffer
		if err := f.WriteQDIMACS(&text); err != nil {
			t.Fatal(err)
		}
		peer := exec.CommandContext(t.Context(), "depqbf")
		peer.Stdin = &text
		var exit *exec.ExitError
		if err := peer.Run(); !errors.As(err, &exit) {
			t.Fatalf("depqbf: %v", err)
		}
		want := map[int]Verdict{10: True, 20: False}[exit.ExitCode()]
		if got := decide(t, f, 1+i%3).Verdict; got != want {
			t.Fatalf("formula %d is %v, but depqbf says %v: %v", i, got, want, f)
		}
		requireRefined(t, f, want)
		seen[want]++
	}
	wantBothVerdicts(t, seen, 20)
}

// A filter that serves too much would hide a counterexample, so it must serve
// exactly the states that have a model with the seam, under any plan.
func TestFilterServesExactlyTheSeamsStates(t *testing.T) {
	random, served, left := rand.New(rand.NewPCG(3, 3)), 0, 0
	for range trials.Trials(60) {
		m := compile(t.Context(), randomFormula(random, 9, 20, 90, 4+random.IntN(16)))
		values := make([]bool, m.variables+1)
		asker := &search{matrix: m, formula: &Formula{}}
		if m.refutation() != nil || asker.ask(t.Context(), &oracle{matrix: m}, values) != nil {
			continue
		}
		var p plan
		for _, i := range random.Perm(m.variables) {
			if v := i + 1; v <= m.universals && random.IntN(6) > 0 {
				p.low = append(p.low, v)
			} else if v > m.universals && len(p.loose) < 6 && len(m.uses[v]) > 0 {
				p.loose = append(p.loose, v)
			}
		}
		s := newFilter(m, p)
		var states tile
		states.reset(len(p.low))
		s.sift(&states, values, s.newScratch())
		open := map[int]bool{}
		for len(states.open) > 0 {
			open[states.take()] = true
		}
		worked := slices.Concat(p.low, p.loose)
		for state := range 1 << len(p.low) {
			hasModel := false
			for row := state; row < 1<<len(worked) && !hasModel; row += 1 << len(p.low) {
				for i, v := range worked {
					values[v] = row>>i&1 != 0
				}
				hasModel = !slices.ContainsFunc(m.tables, func(t *table) bool { return !t.truth.has(t.row(values)) })
			}
			if open[state] == hasModel {
				t.Fatalf("plan %v, state %b: open is %v, and so is having a model", p, state, hasModel)
			}
			if hasModel {
				served++
			}
		}
		left += len(open)
	}
	if !testing.Short() && min(served, left) < 1000 {
		t.Errorf("the tiles are one-sided: %d served, %d left", served, left)
	}
}

// needle is false in one state only. The existentials copy the universals, and a
// clause forbids one copy; loose clauses tie them all together against simplify.
func needle(random *rand.Rand, n int) (f *Formula, state []int) {
	f = &Formula{Universal: span(1, n), Existential: span(n+1, 2*n)}
	var forbidden []int
	for _, v := range f.Universal {
		sign := 1 - 2*random.IntN(2)
		state, forbidden = append(state, sign*v), append(forbidden, -sign*(n+v))
		f.Clauses = append(f.Clauses, []int{v, -(n + v)}, []int{-v, n + v})
		for w := 1; w <= n; w++ {
			f.Clauses = append(f.Clauses, []int{n + v, 2*n + w, 2*n + 1 + (v+w)%n})
		}
	}
	f.Clauses = append(f.Clauses, forbidden)
	return f, state
}

func TestFindsTheOnlyCounterexample(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for workers := 1; workers <= 8; workers++ {
		f, want := needle(random, 14)
		if got := decide(t, f, workers); !slices.Equal(got.Counterexample, want) {
			t.Errorf("%d workers: %v with %v, want false with %v", workers, got.Verdict, got.Counterexample, want)
		}
	}
}

// The filter gains little on these, so most states are mended. The oracle asks about each.
func TestMendedSearchAgreesWithTheOracle(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(6, 6)), map[Verdict]int{}
	for i := range trials.Trials(24) {
		f := &Formula{Universal: span(1, 8), Existential: span(9, 80)}
		for range 560 + random.IntN(60) {
			clause := []int{1 + random.IntN(8), 9 + random.IntN(80), 9 + random.IntN(80), 9 + random.IntN(80)}
			for j := range clause {
				clause[j] *= 1 - 2*random.IntN(2)
			}
			f.Clauses = append(f.Clauses, clause)
		}
		m := compile(t.Context(), f)
		solver, mender, audit := &oracle{matrix: m}, &mender{matrix: m}, audit{matrix: m}
		want, values := True, make([]bool, m.variables+1)
		for state := range f.GrayStates() {
			for _, literal := range state {
				values[abs(literal)] = literal > 0
			}
			hasModel := solver.solve(t.Context(), slices.Clone(values)) == sat.Satisfiable
			if mended := mender.walk(values) || mender.solve(t.Context(), values); mended != hasModel ||
				audit.accepts(values) != hasModel {
				t.Fatalf("formula %d, state %v: mended is %v, and having a model %v", i, state, mended, hasModel)
			} else if !hasModel {
				want = False
			}
		}
		got, err := Solve(t.Context(), f, Options{Workers: 1 + i%2, enumerateOnly: true})
		if err != nil || got.Verdict != want {
			t.Fatalf("formula %d is %v (%v), want %v", i, got.Verdict, err, want)
		}
		seen[want]++
	}
	wantBothVerdicts(t, seen, 5)
}

func TestNarrowFormulaNeedsNoSearch(t *testing.T) {
	const n = 500
	f := &Formula{Universal: span(1, n), Existential: span(n+1, n+1)}
	for _, u := range f.Universal { // Each existential is the parity so far.
		a, b := n+u, n+u+1
		f.Clauses = append(f.Clauses, []int{-u, -a, -b}, []int{-u, a, b}, []int{u, -a, b}, []int{u, a, -b})
	}
	if got := decide(t, f, 2); got.Verdict != True || got.SolverCalls != 1 {
		t.Errorf("got %+v, want true after one solver call", got)
	}
}

func TestStoppedSearchIsUnknown(t *testing.T) {
	f, _ := needle(rand.New(rand.NewPCG(5, 5)), 80)
	for _, limit := range []time.Duration{0, 300 * time.Millisecond} {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		result, err := Solve(ctx, f, Options{Workers: 2})
		cancel()
		if err != nil || result.Verdict != Unknown || result.Counterexample != nil {
			t.Errorf("after %v: got %+v, %v, want unknown", limit, result, err)
		}
	}
}

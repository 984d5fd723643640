package optimize

import (
	"context"
	"math/rand/v2"
	"testing"

	"eden/internal/sat"
)

func randomProblem(rng *rand.Rand) Problem {
	p := Problem{Formula: new(sat.CNF), Objective: Objective{Maximize: rng.IntN(2) == 0}}
	for range 10 {
		p.Split = append(p.Split, p.Formula.NewVar())
	}
	literal := func() sat.Lit { return sat.Lit(1 + rng.IntN(p.Formula.Vars())).If(rng.IntN(2) == 0) }
	for range rng.IntN(50) {
		p.Formula.Add(literal(), literal(), literal())
	}
	for range rng.IntN(25) {
		p.Objective.Terms = append(p.Objective.Terms, literal())
	}
	return p
}

// leastCost is -1 if there is no model.
func leastCost(p Problem) int {
	least, model := -1, make(sat.Model, p.Formula.Vars()+1)
	for bits := range 1 << (p.Formula.Vars() - 1) {
		for v := range model {
			model[v] = (bits<<2|2)>>v&1 != 0
		}
		if cost := p.Objective.flip(p.Objective.Value(model)); (least < 0 || cost < least) && model.Satisfies(p.Formula) {
			least = cost
		}
	}
	return least
}

func TestSolveAndRequireAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for trial := range 400 {
		p := randomProblem(rng)
		least, heard := leastCost(p), Result{Cost: len(p.Objective.Terms) + 1}
		result, err := Solve(t.Context(), p, Options{Workers: 1 + trial%3, Progress: func(r Result) {
			if r.Cost-r.Bound >= heard.Cost-heard.Bound || least >= 0 && r.Bound > least {
				t.Errorf("trial %d: heard %+v after %+v, and the optimum is %d", trial, r, heard, least)
			}
			heard = r
		}})
		if err != nil || !result.Closed() || result.Found != (least >= 0) {
			t.Fatalf("trial %d: %+v, %v", trial, result, err)
		}
		if least < 0 {
			continue
		}
		if result.Cost != least || result.Bound != least || heard.Cost != least ||
			!result.Solution.Satisfies(p.Formula) || p.Objective.Value(result.Solution) != p.Objective.flip(least) {
			t.Fatalf("trial %d: got %+v, want a cost of %d", trial, result, least)
		}
		for cost, want := range map[int]sat.Verdict{least: sat.Satisfiable, least - 1: sat.Unsatisfiable} {
			f := p.Formula.Clone()
			p.Objective.Require(f, p.Objective.flip(cost))
			if got := sat.NewSolver(f).Solve(t.Context()); got != want {
				t.Fatalf("trial %d: a cost of %d is %v", trial, cost, got)
			}
		}
	}
}

func TestLargeCounterIsExact(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow, and runs on one thread")
	}
	rng := rand.New(rand.NewPCG(6, 6))
	for _, limit := range []int{150, 201, 402} {
		f, terms := new(sat.CNF), make([]sat.Lit, 403)
		for i := range terms {
			terms[i] = f.NewVar()
		}
		total := count(f, terms, limit)
		s := sat.NewSolver(f)
		for range 100 {
			n := rng.IntN(limit)
			rng.Shuffle(len(terms), func(i, j int) { terms[i], terms[j] = terms[j], terms[i] })
			for more, want := range []sat.Verdict{sat.Satisfiable, sat.Unsatisfiable, sat.Unsatisfiable} {
				if got := s.Solve(t.Context(), append(terms[:n+more:n+more], -total.atLeast(n+1))...); got != want {
					t.Fatalf("%d terms under a limit of %d: %v", n+more, n, got)
				}
			}
		}
	}
}

func TestCancellingKeepsTheBestSoFar(t *testing.T) {
	p := Problem{Formula: new(sat.CNF)}
	p.Objective.Terms = []sat.Lit{p.Formula.NewVar(), p.Formula.NewVar()}
	p.Formula.Add(p.Objective.Terms...)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := Solve(ctx, p, Options{Progress: func(Result) { cancel() }})
	if err != nil || !result.Found || result.Closed() {
		t.Errorf("got %+v, %v", result, err)
	}
	if result, err = Solve(ctx, p, Options{}); err != nil || result.Found || result.Closed() {
		t.Errorf("with no time: %+v, %v", result, err)
	}
}

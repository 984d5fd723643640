package engine

import (
	"context"
	"math/big"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/life"
	"eden/symmetry"
)

var thorough = oracle.All()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func layOut(template symmetry.Template, g symmetry.Group, rule life.Rule, engine string) *plan.Plan {
	return must(Layout(context.Background(), plan.Job{Template: template, Group: g, Rule: rule}, engine))
}

func newScanner(p *plan.Plan, kernel *seam.Kernel) *Scanner { return must(NewScanner(p, kernel)) }

// scanAll scans every tile, and checks that their weights cover the space.
func scanAll(t *testing.T, p *plan.Plan, s *Scanner) *plan.Result {
	t.Helper()
	r := plan.NewResult(0)
	for r.Range != p.Tiles() {
		if err := s.Extend(t.Context(), r); err != nil {
			t.Fatal(err)
		}
	}
	if r.Weight.Cmp(p.States()) != 0 {
		t.Fatalf("the weights sum to %v, want %v", r.Weight, p.States())
	}
	settled := new(big.Int)
	for _, effort := range r.Stats {
		settled.Add(settled, &effort.States)
	}
	if settled.Cmp(p.States()) != 0 {
		t.Fatalf("the stages settled %v states, want %v", settled, p.States())
	}
	return r
}

func checkRow(t *testing.T, row oracle.Row, engine string, kernel *seam.Kernel) {
	p := layOut(row.Template, row.Group, row.Rule, engine)
	r := scanAll(t, p, newScanner(p, kernel))
	var gardens uint64
	classes := map[symmetry.State]bool{}
	for _, g := range r.Gardens {
		largest, images := p.Class(g)
		classes[largest.State], gardens = true, gardens+uint64(images)
	}
	if gardens != row.Gardens || uint64(len(classes)) != row.GardenClasses {
		t.Errorf("%d Gardens in %d classes, want %d in %d", gardens, len(classes), row.Gardens, row.GardenClasses)
	}
}

func TestSieveMatchesTheOracle(t *testing.T) {
	kernels := seam.Kernels()
	for i, row := range oracle.Gardens() {
		for k, kernel := range kernels {
			framed := row.Group == symmetry.Full && row.Template.Width() >= 10
			if thorough || framed || k == i%len(kernels) && row.StateClasses < 34000 && row.GardenClasses < 3000 {
				t.Run(row.String()+"-"+kernel.String(), func(t *testing.T) { checkRow(t, row, "sieve", kernel) })
			}
		}
	}
}

func TestSolverMatchesTheOracle(t *testing.T) {
	for _, row := range oracle.Gardens() {
		if thorough || row.StateClasses < 2200 && row.Template.Width() < 8 {
			t.Run(row.String(), func(t *testing.T) { checkRow(t, row, "sat", seam.Kernels()[0]) })
		}
	}
}

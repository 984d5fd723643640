package engine

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/judge"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

// restore returns the plan of a space, as a checkpoint might hold it.
func restore(space *symmetry.Space, rule life.Rule, engine string, turned bool, tileBits int) *plan.Plan {
	return must(plan.Restore(plan.Record{
		Template: space.Template().String(), Symmetry: space.Group().String(), Rule: rule.String(),
		Engine: engine, Turned: turned, Order: space.Order(), TileBits: tileBits,
	}))
}

// checkRandomPlan scans a space under a random layout, and holds every state and
// core to a judge, which says whether a part of a state has a predecessor. It
// returns how many classes are Gardens, and how many are not.
func checkRandomPlan(
	t *testing.T, r *rand.Rand, space *symmetry.Space, rule life.Rule, engine string,
	precede func(state, defined symmetry.State) bool,
) (gardens, others int) {
	t.Helper()
	p, kernels := restore(space, rule, engine, r.IntN(2) == 0, r.IntN(space.Bits()+1)), seam.Kernels()
	s := newScanner(p, kernels[r.IntN(len(kernels))])
	found, proved := map[symmetry.State]int{}, map[plan.Garden]bool{}
	for _, g := range scanAll(t, p, s).Gardens {
		found[g.State]++
		core := plan.Garden{State: g.State.And(g.Core), Core: g.Core}
		if !proved[core] && precede(g.State, g.Core) {
			t.Fatalf("%+v: core %q has a predecessor", p.Record(), p.Part(g.State, g.Core).Rows())
		}
		proved[core] = true
	}
	for i := range uint64(1) << p.Bits() {
		state := symmetry.State{Lo: i}
		largest, _ := p.Class(plan.Garden{State: state})
		switch representative := largest.State == state; {
		case found[state] > 1 || found[state] == 1 && !representative:
			t.Fatalf("%+v: state %d is a repeat", p.Record(), i)
		case found[state] == 1:
			gardens++
		case representative && !precede(state, symmetry.LowBits(p.Bits())):
			t.Fatalf("%+v: Garden %q was missed", p.Record(), p.Pattern(state).Rows())
		case representative:
			others++
		}
	}
	return gardens, others
}

func TestRandomJobsMatchBruteForce(t *testing.T) {
	r, mixed := rand.New(rand.NewPCG(1, 1)), 0
	for i := range 300 {
		width, height, g := 1+r.IntN(4), 1+r.IntN(14), symmetry.Groups()[r.IntN(9)]
		if g.Fits(width, height) != nil {
			width = 3 + r.IntN(3)
			height = width
		} else if r.IntN(2) == 0 {
			width, height = height, width
		}
		space, rule, engine := oracle.RandomSpace(r, width, height, g, r.IntN(9)), oracle.RandomRule(r), "sieve"
		if i%6 == 0 {
			engine = "sat"
		}
		gardens, others := checkRandomPlan(t, r, space, rule, engine, func(state, defined symmetry.State) bool {
			return oracle.Precede(rule, space.Part(state, defined), nil)
		})
		mixed += min(gardens, others, 1)
	}
	if mixed < 30 {
		t.Errorf("only %d jobs had both Gardens and other states", mixed)
	}
}

// richRules have Gardens in large boxes that a solver soon refutes.
var richRules = []life.Rule{
	must(life.ParseRule("B3/S012345678")), must(life.ParseRule("B2/S0")), must(life.ParseRule("B5678/S45678")),
	must(life.ParseRule("B3-jq4a/S012-a3-nr45678")), must(life.ParseRule("B2-k3j/S01c")),
	must(life.ParseRule("B4nr5-a678/S4-qw5678")),
}

// Large boxes take the paths for half and quarter turns, at heights 4 to 7.
func TestLargeJobsMatchTheSolver(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for side := 8; side <= 14; side++ {
		for _, g := range []symmetry.Group{symmetry.QuarterTurn, symmetry.BothDiagonals} {
			for mixed := false; !mixed; {
				space, rule := oracle.RandomSpace(r, side, side, g, 5), richRules[r.IntN(len(richRules))]
				checker, bits := preimage.NewChecker(rule, judge.Grid(space), preimage.FastEncoding), make([]bool, space.Bits())
				gardens, others := checkRandomPlan(t, r, space, rule, "sieve", func(state, defined symmetry.State) bool {
					if defined != symmetry.LowBits(len(bits)) {
						return hasPredecessor(t, rule, space.Part(state, defined))
					}
					for i := range bits {
						bits[i] = state.Bit(i)
					}
					return checker.Check(t.Context(), bits) == preimage.HasPredecessor
				})
				mixed = gardens > 0 && others > 0
			}
		}
	}
}

func hasPredecessor(t *testing.T, rule life.Rule, target *life.Pattern) bool {
	return must(preimage.Check(t.Context(), rule, target, preimage.Options{})).Verdict == preimage.HasPredecessor
}

// A tile that is cut short must leave no trace on the next try.
func TestExtendStopsAndResumes(t *testing.T) {
	p := layOut(must(symmetry.Box(9, 9)), symmetry.QuarterTurn, richRules[0], "sieve")
	p = restore(p.Space, p.Rule, p.Engine, false, 11)
	want, got, s := plan.NewResult(700), plan.NewResult(700), newScanner(p, seam.Kernels()[0])
	if err := newScanner(p, seam.Kernels()[0]).Extend(t.Context(), want); err != nil {
		t.Fatal(err)
	}
	err := s.Extend(stopAfter{t.Context(), s, 10}, got)
	if !errors.Is(err, context.Canceled) || got.Range.End != 700 || got.Weight.Sign() != 0 {
		t.Fatalf("a stopped scan gave %v and %+v", err, got)
	}
	if err := s.Extend(t.Context(), got); err != nil || len(got.Gardens) != len(want.Gardens) || len(want.Gardens) == 0 {
		t.Errorf("the second try gave %v and %d Gardens, want %d", err, len(got.Gardens), len(want.Gardens))
	}
}

// stopAfter is a context that is done once a scanner has taken some steps.
type stopAfter struct {
	context.Context
	scanner *Scanner
	steps   uint64
}

func (c stopAfter) Err() error {
	if c.scanner.Steps() >= c.steps {
		return context.Canceled
	}
	return nil
}

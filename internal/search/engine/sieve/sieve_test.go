package sieve

import (
	"math"
	"math/rand/v2"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

var thorough = oracle.All()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// layOut lays a job out as the sieve would, but for the size of its tiles.
func layOut(template symmetry.Template, g symmetry.Group, rule life.Rule, tileBits int) *plan.Plan {
	p := must(Engine{}.Layout(plan.Job{Template: template, Group: g, Rule: rule}))
	return must(plan.New(p.Space, rule, name, p.Cut, tileBits))
}

// tileGardens returns the Gardens of the tile that holds a state.
func tileGardens(t *testing.T, s *sieve, state symmetry.State) map[symmetry.State]plan.Garden {
	t.Helper()
	gardens := map[symmetry.State]plan.Garden{}
	for _, g := range must(s.scan(t.Context(), s.plan.TileOf(state), nil)).Gardens {
		gardens[g.State] = g
	}
	return gardens
}

func hasPredecessor(t *testing.T, rule life.Rule, target *life.Pattern) bool {
	return must(preimage.Check(t.Context(), rule, target, preimage.Options{})).Verdict == preimage.HasPredecessor
}

// Tiles that are small enough for brute force would never be sifted in blocks
// by choice, so each way of sifting is forced on them.
func TestEveryWayOfSiftingMatchesBruteForce(t *testing.T) {
	r, kernels, mixed := rand.New(rand.NewPCG(5, 5)), seam.Kernels(), 0
	for i := range 300 {
		width, height, g := 1+r.IntN(4), 1+r.IntN(14), symmetry.Groups()[r.IntN(9)]
		if g.Fits(width, height) != nil {
			width = 3 + r.IntN(3)
			height = width
		}
		space, rule := oracle.RandomSpace(r, width, height, g, r.IntN(9)), oracle.RandomRule(r)
		p := must(plan.New(space, rule, name, plan.NewCut(space.Template(), r.IntN(2) == 0), space.Bits()))
		s := newSieve(p, kernels[r.IntN(len(kernels))], new(meter.Meter))
		s.sifter.sliceAbove = []int{0, 20, math.MaxInt}[i%3]
		gardens, others := tileGardens(t, s, symmetry.State{}), 0
		for low := range uint64(1) << p.Bits() {
			state := symmetry.State{Lo: low}
			if largest, _ := p.Class(plan.Garden{State: state}); largest.State != state {
				continue
			}
			if _, garden := gardens[state]; garden == oracle.Precede(rule, p.Pattern(state), nil) {
				t.Fatalf("%+v: the sieve is wrong about %q", p.Record(), p.Pattern(state).Rows())
			} else if !garden {
				others++
			}
		}
		mixed += min(len(gardens), others, 1)
	}
	if mixed < 20 {
		t.Errorf("only %d jobs had both Gardens and other states", mixed)
	}
}

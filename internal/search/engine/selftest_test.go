package engine

import (
	"fmt"
	"testing"

	"eden/internal/search/engine/judge"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

// bySolver works out a challenge's answer one state at a time.
func bySolver(t *testing.T, p *Challenge) (a plan.Answer) {
	checker := preimage.NewChecker(p.Plan.Rule, judge.Grid(p.Plan.Space), preimage.FastEncoding)
	bits := make([]bool, p.Plan.Bits())
	for low := range uint64(1) << p.Plan.TileBits {
		state := p.Plan.First(p.Tile).Or(symmetry.State{Lo: low})
		largest, images := p.Plan.Class(plan.Garden{State: state})
		if p.Plan.Product {
			images = p.Plan.TileImages(p.Tile)
		} else if largest.State != state {
			continue
		}
		a.Weight += uint64(images)
		for i := range bits {
			bits[i] = state.Bit(i)
		}
		if checker.Check(t.Context(), bits) == preimage.Garden {
			a.Gardens, a.Sum = a.Gardens+1, a.Sum+state.Lo
		}
	}
	return a
}

func TestSelfTestsKnowTheirAnswers(t *testing.T) {
	seen := map[plan.SelfTest]bool{}
	for _, e := range table {
		for side := 4; side <= 14; side++ {
			job, err := e.Layout(plan.Job{Template: must(symmetry.Box(side, side)), Group: symmetry.Full, Rule: life.Conway})
			if err != nil {
				job = layOut(must(symmetry.Box(4, 4)), symmetry.None, life.Conway, e.Name())
			}
			if test := e.SelfTest(job); !seen[test] {
				seen[test] = true
				t.Run(fmt.Sprint(e.Name(), side), func(t *testing.T) { checkChallenge(t, must(ChallengeFor(job))) })
			}
		}
	}
}

func checkChallenge(t *testing.T, p *Challenge) {
	if want := bySolver(t, p); p.Answer != want || want.Gardens == 0 {
		t.Errorf("the answer is %v, but the solver says %v, which must have Gardens", p.Answer, want)
	}
	for _, kernel := range seam.Kernels() {
		if got, err := Answer(t.Context(), p.Plan, p.Tile, kernel); err != nil || got != p.Answer {
			t.Errorf("kernel %s: got %v, %v; want %v", kernel.String(), got, err, p.Answer)
		}
	}
}

package lookahead

import (
	"math/rand/v2"
	"testing"

	"eden/internal/base/incumbent"
	"eden/internal/oracle"
	"eden/internal/sat"
	"eden/internal/sat/spacetime"
	"eden/life"
)

// With a task for nearly every branch, no part of the search may get lost. The
// problem is the pattern nearest to a random one that stays in its box for a step.
func TestShortTasksAgainstBruteForce(t *testing.T) {
	defer func(work int) { taskWork = work }(taskWork)
	taskWork = 1
	const width, height = 4, 3
	random := rand.New(rand.NewPCG(1, 2))
	for round := range oracle.Trials(30) {
		rule := oracle.MaybeVary(random, life.Rule{Birth: uint16(random.IntN(512)) &^ 3, Survival: uint16(random.IntN(512))})
		plan, err := spacetime.NewPlan(rule, width, height, 1)
		if err != nil {
			t.Fatal(err)
		}
		model, target := plan.Build(), random.Uint32()
		var cells, misses []sat.Lit
		for i := range 2 * width * height {
			cells = append(cells, model.At(i/(width*height), i%width, i/width%height))
			misses = append(misses, cells[i].If(target>>i&1 == 0))
		}
		want := len(cells)
		for set := range 1 << (width * height) {
			first := life.NewPattern(width, height)
			for i := range width * height {
				first.Set(i%width, i/width, life.Cell(set>>i&1))
			}
			grown := rule.Step(first.Pad(1))
			if next := grown.Crop(1, 1, width, height); next.Live() == grown.Live() {
				want = min(want, distance(first, target)+distance(next, target>>(width*height)))
			}
		}
		cases := []Case{{Order: func() []sat.Lit { return cells }}}
		p := &Problem{Model: model, Cases: cases, BoundCases: cases, Sums: [][]sat.Lit{misses}, Limit: len(cells),
			BoundShare: float64(round%3) / 2}
		var heard incumbent.State[sat.Model]
		if !Minimize(t.Context(), p, round%4, func(s incumbent.State[sat.Model]) { heard = s }) || !heard.Found {
			t.Fatalf("round %d was not solved", round)
		}
		got := distance(model.Read(heard.Solution, 0), target) +
			distance(model.Read(heard.Solution, 1), target>>(width*height))
		if got != want || heard.Bound != want {
			t.Errorf("round %d: cost %d and bound %d, want %d", round, got, heard.Bound, want)
		}
	}
}

// distance counts the cells that differ from the low bits of a target.
func distance(p *life.Pattern, target uint32) (n int) {
	for i := range p.Width() * p.Height() {
		if p.At(i%p.Width(), i/p.Width()) != life.Cell(target>>i&1) {
			n++
		}
	}
	return n
}

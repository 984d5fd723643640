package anneal

import (
	"context"
	"image"
	"math/rand/v2"
	"testing"

	"eden/internal/oracle"
	"eden/life"
)

func TestFlipsKeepAWorldTrue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 200 {
		p := Problem{Rule: oracle.RandomRule(r), Edge: life.Torus + life.Edge(i%2),
			Target: life.NewPattern(1+r.IntN(6), 1+r.IntN(6)), Generations: 1 + r.IntN(3)}
		p.Box = image.Rect(0, 0, p.Target.Width(), p.Target.Height())
		w := newWorld(newGrid(p))
		for range 30 {
			w.flip(r.Int32N(w.beyond))
			if r.IntN(3) == 0 {
				w.undo()
			}
		}
		last := w.ancestor()
		for range p.Generations {
			last = p.Rule.StepOn(p.Edge, last)
		}
		if w.score != score(last.Live()) {
			t.Fatalf("%+v: the score is %d, and the last generation\n%s", p, w.score, last)
		}
	}
}

func TestItFindsAnAncestorWithinTheMargin(t *testing.T) {
	glider, _ := life.FromRows(".O.", "..O", "OOO")
	p := Problem{Rule: life.Conway, Target: glider.Pad(2), Box: image.Rect(2, 2, 5, 5), Generations: 2}
	var best *life.Pattern
	New(p, func(ancestor *life.Pattern, _ int) { best = ancestor }).Run(context.Background(),
		rand.New(rand.NewPCG(1, 1)), func() bool { return false })
	if last := life.Conway.Step(life.Conway.Step(best.Pad(2))); !last.Equal(glider.Pad(4)) {
		t.Errorf("it evolves into\n%s", last)
	}
}

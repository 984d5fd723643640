package preimage

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/oracle"
	"eden/life"
)

// hasAncestor tries every pattern of a board. On the plane it tries every parent of the
// target, and asks the one-step oracle about each, so it goes back two generations at most.
func hasAncestor(p Past) bool {
	switch {
	case p.Edge != life.NoEdge:
		return wholePast(p) != nil
	case p.Generations == 1:
		return hasPredecessor(p.Rule, p.Target)
	}
	return slices.ContainsFunc(wholePast(parentsOf(p.Rule, p.Target)), func(parent *life.Pattern) bool {
		return hasPredecessor(p.Rule, parent)
	})
}

// childOfGarden returns an empty past whose target has a parent. Most rules that give life
// to only two counts of neighbours have small ones.
func childOfGarden(t *testing.T, rng *rand.Rand, p Past, width, height int) Past {
	for range 1000 {
		p.Rule = oracle.MaybeVary(rng, life.Rule{Birth: 1 << rng.IntN(9), Survival: 1 << rng.IntN(18) & 511})
		p.Target = randomTarget(rng, width, height)
		if must(Past{p.Rule, p.Target, p.Edge, 1}.Check(t.Context(), Options{})).Verdict == Garden {
			continue
		}
		// An ancestor needs no oracle, since it has been stepped forward.
		if must(p.Check(t.Context(), Options{})).Verdict == Garden {
			return p
		}
	}
	t.Fatal("every target with a parent has older ancestors")
	return p
}

// requireMinimalPast shrinks an empty past, and holds the orphan to an oracle.
func requireMinimalPast(t *testing.T, p Past, options Options, hasAncestor func(Past) bool) {
	t.Helper()
	orphan, err := p.Shrink(t.Context(), ShrinkOptions{Options: options})
	if err != nil || !orphan.Minimal || hasAncestor(p) || hasAncestor(p.of(orphan.Pattern)) {
		t.Fatalf("%+v: got %+v and %v", p, orphan, err)
	}
	if used := must(p.check(t.Context(), options)).orphan; hasAncestor(p.of(used)) {
		t.Fatalf("%+v: the proof used more than\n%v", p, used)
	}
	for _, c := range definedCells(orphan.Pattern) {
		less := orphan.Pattern.Clone()
		less.Set(c.x, c.y, life.Free)
		if !hasAncestor(p.of(less)) {
			t.Fatalf("%+v: cell %v is not needed in\n%v", p, c, orphan.Pattern)
		}
	}
}

func TestSeveralGenerationsAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	for trial := range oracle.Trials(30) {
		var p Past
		if edge := life.Edge(trial % 3); edge == life.NoEdge {
			p = childOfGarden(t, rng, Past{Generations: 2}, 1, 2)
		} else {
			p = childOfGarden(t, rng, Past{Edge: edge, Generations: 2 + rng.IntN(3)}, 2+rng.IntN(2), 3)
		}
		requireMinimalPast(t, p, Options{Workers: 1 + trial%2}, hasAncestor)
		want := 1
		for hasAncestor(Past{p.Rule, p.Target, p.Edge, want + 1}) {
			want++
		}
		p.Generations += trial % 2 * 9
		got := must(p.Depth(t.Context(), PastOptions{}))
		if got.Has != want || got.Lacks != want+1 || hasAncestor(Past{p.Rule, got.Orphan, p.Edge, got.Lacks}) {
			t.Fatalf("%+v goes back %d generations, but got %+v", p, want, got)
		}
		p.Generations = want
		if _, err := p.Shrink(t.Context(), ShrinkOptions{}); !errors.Is(err, ErrNotGarden) {
			t.Fatalf("%+v has an ancestor, but got %v", p, err)
		}
	}
}

// These targets are past brute force, so the light cone is held to a Reversal on a board
// that is too wide for its edge to matter. Some are sparse enough for Check to ask about a part.
func TestLightConeAgreesWithAWideBoard(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 13))
	onBoard := func(p Past) bool {
		board := life.NewPattern(p.size())
		for _, c := range definedCells(board) {
			board.Set(c.x, c.y, life.Free)
		}
		for _, c := range definedCells(p.Target) {
			board.Set(c.x+p.Generations, c.y+p.Generations, p.Target.At(c.x, c.y))
		}
		r := Reversal{Rule: p.Rule, Target: board, Generations: p.Generations, Edge: life.DeadEdge}
		return !must(r.Solve(t.Context(), ReverseOptions{})).None
	}
	for trial := range oracle.Trials(12) {
		p := childOfGarden(t, rng, Past{Generations: 2 + trial%4/3}, 3, 2)
		if trial%3 == 0 {
			p.Target = p.Target.Crop(0, -20, 3, 50)
		}
		requireMinimalPast(t, p, Options{}, onBoard)
	}
}

// These boards go back far enough for Depth to take long strides.
func TestDepthBisectsALongPast(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow, and runs on one thread")
	}
	rng, deep := rand.New(rand.NewPCG(14, 14)), 0
	for deep < oracle.Trials(4) {
		p := Past{Rule: oracle.RandomRule(rng), Target: fromBits(rng.Int(), 4, 3), Edge: life.DeadEdge, Generations: 1}
		for range 5 {
			p.Target = stepPlainly(p.Rule, p.Edge, p.Target)
		}
		got := must(Past{p.Rule, p.Target, p.Edge, 12}.Depth(t.Context(), PastOptions{}))
		if got.Lacks == 0 {
			continue
		}
		deep++
		has, lacks := Past{p.Rule, p.Target, p.Edge, got.Has}, Past{p.Rule, p.Target, p.Edge, got.Has + 1}
		if got.Has < 5 || got.Lacks != got.Has+1 || !hasAncestor(has) || hasAncestor(lacks) {
			t.Fatalf("%+v: got %+v", p, got)
		}
	}
}

func TestDepthInWords(t *testing.T) {
	for depth, want := range map[Depth]string{
		{Lacks: 1}:         "has no parent",
		{Has: 1, Lacks: 2}: "has a parent, but no grandparent",
		{Has: 3}:           "has a great-grandparent",
		{Has: 5, Lacks: 6}: "has an ancestor 5 generations back, but no ancestor 6 generations back",
	} {
		if got := depth.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

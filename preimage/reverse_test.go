package preimage

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/oracle"
	"eden/internal/sat"
	"eden/internal/sat/spacetime"
	"eden/life"
)

// smallestAncestor tries every pattern of the box. It is -1 if there is none.
func smallestAncestor(r Reversal) int {
	goal, least := r.Target.Pad(r.Margin), -1
	width, height := goal.Width(), goal.Height()
	for bits := range 1 << (width * height) {
		p := life.NewPattern(width, height)
		for i := range width * height {
			p.Set(i%width, i/width, life.Cell(bits>>i&1))
		}
		population := p.Live()
		fits := least < 0 || population < least
		for step := 0; fits && step < r.Generations; step++ {
			wide := r.Rule.Step(p.Pad(1))
			p = wide.Crop(1, 1, width, height)
			fits = p.Live() == wide.Live()
		}
		for _, c := range definedCells(goal) {
			fits = fits && p.At(c.x, c.y) == goal.At(c.x, c.y)
		}
		if fits {
			least = population
		}
	}
	return least
}

func TestReversalAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	found := 0
	for trial := range oracle.Trials(160) {
		r := Reversal{Rule: life.Conway, Generations: 1 + rng.IntN(3), Margin: trial % 2}
		if trial%5 != 0 {
			r.Rule = life.Rule{Birth: uint16(rng.Uint32()) & 0x1f8, Survival: uint16(rng.Uint32()) & 0x1ff}
		}
		r.Target = randomTarget(rng, 3-2*r.Margin+rng.IntN(2), 3-2*r.Margin)
		if trial%3 == 0 { // Mirror it, so that symmetries are broken.
			for y := range r.Target.Height() {
				r.Target.Set(r.Target.Width()-1, y, r.Target.At(0, y))
			}
		}
		got, err := r.Solve(t.Context(), ReverseOptions{Minimize: true, Options: Options{Workers: 1 + trial%2}})
		want := smallestAncestor(r)
		if err != nil || got.None != (want < 0) ||
			want >= 0 && (!got.Optimal || got.History[0].Live() != want || got.Bound != want) {
			t.Fatalf("%+v\ngot %+v, %v, want %d", r, got, err, want)
		}
		if got, err = r.Solve(t.Context(), ReverseOptions{}); err != nil || got.None != (want < 0) ||
			(got.History == nil) != got.None {
			t.Fatalf("%+v\nnot minimising: got %+v, %v, want %d", r, got, err, want)
		}
		if want > 0 {
			found++
		}
	}
	if found < oracle.Trials(25) {
		t.Errorf("only %d ancestors were found", found)
	}
}

// A guess that reaches the oldest generation is an ancestor as it stands.
func TestWholeGuessesAreAncestors(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow, and runs on one thread")
	}
	rng, whole := rand.New(rand.NewPCG(10, 10)), 0
	for trial := range 20 {
		r := Reversal{Rule: life.Conway, Target: randomTarget(rng, 5, 3), Generations: 2, Margin: 2}
		if trial%2 == 0 {
			r.Edge, r.Margin = life.DeadEdge, 0
		}
		model, err := r.model((*spacetime.Plan).Build)
		if err != nil {
			t.Fatal(err)
		}
		layers := r.guesser(model)(t.Context(), trial).Layers
		if len(layers) == r.Generations {
			whole++
			if sat.NewSolver(model.Formula).Solve(t.Context(), slices.Concat(layers...)...) != sat.Satisfiable {
				t.Errorf("%+v: the guess %v is no history", r, layers)
			}
		}
	}
	if whole < 10 {
		t.Errorf("only %d guesses were whole", whole)
	}
}

func TestWidenStopsAtTheFirstMarginOrTheLimit(t *testing.T) {
	blinker, _ := life.FromRows("OOO")
	var refuted []int
	options := ReverseOptions{OnNone: func(margin int) { refuted = append(refuted, margin) }}
	got, err := Reversal{Rule: life.Conway, Target: blinker, Generations: 1, Margin: 3}.Widen(t.Context(), options)
	if err != nil || got.History == nil || got.Margin != 1 || len(refuted) != 1 {
		t.Errorf("got %+v, %v, after refuting %v", got, err, refuted)
	}
	lifeless := Reversal{Rule: life.Rule{}, Target: blinker, Generations: 1, Margin: 3}
	if got, err = lifeless.Widen(t.Context(), options); err != nil || !got.None || got.Margin != 3 {
		t.Errorf("in a rule where all die: got %+v, %v", got, err)
	}
}

func TestNoTimeGivesNoVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	cell, _ := life.FromRows("O")
	if got, err := Check(ctx, life.Rule{}, cell, Options{}); err != nil || got.Verdict != Unknown {
		t.Errorf("Check: %+v, %v", got, err)
	}
	if got, err := Shrink(ctx, life.Rule{}, cell, Options{}); err != nil || got.Pattern != nil || got.Minimal {
		t.Errorf("Shrink: %+v, %v", got, err)
	}
	for _, solve := range []func(Reversal, context.Context, ReverseOptions) (Ancestry, error){
		Reversal.Solve, Reversal.Widen,
	} {
		got, err := solve(Reversal{Rule: life.Rule{}, Target: cell, Generations: 1, Margin: 1}, ctx, ReverseOptions{})
		if err != nil || got.None || got.History != nil {
			t.Errorf("Reversal: %+v, %v", got, err)
		}
	}
}

func TestHugeReversalIsRefused(t *testing.T) {
	huge := Reversal{Rule: life.Conway, Target: life.NewPattern(300, 300), Generations: 3}
	if err := huge.Validate(); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

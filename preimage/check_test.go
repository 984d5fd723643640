package preimage

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/oracle"
	"eden/internal/sat"
	"eden/life"
)

func TestCheckAndShrinkAgreeWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	gardens := 0
	for trial := range oracle.Trials(500) {
		rule, target := sparseRule(rng), randomTarget(rng, 1+rng.IntN(3), 1+rng.IntN(7))
		options := Options{Workers: 1 + trial%3}
		result, err := Check(t.Context(), rule, target, options)
		want := hasPredecessor(rule, target)
		if err != nil || result.Verdict == Unknown || want != (result.Verdict == HasPredecessor) {
			t.Fatalf("%v\n%v\ngot %v, %v", rule, target, result.Verdict, err)
		}
		requireDepthOfOne(t, parentsOf(rule, target), result.Verdict)
		orphan, err := Shrink(t.Context(), rule, target, options)
		if want {
			if !errors.Is(err, ErrNotGarden) || !rule.Precedes(result.Predecessor, target) {
				t.Fatalf("%v\n%v\nwrong predecessor, or shrunk: %v", rule, target, err)
			}
			continue
		}
		gardens++
		if err != nil {
			t.Fatal(err)
		}
		requireMinimal(t, rule, orphan)
		for _, c := range definedCells(orphan.Pattern) {
			if orphan.Pattern.At(c.x, c.y) != target.At(c.x, c.y) {
				t.Fatalf("%v\nis not part of\n%v", orphan.Pattern, target)
			}
		}
	}
	if gardens < oracle.Trials(25) {
		t.Errorf("only %d Gardens were tried", gardens)
	}
}

// requireDepthOfOne holds to the oracle the orphans of both the sweep and the solver.
func requireDepthOfOne(t *testing.T, p Past, want Verdict) {
	t.Helper()
	depth, solved := must(p.Depth(t.Context(), PastOptions{})), must(p.check(t.Context(), Options{}))
	if depth.Verdict(1) != want || want == Garden && p.sweptOrphan(t.Context(), Options{}) == nil {
		t.Fatalf("%+v: got %+v, or the sweep missed a Garden", p, depth)
	}
	for _, orphan := range []*life.Pattern{depth.Orphan, solved.orphan} {
		if want == Garden && (mismatches(p.Target, orphan) > 0 || hasPredecessor(p.Rule, orphan)) {
			t.Fatalf("%+v does not hold the orphan\n%v", p, orphan)
		}
	}
}

func requireMinimal(t *testing.T, rule life.Rule, orphan Orphan) {
	t.Helper()
	if !orphan.Minimal || hasPredecessor(rule, orphan.Pattern) {
		t.Fatalf("%v: not a minimal orphan:\n%v", rule, orphan.Pattern)
	}
	for _, c := range definedCells(orphan.Pattern) {
		less := orphan.Pattern.Clone()
		less.Set(c.x, c.y, life.Free)
		if !hasPredecessor(rule, less) {
			t.Fatalf("%v: cell %v is not needed in\n%v", rule, c, orphan.Pattern)
		}
	}
}

func TestCheckerAgreesWithOracle(t *testing.T) {
	const stateBits, width, height = 5, 3, 4
	rng := rand.New(rand.NewPCG(4, 4))
	for trial := range oracle.Trials(30) {
		rule, grid := sparseRule(rng), make(Grid, height)
		if trial < 4 {
			rule = life.Conway
		}
		for i := range width * height {
			grid[i/width] = append(grid[i/width], rng.IntN(stateBits+3)-3)
		}
		checker := NewChecker(rule, grid, []Encoding{FastEncoding, PaperEncoding}[trial%2])
		for n := range 1 << stateBits {
			state := make([]bool, stateBits)
			for i := range state {
				state[i] = n>>i&1 != 0
			}
			draw := func(shown []int) *life.Pattern {
				p := life.NewPattern(width, height)
				for i, bit := range slices.Concat(grid...) {
					if bit == FreeCell || bit >= 0 && !slices.Contains(shown, bit) {
						p.Set(i%width, i/width, life.Free)
					} else if bit == FixedLive || bit >= 0 && state[bit] {
						p.Set(i%width, i/width, life.Alive)
					}
				}
				return p
			}
			if n == 20 {
				checker.age = 2 * solverLife
			}
			target := draw([]int{0, 1, 2, 3, 4})
			verdict := checker.Check(t.Context(), state)
			if verdict == Unknown || verdict == Garden && hasPredecessor(rule, draw(checker.Core())) ||
				verdict == HasPredecessor && !rule.Precedes(checker.Predecessor(), target) {
				t.Fatalf("%v\n%v\nwrong %v", rule, target, verdict)
			}
		}
	}
}

// A small pattern in a long empty box takes the path for sparse patterns.
func TestSparsePatternsAgreeWithOracle(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	for range oracle.Trials(80) {
		rule := sparseRule(rng)
		target := randomTarget(rng, 3, 1+rng.IntN(4)).Crop(0, -rng.IntN(20), 3, 40)
		result, err := Check(t.Context(), rule, target, Options{})
		if err != nil || result.Verdict == Unknown || hasPredecessor(rule, target) != (result.Verdict == HasPredecessor) {
			t.Fatalf("%v\n%v\ngot %v, %v", rule, target, result.Verdict, err)
		}
		requireDepthOfOne(t, parentsOf(rule, target), result.Verdict)
	}
}

// In B1/S no finite pattern evolves into a lone cell, since each of its corners
// gives a birth. So the part near the live cell settles nothing.
func TestPredecessorFarFromTheLiveCells(t *testing.T) {
	rule := life.Rule{Birth: 1 << 1}
	cell, _ := life.FromRows("O")
	target := cell.Pad(12)
	if result, err := Check(t.Context(), rule, target, Options{}); err != nil || result.Verdict != HasPredecessor ||
		!rule.Precedes(result.Predecessor, target) {
		t.Errorf("got %v, %v", result.Verdict, err)
	}
}

func TestImproveFindsBetterMinimalOrphans(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	improved := 0
	for trial := 0; improved < oracle.Trials(6); trial++ {
		if trial == 2000 {
			t.Fatalf("only %d orphans were improved", improved)
		}
		rule, garden := sparseRule(rng), randomTarget(rng, 3, 7)
		start, err := Shrink(t.Context(), rule, garden, Options{})
		if err != nil || start.Pattern.Defined() < 6 {
			continue
		}
		ctx, cancel := context.WithCancel(t.Context())
		goal := Goal(improved % 2)
		options := ImproveOptions{Options: Options{Workers: 2}, Goal: goal, OnBetter: func(Orphan) { cancel() }}
		options.Progress = func(_ Orphan, rounds int) {
			if rounds == 6 {
				cancel()
			}
		}
		best, err := Improve(ctx, rule, garden, start, options)
		cancel()
		if err != nil || goal.compare(best.Pattern, start.Pattern) > 0 {
			t.Fatalf("%v: %v made worse:\n%v", rule, err, best.Pattern)
		}
		requireMinimal(t, rule, best)
		if goal.compare(best.Pattern, start.Pattern) < 0 {
			improved++
		}
	}
}

// Two threads may each refute the pattern without a cell that the other keeps.
func TestStaleRefutationFreesNothing(t *testing.T) {
	s := &shrinker{Past: Past{Target: life.NewPattern(3, 1)}}
	for x := range 3 {
		s.cells = append(s.cells, guardedCell{point: point{x, 0}, guard: sat.Lit(x + 2)})
	}
	s.keepOnly([]sat.Lit{2, 3})
	s.keepOnly([]sat.Lit{3, 4})
	if got := s.Target.String(); got != "..?" {
		t.Errorf("got %s", got)
	}
}

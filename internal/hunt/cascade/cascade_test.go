package cascade

import (
	"context"
	"encoding/json"
	"errors"
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"eden/hunt/spec"
	"eden/internal/sat"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

func parse(t *testing.T, text string) life.Rule {
	t.Helper()
	rule, err := life.ParseRule(text)
	if err != nil {
		t.Fatal(err)
	}
	return rule
}

// successors steps forward every pattern that keeps a group. It returns nil if they are too many.
func successors(rule life.Rule, group symmetry.Group, side, generations int) map[string]*life.Pattern {
	whole := side + 2*generations
	var orbits [][]image.Point
	for i := range whole * whole {
		if cell := image.Pt(i%whole, i/whole); !slices.Contains(slices.Concat(orbits...), cell) {
			orbits = append(orbits, orbitOf(cell, whole, group))
		}
	}
	if len(orbits) > 16 {
		return nil
	}
	all := map[string]*life.Pattern{}
	for bits := range 1 << len(orbits) {
		p := life.NewPattern(whole, whole)
		for i, orbit := range orbits {
			for _, cell := range orbit {
				p.Set(cell.X, cell.Y, life.Cell(bits>>i&1))
			}
		}
		for range generations {
			p = rule.Step(p).Pad(-1)
		}
		all[p.String()] = p
	}
	return all
}

func matches(whole, part *life.Pattern) bool {
	for i := range part.Width() * part.Height() {
		x, y := i%part.Width(), i/part.Width()
		if part.At(x, y) != life.Free && part.At(x, y) != whole.At(x, y) {
			return false
		}
	}
	return true
}

func TestEachStageAgreesWithBruteForce(t *testing.T) {
	refuted := map[symmetry.Group]int{}
	for _, c := range []struct {
		rule              string
		side, generations int
	}{{"B8/S", 2, 1}, {"B3/S23", 3, 1}, {"B2-a/S12", 4, 1}, {"B3/S", 3, 2}} {
		rule, b := parse(t, c.rule), newBox(c.side)
		for _, group := range groups {
			all := successors(rule, group, c.side, c.generations)
			s := newStage(newRelation(rule), b, group, c.generations)
			for n := 0; all != nil && n < int(math.Pow(3, float64(len(b.orbits)))); n++ {
				f := make(figure, len(b.orbits))
				for i, digits := 0, n; i < len(f); i, digits = i+1, digits/3 {
					f[i] = life.Cell(digits % 3)
				}
				want, p := sat.Unsatisfiable, b.pattern(f)
				for _, whole := range all {
					if matches(whole, p) {
						want = sat.Satisfiable
					}
				}
				if got, _ := s.ask(t.Context(), f, math.MaxInt32); got != want {
					t.Fatalf("%+v, group %v, %q: %v, want %v", c, group, p.Rows(), got, want)
				}
				if want == sat.Unsatisfiable {
					refuted[group]++
				}
			}
		}
	}
	if len(refuted) != Stages {
		t.Errorf("some groups refuted nothing: %v", refuted)
	}
}

func verdictOn(t *testing.T, rule life.Rule, p *life.Pattern, generations int) preimage.Verdict {
	t.Helper()
	result, err := preimage.Past{Rule: rule, Target: p, Generations: generations}.Check(t.Context(), preimage.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result.Verdict
}

// The cells of a free orbit need not be equal, which only boxes too large for brute force show.
func TestTheLastStageAgreesWithAFreshSolver(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 2)), map[sat.Verdict]int{}
	for i, text := range []string{"B5678/S45678", "B4/S", "B8/S78"} {
		rule, b, generations := parse(t, text), newBox(5+i%2), 1+i%2
		s := newStage(newRelation(rule), b, symmetry.None, generations)
		for range 40 {
			f := make(figure, len(b.orbits))
			for i := range f {
				f[i] = life.Cell(random.IntN(3))
			}
			got, _ := s.ask(t.Context(), f, math.MaxInt32)
			if got == sat.Unsatisfiable {
				f = s.core(f)
			}
			if want := verdictOn(t, rule, b.pattern(f), generations); preimage.Verdict(got) != want {
				t.Fatalf("%s, %q: %v, want %v", text, b.pattern(f).Rows(), got, want)
			}
			seen[got]++
		}
	}
	if seen[sat.Satisfiable] < 10 || seen[sat.Unsatisfiable] < 10 {
		t.Errorf("the verdicts are too one-sided to test much: %v", seen)
	}
}

func huntUntilFound(t *testing.T, job Job) *Hunt {
	t.Helper()
	h, err := New(job)
	if err != nil {
		t.Fatal(err)
	}
	for hunter := h.Hunter(1, 0); h.Status().Best == nil; {
		if _, err := hunter.Step(t.Context()); err != nil || h.Status().Work > 1<<26 {
			t.Fatalf("%+v: no find (%v)", job, err)
		}
	}
	return h
}

func checkMinimal(t *testing.T, job Job, p *life.Pattern) {
	t.Helper()
	if verdictOn(t, job.Rule, p, job.Generations) != preimage.Garden {
		t.Errorf("%+v: %q has an ancestor", job, p.Rows())
	}
	for i := range p.Width() * p.Height() {
		less := p.Clone()
		less.Set(i%less.Width(), i/less.Width(), life.Free)
		if !less.Equal(p) && verdictOn(t, job.Rule, less, job.Generations) != preimage.HasPredecessor {
			t.Errorf("%+v: %q can do without cell %d", job, p.Rows(), i)
		}
	}
}

func TestLaterFindsAreSmallerAndMinimal(t *testing.T) {
	job := Job{parse(t, "B2/S0"), 1, 8, spec.Defined}
	h := huntUntilFound(t, job)
	first, hunter := h.Status(), h.Hunter(2, 0)
	for range 30 {
		if _, err := hunter.Step(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	s := h.Status()
	if s.Cost >= first.Cost || !s.Minimal {
		t.Fatalf("from %+v to %+v", first, s)
	}
	checkMinimal(t, job, s.Best)
}

func TestFindsGoBackJustSoFar(t *testing.T) {
	for _, job := range []Job{
		{parse(t, "B2/S0"), 1, 7, spec.Live},
		{parse(t, "B4/S"), 2, 6, spec.Defined},
		{parse(t, "B/S8"), 3, 7, spec.Width},
		{parse(t, "B/S8"), 4, 9, spec.Defined},
	} {
		s := huntUntilFound(t, job).Status()
		if sideOf(s.Best) > job.Size || verdictOn(t, job.Rule, s.Best, job.Generations) != preimage.Garden {
			t.Errorf("%+v: %q is no find", job, s.Best.Rows())
		}
		if job.Generations > 1 && verdictOn(t, job.Rule, s.Best, job.Generations-1) != preimage.HasPredecessor {
			t.Errorf("%+v: %q does not go back far enough", job, s.Best.Rows())
		}
		orphan, err := Shrink(t.Context(), job.Rule, job.Generations, s.Best, 0)
		if err != nil || !orphan.Minimal || !matches(s.Best, orphan.Pattern) {
			t.Fatalf("%+v: %q shrank to %+v (%v)", job, s.Best.Rows(), orphan, err)
		}
		checkMinimal(t, job, orphan.Pattern)
		if again := huntUntilFound(t, job).Status(); !again.Best.Equal(s.Best) || again.Work != s.Work {
			t.Errorf("%+v: the same seed gave %q and then %q", job, s.Best.Rows(), again.Best.Rows())
		}
	}
}

// noGrandparent takes about half a second to refute.
var noGrandparent, _ = life.FromRows(
	"O.O?.?.?.?O.O", ".O..O.O.O..O.", "O..O.OOO.O..O", "?.O..OOO..O.?", ".O..OOOOO..O.", "?.OOO.O.OOO.?",
	".OOOOO.OOOOO.",
	"?.OOO.O.OOO.?", ".O..OOOOO..O.", "?.O..OOO..O.?", "O..O.OOO.O..O", ".O..O.O.O..O.", "O.O?.?.?.?O.O")

func TestRunningOutOfTimeIsNoVerdict(t *testing.T) {
	h, _ := New(Job{life.Conway, 2, 13, spec.Defined})
	c := h.Hunter(1, 0).start(13, math.MaxInt)
	c.mostWork = 1 << 21 // enough for every stage but the last
	if got := c.test(t.Context(), c.box.figure(noGrandparent), nil); got.passed != Stages-1 || got.witness != nil {
		t.Errorf("with too little work it passed %d stages", got.passed)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if orphan, err := Shrink(ctx, life.Conway, 2, noGrandparent, 0); orphan.Pattern != nil || err != nil {
		t.Errorf("with no time Shrink gave %v, %v", orphan, err)
	}
	if _, err := h.Hunter(1, 0).Step(ctx); err == nil || h.Status().Best != nil {
		t.Errorf("with no time a step gave %+v, %v", h.Status(), err)
	}
	if _, err := Shrink(t.Context(), life.Conway, 1, noGrandparent, 0); !errors.Is(err, preimage.ErrNotGarden) {
		t.Errorf("a pattern with a parent gave %v", err)
	}
}

func TestAStateIsRestoredOrRefused(t *testing.T) {
	job := Job{parse(t, "B2/S0"), 1, 7, spec.Defined}
	old := huntUntilFound(t, job)
	data, _ := json.Marshal(old.State())
	read := func() (s State) {
		if err := json.Unmarshal(data, &s); err != nil {
			t.Fatal(err)
		}
		return s
	}
	h, _ := New(job)
	for _, spoil := range []func(*State){
		func(s *State) { s.Work = -1 },
		func(s *State) { s.Lead = lead{nil, 3} },
		func(s *State) { s.Finds[0].Orphan = nil },
		func(s *State) { s.Finds[0].Figure = life.NewPattern(8, 8) },
	} {
		s := read()
		spoil(&s)
		if h.Merge(s) == nil || h.Status().Work != 0 {
			t.Errorf("it took %+v", s)
		}
	}
	if err := errors.Join(h.Merge(read()), h.Merge(read())); err != nil {
		t.Fatal(err)
	}
	got, want := h.Status(), old.Status()
	if !got.Best.Equal(want.Best) || got.Work != want.Work || got.Minimal || len(h.finds) != len(old.finds) {
		t.Errorf("restored %+v, want %+v but not minimal", got, want)
	}
	h.Drop(got.Best)
	if h.Status().Best.Equal(got.Best) {
		t.Error("a dropped find stays")
	}
}

package find

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/life"
	"eden/symmetry"
)

func box(width, height int) symmetry.Template {
	template, err := symmetry.Box(width, height)
	if err != nil {
		panic(err)
	}
	return template
}

func model(t *testing.T, p Problem) *Model {
	t.Helper()
	m, err := NewModel(p)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// expect solves a problem whose best value is want, or 0 if it has no answer.
// No bound on the way may rule that value out.
func expect(t *testing.T, p Problem, options Options, want int) {
	t.Helper()
	name := fmt.Sprintf("%+v, %+v", p, options)
	options.Progress = func(r Result) {
		if want > 0 && r.Bound != want && (r.Bound < want) == p.Maximizes() {
			t.Errorf("%s: bound %d rules out %d", name, r.Bound, want)
		}
	}
	got, err := model(t, p).Solve(t.Context(), options)
	if err != nil || !got.Proved || got.Value != want || (got.Phases != nil) != (want > 0) {
		t.Fatalf("%s: got %+v, %v; want %d", name, got, err, want)
	}
}

// randomRule favours rules in which small patterns stay small.
func randomRule(random *rand.Rand) life.Rule {
	rule := life.Rule{Birth: uint16(random.IntN(512)) &^ 3, Survival: uint16(random.IntN(512))}
	if random.IntN(3) > 0 {
		rule.Birth = rule.Birth&^(1<<2) | 1<<3
	}
	return rule
}

// randomTemplate returns one with the group's symmetry, and few enough open
// cells to try them all.
func randomTemplate(t *testing.T, random *rand.Rand, group symmetry.Group) symmetry.Template {
	sizes := map[int][][2]int{1: {{4, 4}, {4, 3}, {3, 4}, {3, 5}, {6, 2}}, 2: {{5, 5}, {4, 4}, {6, 4}, {4, 6}},
		4: {{5, 5}, {6, 6}, {8, 6}}, 8: {{7, 7}, {8, 8}}}[len(group.Transforms())]
	size := sizes[random.IntN(len(sizes))]
	for group.Fits(size[0], size[1]) != nil {
		size = sizes[random.IntN(len(sizes))]
	}
	marks := bytes.Split([]byte(box(size[0], size[1]).String()), []byte("\n"))
	for range random.IntN(2) * random.IntN(4) {
		x, y, mark := random.IntN(size[0]), random.IntN(size[1]), "O.?"[random.IntN(3)]
		for _, transform := range group.Transforms() {
			i, j := transform.Cell(x, y, size[0], size[1])
			marks[j][i] = mark
		}
	}
	template, err := symmetry.ReadTemplate(bytes.NewReader(bytes.Join(marks, []byte("\n"))))
	if err != nil {
		t.Fatal(err)
	}
	return template
}

func TestAgainstBruteForce(t *testing.T) {
	const maxPeriod = 10
	random, answered := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for round := range 96 {
		group := symmetry.None
		if round%2 == 1 {
			group = symmetry.Groups()[round/2%9]
		}
		template, rule := randomTemplate(t, random, group), randomRule(random)
		if round >= 72 {
			rule = oracle.Vary(random, rule)
		}
		best := tryAll(template, group, rule, maxPeriod)
		for round == 0 && best[question{kind: Oscillator, period: maxPeriod}] == 0 { // Long periods are rare.
			template, group, rule = box(8, 8), symmetry.Full, randomRule(random)
			best = tryAll(template, group, rule, maxPeriod)
		}
		questions := slices.SortedFunc(maps.Keys(best), func(a, b question) int {
			return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b))
		})
		questions = append(questions, question{kind: StillLife},
			question{kind: Oscillator, period: 2 + random.IntN(5), objective: Objective(random.IntN(3))},
			question{kind: Spaceship, period: 1 + random.IntN(4), dx: random.IntN(3) - 1, dy: 1})
		for _, q := range questions {
			p := Problem{Kind: q.kind, Template: template, Symmetry: group, Rule: rule, Period: q.period,
				Objective: q.objective, DX: q.dx, DY: q.dy}
			expect(t, p, Options{Workers: 1 + round%3}, best[q])
			if q.period <= 4 && round%5 == 0 {
				expect(t, p, Options{SAT: true}, best[q])
			}
			if best[q] > 0 {
				answered[q.kind.String()]++
				answered[fmt.Sprint("period ", q.period)]++
			}
		}
	}
	for _, sort := range []string{
		"still life", "oscillator", "spaceship", "period 3", "period 4", "period 6", "period 10",
	} {
		if answered[sort] == 0 {
			t.Errorf("no problem of the sort %q had an answer", sort)
		}
	}
}

// These boxes are cut into several strips.
func TestStillLifesAgainstRows(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 11 {
		rule, width, height := randomRule(random), 6+round%4/3, 7+random.IntN(3)
		if round >= 8 {
			rule = oracle.Vary(random, rule)
		}
		p := Problem{Kind: StillLife, Template: box(width, height), Rule: rule}
		if round%2 == 0 {
			p.Template = box(height, width)
		}
		expect(t, p, Options{Workers: 2}, densestByRows(rule, width, height))
	}
}

func TestPublishedOptima(t *testing.T) {
	options := Options{Workers: 2}
	for i, want := range []int{0, 4, 6, 8, 16, 18, 28, 36, 43, 54, 64, 76, 90, 104, 119, 136, 152, 171, 190, 210} {
		expect(t, Problem{Kind: StillLife, Template: box(i+1, i+1), Rule: life.Conway}, options, want)
	}
	for i, want := range []int{4, 8, 8, 8, 18, 28} {
		expect(t, Problem{
			Kind: Oscillator, Template: box(i+3, i+3), Rule: life.Conway, Period: 2, Objective: MaxChange,
		}, options, want)
	}
	expect(t, Problem{Kind: Oscillator, Template: box(7, 7), Rule: life.Conway, Period: 3}, options, 13)
	for _, ship := range [][3]int{{1, 1, 5}, {-1, 1, 5}, {2, 0, 9}, {0, -2, 9}} {
		expect(t, Problem{
			Kind: Spaceship, Template: box(9, 8), Rule: life.Conway, Period: 4, DX: ship[0], DY: ship[1],
		}, options, ship[2])
	}
}

// A stopped search keeps its best pattern, and claims no proof. In the largest
// box that pattern is made of patches.
func TestStopKeepsTheBestSoFar(t *testing.T) {
	for _, p := range []Problem{
		{Kind: StillLife, Template: box(30, 30), Rule: life.Conway},
		{Kind: StillLife, Template: box(patchedSide, patchedSide+3), Rule: life.Conway, Symmetry: symmetry.HalfTurn},
		{Kind: Oscillator, Template: box(14, 14), Rule: life.Conway, Period: 2, Objective: MaxPopulation},
		{Kind: Oscillator, Template: box(14, 14), Rule: life.Conway, Period: 3},
	} {
		ctx, stop := context.WithCancel(t.Context())
		got, err := model(t, p).Solve(ctx, Options{Workers: 2, Progress: func(r Result) {
			if r.Phases != nil {
				stop()
			}
		}})
		stop()
		if err != nil || got.Phases == nil || got.Proved {
			t.Errorf("%v in %dx%d: got %+v, %v", p.Kind, p.Template.Width(), p.Template.Height(), got, err)
		}
	}
}

func TestRunRefusesWrongPatterns(t *testing.T) {
	marked, err := symmetry.ReadTemplate(strings.NewReader("+?+\n+++\n+++"))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		problem    Problem
		rows, want string
	}{
		{Problem{Kind: StillLife}, "... ... ...", "empty"},
		{Problem{Kind: StillLife}, "... OOO ...", "does not come back"},
		{Problem{Kind: StillLife, Symmetry: symmetry.Vertical}, "OO. OO. ...", "lacks symmetry"},
		{Problem{Kind: Oscillator, Period: 2}, "OO. OO. ...", "too soon"},
		{Problem{Kind: Oscillator, Period: 2}, "OOO ... ...", "leaves the box"},
		{Problem{Kind: Oscillator, Period: 2, Template: marked}, "... OOO ...", "generation 1 does not fit"},
		{Problem{Kind: Spaceship, Period: 1, DX: 1}, "OO. OO. ...", "does not come back"},
	} {
		c.problem.Rule = life.Conway
		if c.problem.Template.Width() == 0 {
			c.problem.Template = box(3, 3)
		}
		pattern, err := life.FromRows(strings.Fields(c.rows)...)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := c.problem.run(pattern); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.rows, err, c.want)
		}
	}
}

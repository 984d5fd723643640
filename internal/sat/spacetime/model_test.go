package spacetime

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"eden/internal/oracle"
	"eden/internal/sat"
	"eden/internal/sat/optimize"
	"eden/life"
)

const side = 3

// cycle models the patterns of most cells that return after period steps and
// have a live cell in the top row.
func cycle(t *testing.T, rule life.Rule, period int) *Model {
	plan, err := NewPlan(rule, side, side, period)
	if err != nil {
		t.Fatal(err)
	}
	for i := range side * side {
		plan.Tie(Cell{0, i % side, i / side}, Cell{period, i % side, i / side})
	}
	m := plan.Build()
	m.Formula.Add(m.At(0, 0, 0), m.At(0, 1, 0), m.At(0, 2, 0))
	m.Objective = optimize.Objective{Terms: m.Cells(0), Maximize: true}
	return m
}

// bestCycle solves the same by brute force. It is 0 if there is none.
func bestCycle(rule life.Rule, period int) (best int) {
	for bits := range 1 << (side * side) {
		start := life.NewPattern(side, side)
		for i := range side * side {
			start.Set(i%side, i/side, life.Cell(bits>>i&1))
		}
		p, stays := start, bits%(1<<side) != 0
		for range period {
			wide := rule.Step(p.Pad(1))
			p = wide.Crop(1, 1, side, side)
			stays = stays && p.Live() == wide.Live()
		}
		if stays && p.Equal(start) {
			best = max(best, start.Live())
		}
	}
	return best
}

func randomRule(rng *rand.Rand) life.Rule {
	return oracle.MaybeVary(rng, life.Rule{
		Birth: uint16(rng.Uint32()&rng.Uint32()) & 0x1fc, Survival: uint16(rng.Uint32()) & 0x1ff,
	})
}

func TestCyclesAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for trial := range 60 {
		rule, period := randomRule(rng), 1+trial%3
		m := cycle(t, rule, period)
		result, err := optimize.Solve(t.Context(), m.Problem, optimize.Options{})
		got := 0
		if result.Found {
			got = m.Objective.Value(result.Solution)
		}
		if want := bestCycle(rule, period); err != nil || got != want ||
			want > 0 && m.Read(result.Solution, period).Live() != want {
			t.Fatalf("%v, period %d: got %d, %v, want %d", rule, period, got, err, want)
		}
	}
}

func TestMPSAgreesWithBruteForceInCBC(t *testing.T) {
	if _, err := exec.LookPath("cbc"); err != nil {
		t.Skip(err)
	}
	rng := rand.New(rand.NewPCG(8, 8))
	for trial := range 6 {
		rule, period := randomRule(rng), 1+trial/5
		var text bytes.Buffer
		path := filepath.Join(t.TempDir(), "cycle.mps")
		if err := cycle(t, rule, period).WriteMPS(&text, nil); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		want := "infeasible"
		if best := bestCycle(rule, period); best > 0 {
			want = fmt.Sprintf(`Objective value: +-%d\.0`, best)
		}
		if out, err := exec.Command("cbc", path, "solve").Output(); err != nil || !regexp.MustCompile(want).Match(out) {
			t.Fatalf("%v: want %s, got %v\n%s", rule, want, err, out)
		}
	}
}

func TestConflictingPlanHasNoModel(t *testing.T) {
	plan, err := NewPlan(life.Conway, 2, 2, 0)
	if err != nil {
		t.Fatal(err)
	}
	plan.Fix(Cell{}, true)
	plan.Tie(Cell{}, Cell{X: -1})
	if got := sat.NewSolver(plan.Build().Formula).Solve(t.Context()); got != sat.Unsatisfiable {
		t.Errorf("got %v", got)
	}
}

package forall

import (
	"bytes"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/internal/qbf"
	"eden/internal/sat"
	"eden/life"
	"eden/symmetry"
)

// eachJob tries small templates of every symmetry, with cells that are fixed or
// outside. It fails unless they mix Gardens with other states.
func eachJob(t *testing.T, try func(space *symmetry.Space, rule life.Rule, gardens map[symmetry.State]bool)) {
	const jobs = 54
	random, rich := rand.New(rand.NewPCG(1, 1)), 0
	for i := range jobs {
		group, width := symmetry.Groups()[i%9], 3
		if group.Fits(4, 3) == nil {
			width = 4
		}
		space := oracle.RandomSpace(random, width, 3, group, 6)
		rule := oracle.MaybeVary(random, life.Rule{
			Birth: 1 << random.IntN(9), Survival: 1 << random.IntN(9) >> random.IntN(2),
		})
		gardens := map[symmetry.State]bool{}
		for i := range uint64(1) << space.Bits() {
			if state := (symmetry.State{Lo: i}); !oracle.Precede(rule, space.Pattern(state), nil) {
				gardens[state] = true
			}
		}
		if len(gardens) > 0 {
			rich++
		}
		try(space, rule, gardens)
	}
	if rich < 10 || rich > jobs-10 {
		t.Errorf("%d of %d jobs had Gardens", rich, jobs)
	}
}

func numbers(text string) (literals []sat.Lit) {
	for field := range strings.FieldsSeq(text) {
		if n, _ := strconv.Atoi(field); n != 0 {
			literals = append(literals, sat.Lit(n))
		}
	}
	return literals
}

// The comments are a reader's only way from a counterexample to its cells.
func TestQDIMACSIsFalseJustAtAGarden(t *testing.T) {
	eachJob(t, func(space *symmetry.Space, rule life.Rule, gardens map[symmetry.State]bool) {
		var file bytes.Buffer
		if err := QDIMACS(&file, space, rule); err != nil {
			t.Fatal(err)
		}
		rows := strings.Split(file.String(), "\n")[2:]
		f, err := qbf.Read(&file)
		if err != nil {
			t.Fatal(err)
		}
		result, err := qbf.Solve(t.Context(), f, qbf.Options{Workers: 1})
		if err != nil || (result.Verdict == qbf.False) != (len(gardens) > 0) {
			t.Fatalf("%v in\n%v: got %v, %v with %d Gardens", rule, space.Template(), result.Verdict, err, len(gardens))
		}
		cells := map[string]life.Cell{"O": life.Alive, "?": life.Free}
		for _, l := range result.Counterexample {
			cells[strconv.Itoa(l)] = life.Alive
		}
		p := life.NewPattern(space.Template().Width(), space.Template().Height())
		for y := range p.Height() {
			for x, mark := range strings.Fields(rows[y])[1:] {
				p.Set(x, y, cells[mark])
			}
		}
		if result.Verdict == qbf.False && oracle.Precede(rule, p, nil) {
			t.Errorf("%v: the counterexample has a predecessor:\n%v", rule, p)
		}
	})
}

func TestICNFAsksOnceOfEachClass(t *testing.T) {
	eachJob(t, func(space *symmetry.Space, rule life.Rule, gardens map[symmetry.State]bool) {
		var file strings.Builder
		if err := ICNF(t.Context(), &file, space, rule); err != nil {
			t.Fatal(err)
		}
		cnf, exported := new(sat.CNF), formula(space, rule)
		for range len(exported.Universal) + len(exported.Existential) - 1 {
			cnf.NewVar()
		}
		solver, asked, states := sat.NewSolver(cnf), map[symmetry.State]bool{}, 0
		for line := range strings.Lines(file.String()) {
			if line[0] != 'a' {
				if line[0] != 'p' && line[0] != 'c' {
					solver.Add(numbers(line)...)
				}
				continue
			}
			var state symmetry.State
			for _, l := range numbers(line) {
				if l > 0 {
					state.Lo |= 1 << (int(l) - exported.Universal[0])
				}
			}
			b, images := space.Largest(state)
			if refuted := solver.Solve(t.Context(), numbers(line)...) == sat.Unsatisfiable; refuted != gardens[state] ||
				asked[b.Apply(state)] {
				t.Fatalf("%v: this state is asked twice, or wrongly:\n%v", rule, space.Pattern(state))
			}
			asked[b.Apply(state)], states = true, states+images
		}
		if states != 1<<space.Bits() {
			t.Errorf("the classes hold %d states of 2^%d", states, space.Bits())
		}
	})
}

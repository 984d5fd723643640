package main

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/go-air/gini"

	"eden/internal/oracle"
	"eden/life"
)

// TestMain lets the test's own binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv("EDEN_TEST_ORPHAN") != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

// run gives the program a file with some text, and returns what it prints and its exit status.
func run(t *testing.T, text string, flags ...string) (output []byte, status int) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "pattern.rle")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), os.Args[0], append(flags, path)...)
	cmd.Env = append(os.Environ(), "EDEN_TEST_ORPHAN=1")
	output, err := cmd.Output()
	if exit := new(exec.ExitError); err != nil && !errors.As(err, &exit) {
		t.Fatal(err)
	}
	return output, cmd.ProcessState.ExitCode()
}

func satisfiable(t *testing.T, text string, generations int) bool {
	t.Helper()
	formula, status := run(t, text, "-generations", strconv.Itoa(generations))
	if status != 0 {
		t.Fatalf("status %d for\n%s", status, text)
	}
	solver, err := gini.NewDimacs(bytes.NewReader(formula))
	if err != nil {
		t.Fatal(err)
	}
	return solver.Solve() == 1
}

func written(t *testing.T, rule life.Rule, p *life.Pattern) string {
	t.Helper()
	var text strings.Builder
	if err := (&life.File{Pattern: p, Rule: rule}).WriteRLE(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestHenselsLettersAreEdens(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	clockwise := []int{0, 1, 2, 5, 8, 7, 6, 3, 4}
	for range 20 {
		rule := oracle.RandomHensel(random)
		sides := strings.Split(rule.String()[1:], "/S")
		for block := range 512 {
			byRows := 0
			for bit, place := range clockwise {
				byRows |= (block >> bit & 1) << place
			}
			if lives(sides[block>>8], uint8(block)) != rule.Cell(byRows) {
				t.Fatalf("%s is wrong on block %09b", rule, byRows)
			}
		}
	}
}

// hasAncestor tries every parent, and asks the oracle for that one's parent.
func hasAncestor(rule life.Rule, p *life.Pattern, generations int) bool {
	if generations == 1 {
		return oracle.Precede(rule, p, nil)
	}
	parent := p.Pad(1)
	cells := parent.Width() * parent.Height()
	for state := range 1 << cells {
		for i := range cells {
			parent.Set(i%parent.Width(), i/parent.Width(), life.Cell(state>>i&1))
		}
		if rule.Precedes(parent, p) && hasAncestor(rule, parent, generations-1) {
			return true
		}
	}
	return false
}

func TestFormulasMatchTheOracle(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	verdicts := map[bool]int{}
	for range 24 {
		rule, err := life.ParseRule([]string{"B0/S8", "B3/S", "B2-a/S", "B3aik/S4"}[random.IntN(4)])
		if err != nil {
			t.Fatal(err)
		}
		p := life.NewPattern(3+random.IntN(2), 3+random.IntN(2))
		for i := range p.Width() * p.Height() {
			p.Set(i%p.Width(), i/p.Width(), []life.Cell{life.Dead, life.Alive, life.Alive, life.Free}[random.IntN(4)])
		}
		want := hasAncestor(rule, p, 1)
		verdicts[want]++
		if text := written(t, rule, p); satisfiable(t, text, 1) != want {
			t.Errorf("want satisfiable = %t for\n%s", want, text)
		}
	}
	if min(verdicts[true], verdicts[false]) < 3 {
		t.Errorf("the verdicts are too much alike: %v", verdicts)
	}
}

func TestTwoGenerationsMatchTheOracle(t *testing.T) {
	onlyParents, grandparents := 0, 0
	for _, name := range []string{"B8/S", "B7/S", "B0/S", "B3/S23"} {
		for _, row := range []string{"O", "OO", "O."} {
			rule, ruleErr := life.ParseRule(name)
			p, err := life.FromRows(row)
			if err := errors.Join(ruleErr, err); err != nil {
				t.Fatal(err)
			}
			want := hasAncestor(rule, p, 2)
			if want {
				grandparents++
			} else if hasAncestor(rule, p, 1) {
				onlyParents++
			}
			if satisfiable(t, written(t, rule, p), 2) != want {
				t.Errorf("%s in %s: want satisfiable = %t", row, name, want)
			}
		}
	}
	if onlyParents == 0 || grandparents == 0 {
		t.Errorf("%d patterns go back one generation, and %d two", onlyParents, grandparents)
	}
}

// The clauses of one literal are the pattern, so they show how a file was read.
func TestReadsEachKeptOrphanAsEdenDoes(t *testing.T) {
	paths, _ := filepath.Glob("../../results/*.rle")
	if len(paths) == 0 {
		t.Fatal("results/ has no orphans")
	}
	for _, path := range paths {
		text, readErr := os.ReadFile(path)
		file, err := life.Read(bytes.NewReader(text), life.ReadOptions{})
		if err := errors.Join(readErr, err); err != nil {
			t.Fatal(err)
		}
		formula, _ := run(t, string(text))
		width := file.Pattern.Width()
		got, err := life.FromRows(strings.Fields(strings.Repeat(strings.Repeat("?", width)+" ", file.Pattern.Height()))...)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(formula)) {
			if literal, err := strconv.Atoi(strings.TrimSuffix(line, " 0\n")); err == nil {
				place, cell := literal-1, life.Alive
				if literal < 0 {
					place, cell = -literal-1, life.Dead
				}
				got.Set(place%(width+2)-1, place/(width+2)-1, cell)
			}
		}
		if !got.Equal(file.Pattern) {
			t.Errorf("%s was read as\n%s", path, got)
		}
	}
}

func TestCellsPastTheHeaderWidenTheBox(t *testing.T) {
	if satisfiable(t, "x = 1, y = 1, rule = B8/S\nb2o!", 1) {
		t.Error("two cells side by side were both born of eight neighbours")
	}
}

func TestRefusesWhatItCannotRead(t *testing.T) {
	for _, text := range []string{
		"", "3o!", "x = 3, y = 1, rule = B3/S23\n3o", "x = 3, y = 1, rule = B3/S23:T8,8\n3o!",
		"x = 3, y = 1, rule = B2z/S23\n3o!", "x = 3, y = 1, rule = LifeHistory\nACA!",
		"x = 3, y = 1, rule = B3/S23\n99999999999o!", "x = 3, y = 1, rule = B2a2c/S23\n3o!",
	} {
		if output, status := run(t, text); status != 2 || len(output) > 0 {
			t.Errorf("%q gave status %d and %d bytes", text, status, len(output))
		}
	}
	if _, status := run(t, "x = 1, y = 1, rule = B3/S23\no!", "-generations", "0"); status != 2 {
		t.Errorf("0 generations gave status %d", status)
	}
}

//go:build unix

package sat

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestRealSolvers(t *testing.T) {
	for _, command := range []string{"cadical", "cadical -q {input}", "minisat", "minisat -verb=0 {input} {output}"} {
		t.Run(command, func(t *testing.T) {
			if _, err := exec.LookPath(strings.Fields(command)[0]); err != nil {
				t.Skip(err)
			}
			f, guard := pigeons(3)
			f.NewVar() // No clause mentions it.
			engine := NewEngine(f, command)
			if got, err := engine.Decide(t.Context(), guard); got != Unsatisfiable || err != nil {
				t.Errorf("got %v, %v", got, err)
			}
			if got, err := engine.Decide(t.Context()); got != Satisfiable || err != nil || engine.Model().Value(guard) {
				t.Errorf("got %v, %v", got, err)
			}
		})
	}
}

// fakeSolver returns an engine that runs a shell script on the formula "2".
func fakeSolver(t *testing.T, script string) Engine {
	path := filepath.Join(t.TempDir(), "fake solver")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	f := new(CNF)
	f.Add(f.NewVar())
	return NewEngine(f, path)
}

func TestNonsenseIsAnError(t *testing.T) {
	for script, want := range map[string]string{
		"echo hello":                               "no verdict",
		"echo 's UNKNOWN'":                         "no verdict",
		"exit 20":                                  "no verdict",
		"echo out of memory >&2; exit 1":           "out of memory",
		"echo 's UNSATISFIABLE'; kill -9 $$":       "ended with signal",
		"echo 's UNSATISFIABLE'; exit 10":          "ended with exit status 10",
		"echo 's UNSATISFIABLE'; exit 20":          "test formula",
		"echo 's SATISFIABLE'; echo UNSAT":         "both verdicts",
		"echo 's SATISFIABLE'":                     "no model",
		"echo 's SATISFIABLE'; echo 'v 1 -2 0'":    "does not satisfy",
		"echo 's SATISFIABLE'; echo 'v -1 2 0'":    "does not satisfy",
		"echo 's SATISFIABLE'; echo 'v 1 2 999 0'": "not a literal",
	} {
		if got, err := fakeSolver(t, script).Decide(t.Context()); got != Unknown || err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, %v, want %q", script, got, err, want)
		}
	}
}

func TestStoppedSolverSaysUnknown(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if got, err := fakeSolver(t, "sleep 600").Decide(ctx); got != Unknown || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestSplitWords(t *testing.T) {
	if got, err := splitWords(` a  "b c"d '' $x;`); err != nil || !slices.Equal(got, []string{"a", "b cd", "", "$x;"}) {
		t.Errorf("got %q, %v", got, err)
	}
	if _, err := splitWords(`a "b`); err == nil {
		t.Error("an open quote was accepted")
	}
}

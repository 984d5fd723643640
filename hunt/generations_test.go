package hunt

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"eden/internal/hunt/journal"
	"eden/internal/hunt/keeper"
	"eden/life"
)

// In deepJob's rule a cell lives on only among eight others, so each generation widens a gap by two.
// A gap of three thus has a parent but no grandparent, and its three cells O?.?O show it.
func deepJob() *Job {
	return &Job{Rule: must(life.ParseRule("B/S8")), Size: 5, Generations: 2, Objective: Defined}
}

func TestAClaimMustGoBackJustSoFar(t *testing.T) {
	path := filepath.Join(t.TempDir(), "hunt.eden")
	k := must(keeper.Open(keeper.Options{Checkpoint: path, Job: deepJob()}))
	defer k.Close()
	for row, want := range map[string]string{"O.O": "has no parent", "O....": "has a grandparent", "O...OO": "too large"} {
		err := k.Prove(t.Context(), must(life.FromRows(row)), "")
		if !errors.Is(err, keeper.ErrFalseClaim) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %q", row, err, want)
		}
	}
	must(0, k.Prove(t.Context(), must(life.FromRows("O...O", "?...?")), ""))
	s := must(Read(path))
	if len(s.Finds) != 1 || s.Defined != 3 || !s.Minimal || !deepJob().Rule.Precedes(s.Ancestor, s.Pattern) {
		t.Errorf("%+v", s)
	}
}

func TestVerifyStepsTheAncestorForward(t *testing.T) {
	o := Options{Checkpoint: filepath.Join(t.TempDir(), "hunt.eden"), Goal: 25, Threads: 1}
	must(Run(t.Context(), deepJob(), o))
	j := must(journal.Read(o.Checkpoint))
	j.Finds[0].Ancestor = life.NewPattern(j.Finds[0].Ancestor.Width(), j.Finds[0].Ancestor.Height())
	must(0, j.Write(o.Checkpoint))
	if report := must(Verify(t.Context(), o.Checkpoint, 1, nil)); report.OK {
		t.Errorf("%+v", report)
	}
}

func TestACheckpointOfFormat2OpensAndGoesOn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "hunt.eden")
	data := must(os.ReadFile("testdata/v2.eden"))
	must(0, os.WriteFile(path, data, 0o600))
	before := must(Read(path))
	if !strings.HasPrefix(string(data), "Eden hunt, format 2\n") || before.Pattern == nil || before.MaxSize != 7 {
		t.Fatalf("%+v", before)
	}
	s := must(Run(t.Context(), nil, Options{Checkpoint: path, Goal: before.Cost - 1, Threads: 1}))
	if !s.GoalMet || len(s.Finds) <= len(before.Finds) || !must(Verify(t.Context(), path, 1, nil)).Derived {
		t.Errorf("%+v", s)
	}
}

func TestOlderReleasesCanReadAHuntAtAHeight(t *testing.T) {
	path, _ := hunted(t, 1)
	if data := must(os.ReadFile(path)); !strings.HasPrefix(string(data), "Eden hunt, format 1\n") {
		t.Errorf("it begins %.20q", data)
	}
}

func TestTheOutlookFollowsTheIdleShare(t *testing.T) {
	for want, times := range map[Outlook][2]float64{
		TooEarly: {9, 9}, Gaining: {1000, 400}, Slowing: {200, 200}, Stuck: {1000, 950},
	} {
		if got := outlookOf(times[0], times[1]); got != want {
			t.Errorf("%v: %s, want %s", times, got, want)
		}
	}
}

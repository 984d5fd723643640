package main

import (
	"slices"
	"strings"
	"testing"
)

func TestEveryMutantApplies(t *testing.T) {
	if _, err := mutate("../..", all()); err != nil {
		t.Error(err)
	}
	for _, name := range quickOnes {
		if !slices.ContainsFunc(all(), func(m mutant) bool { return m.name == name }) {
			t.Errorf("there is no mutant %q", name)
		}
	}
}

func TestStaleMutantsAreNamed(t *testing.T) {
	_, err := mutate(".", []mutant{{"first", "", "main.go", "no such text", ""}, {"second", "", "gone.go", "x", ""}})
	if err == nil || strings.Count(err.Error(), "no longer applies") != 2 {
		t.Errorf("got %v", err)
	}
}

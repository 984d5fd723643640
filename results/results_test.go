package results

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"eden/life"
	"eden/preimage"
)

func read(t *testing.T, path string) *life.File {
	t.Helper()
	text, _ := os.ReadFile(path)
	file, err := life.Read(strings.NewReader(string(text)), life.ReadOptions{})
	if err != nil {
		t.Fatal(path, err)
	}
	return file
}

// generationsOf reads from a file's name how far back its pattern has no ancestor.
func generationsOf(path string) int {
	generations := 1
	_, _ = fmt.Sscanf(path, "generations-%d", &generations) // Any other name is an orphan's.
	return generations
}

// Refuting three generations takes a minute, so that is left to make oracle.
func TestEachOrphanIsListedAndPassesTheOracle(t *testing.T) {
	paths, _ := filepath.Glob("*.rle")
	others, _ := filepath.Glob("rules/*.rle")
	page, err := os.ReadFile("../docs/results.md")
	if err != nil || len(paths) == 0 {
		t.Fatal(paths, err)
	}
	for _, path := range append(paths, others...) {
		if strings.HasPrefix(path, "parent-of-") {
			continue
		}
		file := read(t, path)
		p := file.Pattern
		row := fmt.Sprintf("[%dx%d](../results/%s) | %d | %d |",
			p.Width(), p.Height(), filepath.ToSlash(path), p.Defined(), p.Live())
		if !strings.Contains(string(page), row) {
			t.Errorf("docs/results.md lacks %q", row)
		}
		past := preimage.Past{Rule: file.Rule, Target: p, Generations: generationsOf(path)}
		if past.Generations > 2 && os.Getenv("EDEN_ORACLE") != "all" {
			continue
		}
		if result, err := past.Check(t.Context(), preimage.Options{}); result.Verdict != preimage.Garden {
			t.Errorf("%s: %v, %v", path, result.Verdict, err)
		}
	}
}

func TestEachAncestorEvolvesIntoItsPattern(t *testing.T) {
	paths, _ := filepath.Glob("generations-*.rle")
	if len(paths) == 0 {
		t.Fatal("there are no patterns")
	}
	for _, path := range paths {
		p, ancestor := read(t, path).Pattern, read(t, "parent-of-"+path).Pattern
		for range generationsOf(path) - 2 {
			ancestor = life.Conway.Step(ancestor.Pad(1))
		}
		margin := (ancestor.Width() - p.Width()) / 2
		if !life.Conway.Precedes(ancestor.Pad(1-margin), p) {
			t.Errorf("the ancestor of %s does not evolve into it", path)
		}
		// Conway asked about whole patterns, so a parent must leave nothing else on the plane.
		if generationsOf(path) == 2 && !life.Conway.Precedes(ancestor.Pad(2), p.Pad(margin+1)) {
			t.Errorf("the parent of %s leaves more than that", path)
		}
	}
}

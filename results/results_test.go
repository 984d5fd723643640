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

func TestEachOrphanIsOneAndIsListed(t *testing.T) {
	paths, _ := filepath.Glob("*.rle")
	page, err := os.ReadFile("../docs/results.md")
	if err != nil || len(paths) == 0 {
		t.Fatal(paths, err)
	}
	for _, path := range paths {
		text, _ := os.ReadFile(path)
		file, err := life.Read(strings.NewReader(string(text)), life.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		p := file.Pattern
		if result, err := preimage.Check(t.Context(), life.Conway, p, preimage.Options{}); result.Verdict != preimage.Garden {
			t.Errorf("%s: %v, %v", path, result.Verdict, err)
		}
		if row := fmt.Sprintf("[%dx%d](../results/%s) | %d | %d |", p.Width(), p.Height(), path, p.Defined(), p.Live()); !strings.Contains(string(page), row) {
			t.Errorf("docs/results.md lacks %q", row)
		}
	}
}

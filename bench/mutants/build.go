package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// mutate returns the files that differ once the mutants are in the source under a root.
func mutate(root string, mutants []mutant) (texts map[string]string, stale error) {
	texts = map[string]string{}
	for _, m := range mutants {
		if texts[m.file] == "" {
			source, _ := os.ReadFile(filepath.Join(root, m.file)) // A file that has gone holds nothing.
			texts[m.file] = string(source)
		}
		text := texts[m.file]
		if !strings.Contains(text, m.old) {
			stale = errors.Join(stale, fmt.Errorf("mutant %q no longer applies: %s lacks %q", m.name, m.file, m.old))
			continue
		}
		fill := strings.NewReplacer("$ON", fmt.Sprintf("(mutant == %q)", m.name), "$OLD", m.old)
		texts[m.file] = strings.Replace(text, m.old, fill.Replace(m.new), 1)
		texts[filepath.Join(filepath.Dir(m.file), "mutant.go")] = regexp.MustCompile(`(?m)^package \w+`).FindString(text) +
			"\nimport \"os\"\nvar mutant = os.Getenv(\"MUTANT\")\n"
	}
	return texts, stale
}

// A builder compiles the mutated source into a folder, by an overlay that leaves the tree alone.
type builder struct{ folder, overlay string }

func newBuilder(folder string) (*builder, error) {
	texts, err := mutate(".", all())
	if err != nil {
		return nil, err
	}
	copies := map[string]string{}
	for path, text := range texts {
		copies[path] = filepath.Join(folder, strings.ReplaceAll(path, "/", "_"))
		err = errors.Join(err, os.WriteFile(copies[path], []byte(text), 0o600))
	}
	b := &builder{folder, filepath.Join(folder, "overlay.json")}
	list, listErr := json.Marshal(map[string]any{"Replace": copies})
	return b, errors.Join(err, listErr, os.WriteFile(b.overlay, list, 0o600))
}

// compile runs a command of go on a package, unless it has done so before.
func (b *builder) compile(pkg string, command ...string) (program string, _ error) {
	program = filepath.Join(b.folder, filepath.Base(pkg))
	if _, err := os.Stat(program); err == nil {
		return program, nil
	}
	args := append(command, "-trimpath", "-overlay", b.overlay, "-o", program, "./"+pkg)
	if said, err := exec.Command("go", args...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("the mutants no longer compile: %w\n%s", err, said)
	}
	return program, nil
}

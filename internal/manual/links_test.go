// Package manual has only tests. They check that the manual's links lead somewhere, and so do the source's
// mentions of the manual. The tests of the manual's commands are in cmd/eden.
package manual

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	codeBlock = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	codeSpan  = regexp.MustCompile("`[^`\n]*`")
	heading   = regexp.MustCompile(`(?m)^#+ +(.*)$`)
	// link finds the target of a Markdown link, or of an HTML link or picture.
	link = regexp.MustCompile(`(?:\]\(|\b(?:href|src)=")([^)"\s]+)`)
	// mention finds a file of the manual that any text names by its path from the project's root.
	mention = regexp.MustCompile(`(?:^|[^\w/]|\.\./)(docs/[\w/-]+\.\w+(?:#[\w-]+)?)`)
	// notInAnchor finds what GitHub drops from a heading when it makes the heading's anchor.
	notInAnchor = regexp.MustCompile(`\]\([^)]*\)|[^\pL\pN _-]`)
)

// skipped are the folders that we do not write, and the record of the last release, which must not change.
var skipped = []string{".git", ".tools", "node_modules", "dist", ".ci/released", "internal/manual"}

func TestLinks(t *testing.T) {
	for _, fault := range linkFaults(t, os.DirFS("../..")) {
		t.Error(fault)
	}
}

func TestEachKindOfBadLinkIsFound(t *testing.T) {
	project := fstest.MapFS{
		"README.md": {Data: []byte(`[good](docs/a.md#the-papers-table-3) [far](https://example.org/docs/far.md)
			[gone](docs/b.md) [renamed](docs/a.md#comment) <img src="gone.png">`)},
		"docs/a.md":    {Data: []byte("## The paper's `Table` 3\n```\n# comment\nf[T](x)\n```\n[up](../README.md) [x](#y)")},
		"docs/lost.md": {},
		"main.go":      {Data: []byte("// See docs/a.md and docs/old.md.")},
	}
	want := []string{
		"README.md: docs/a.md has no heading for #comment",
		"README.md: there is no docs/b.md",
		"README.md: there is no gone.png",
		"docs/a.md: docs/a.md has no heading for #y",
		"docs/lost.md: no other page links to it",
		"main.go: there is no docs/old.md",
	}
	if got := linkFaults(t, project); !slices.Equal(got, want) {
		t.Errorf("got:\n%s", strings.Join(got, "\n"))
	}
}

// linkFaults describes each link or mention that leads nowhere, and each page of the manual that no link leads to.
func linkFaults(t *testing.T, project fs.FS) (faults []string) {
	texts := textFiles(t, project)
	linked := map[string]bool{}
	for name, text := range texts {
		for _, target := range targets(name, text) {
			file, anchor, _ := strings.Cut(target, "#")
			if file != name && isPage(name) {
				linked[file] = true
			}
			if _, err := fs.Stat(project, file); err != nil {
				faults = append(faults, fmt.Sprintf("%s: there is no %s", name, file))
			} else if anchor != "" && !slices.Contains(anchors(texts[file]), anchor) {
				faults = append(faults, fmt.Sprintf("%s: %s has no heading for #%s", name, file, anchor))
			}
		}
	}
	for name := range texts {
		if strings.HasPrefix(name, "docs/") && isPage(name) && !linked[name] {
			faults = append(faults, name+": no other page links to it")
		}
	}
	slices.Sort(faults)
	return slices.Compact(faults)
}

func isPage(name string) bool { return path.Ext(name) == ".md" }

// textFiles returns the contents of the project's text files, by path.
func textFiles(t *testing.T, project fs.FS) map[string]string {
	texts := map[string]string{}
	err := fs.WalkDir(project, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains(skipped, name):
			return fs.SkipDir
		case !entry.Type().IsRegular() || strings.Contains(entry.Name(), ".eden"): // A checkpoint may be huge.
			return nil
		}
		data, err := fs.ReadFile(project, name)
		if !bytes.Contains(data, []byte{0}) {
			texts[name] = string(data)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return texts
}

// targets lists what a file refers to within the project. Each is a path from the root, and perhaps an anchor.
func targets(name, text string) (found []string) {
	for line := range strings.Lines(text) {
		if !strings.Contains(line, "docs/") { // This is much faster than the regular expression.
			continue
		}
		for _, match := range mention.FindAllStringSubmatch(line, -1) {
			found = append(found, match[1])
		}
	}
	if !isPage(name) {
		return found
	}
	prose := codeSpan.ReplaceAllString(codeBlock.ReplaceAllString(text, ""), "")
	for _, match := range link.FindAllStringSubmatch(prose, -1) {
		target := match[1]
		if strings.HasPrefix(target, "#") {
			found = append(found, name+target)
		} else if !strings.Contains(target, "://") {
			found = append(found, path.Join(path.Dir(name), target))
		}
	}
	return found
}

// anchors lists the anchors that GitHub gives to a page's headings.
func anchors(page string) (found []string) {
	for _, match := range heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(page, ""), -1) {
		words := notInAnchor.ReplaceAllString(strings.ToLower(match[1]), "")
		found = append(found, strings.ReplaceAll(words, " ", "-"))
	}
	return found
}

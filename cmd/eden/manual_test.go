//go:build unix

package main

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// This file follows the README and the guides as a reader would.
//
// In a "console" block, each line that starts with "$ " is run, and must print the lines that are shown below it, in
// that order. It may print others too. Times, seeds and the cells of drawings are not compared. In an "sh" block,
// a command that starts with "eden" only has its flags checked.
//
// A comment just before a block, such as <!-- test: exit 1, numbers vary -->, may say:
//
//	not run       the commands are slow or depend on timing, so only their flags are checked
//	numbers vary  no numbers are compared
//	exit N        a command may exit with status N
//	own terminal  the command goes on while the later ones run

const projectRoot = "../.."

var (
	shellBlock = regexp.MustCompile("(?ms)^(?:<!-- test: ([^\n]*) -->\n)?```(console|sh)\n(.*?)^```")
	timeOrSeed = regexp.MustCompile(`[\d.]+ (s|minutes?)\b|--seed \d+`)
	anyNumber  = regexp.MustCompile(`\d[\d,.]*`)
	drawnRow   = regexp.MustCompile(`^[O.?]+$`)
	// otherTool finds the programs that the guides use, but that the tests may not demand.
	otherTool = regexp.MustCompile(`\b(xz|cadical) `)
)

// An example is a command in the manual.
type example struct {
	command string
	shown   []string // the output that the manual shows
	notes   []string // from the comment before its block
}

func (e example) has(note string) bool { return slices.Contains(e.notes, note) }

func TestTheManualsCommands(t *testing.T) {
	guides, err := filepath.Glob(projectRoot + "/docs/guides/*.md")
	if err != nil || len(guides) == 0 {
		t.Fatalf("there are no guides: %v", err)
	}
	for _, page := range append(guides, projectRoot+"/README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			runExamples(t, examples(strings.ReplaceAll(readPage(t, page), ":"+defaultPort, ":"+unusedPort(t))))
		})
	}
}

// The README's first command takes seconds, so it is run only once, as a step of the first guide.
func TestTheManualsFirstCommandIsInAGuide(t *testing.T) {
	_, rest, _ := strings.Cut(readPage(t, projectRoot+"/README.md"), "\ngo run ./cmd/")
	command, _, _ := strings.Cut(rest, "\n")
	steps := examples(readPage(t, projectRoot+"/docs/guides/first-search.md"))
	if !slices.ContainsFunc(steps, func(e example) bool { return e.command == command && !e.has("not run") }) {
		t.Errorf("the first guide does not run %q", command)
	}
}

func readPage(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func examples(page string) (all []example) {
	for _, block := range shellBlock.FindAllStringSubmatch(page, -1) {
		notes, isConsole := strings.Split(block[1], ", "), block[2] == "console"
		for line := range strings.SplitSeq(block[3], "\n") {
			switch {
			case isConsole && strings.HasPrefix(line, "$ "):
				all = append(all, example{command: line[len("$ "):], notes: notes})
			case isConsole && line != "" && line != "...":
				last := &all[len(all)-1]
				last.shown = append(last.shown, line)
			case strings.HasPrefix(line, "eden "):
				all = append(all, example{command: line, notes: []string{"not run"}})
			}
		}
	}
	return all
}

// runExamples runs the examples of one page in order, in one folder.
func runExamples(t *testing.T, all []example) {
	folder := smallClone(t)
	var otherTerminals []func()
	for _, e := range all {
		if e.has("not run") {
			if !strings.HasPrefix(e.command, "eden ") {
				continue
			}
			e = example{command: strings.Replace(e.command, "eden ", "eden --help=true ", 1)}
		}
		if tool := otherTool.FindStringSubmatch(e.command); tool != nil {
			if _, err := exec.LookPath(tool[1]); err != nil {
				t.Skipf("the rest of the page needs %s", tool[1])
			}
		}
		// With -trimpath, "go run" shares what "make test" has compiled. With exec, the end of the test ends the command.
		const setting = `export GOMAXPROCS=1 GOFLAGS="$GOFLAGS -trimpath"; exec 2>&1; exec `
		p := start(t, folder, "sh", "-c", setting+e.command)
		if e.has("own terminal") {
			otherTerminals = append(otherTerminals, func() { e.compare(t, p) })
		} else {
			e.compare(t, p)
		}
	}
	for _, compare := range otherTerminals {
		compare()
	}
}

// compare waits for the example's process, and ends the test unless it did what the manual shows.
func (e example) compare(t *testing.T, p *process) {
	status := p.wait()
	output := p.stdout.String()
	if status != 0 && !e.has("exit "+strconv.Itoa(status)) {
		t.Fatalf("%s exited with status %d:\n%s", e.command, status, output)
	}
	rest := strings.Split(output, "\n")
	for _, shown := range e.shown {
		at := slices.IndexFunc(rest, func(line string) bool { return e.essence(line) == e.essence(shown) })
		if at < 0 {
			t.Fatalf("%s did not print this in its place:\n%s\nIt printed:\n%s", e.command, shown, output)
		}
		rest = rest[at+1:]
	}
}

// essence returns the part of a line of output that is the same in every run.
func (e example) essence(line string) string {
	if drawnRow.MatchString(line) {
		return strings.Repeat("?", len(line))
	}
	line = timeOrSeed.ReplaceAllString(line, "#")
	if e.has("numbers vary") {
		line = anyNumber.ReplaceAllString(line, "#")
	}
	return strings.Join(strings.Fields(line), " ")
}

// smallClone returns a new folder with those files of the project that the guides use.
func smallClone(t *testing.T) (folder string) {
	folder = t.TempDir()
	for _, name := range []string{"checker", "results"} {
		if err := os.CopyFS(filepath.Join(folder, name), os.DirFS(filepath.Join(projectRoot, name))); err != nil {
			t.Fatal(err)
		}
	}
	module, err := os.ReadFile(filepath.Join(projectRoot, "go.mod"))
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(folder, "go.mod"), module, 0o644); err != nil {
		t.Fatal(err)
	}
	return folder
}

func unusedPort(t *testing.T) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	return strconv.Itoa(listener.Addr().(*net.TCPAddr).Port)
}

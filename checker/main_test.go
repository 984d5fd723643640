package main

import (
	"bytes"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/cover"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/life"
	"eden/search"
	sym "eden/symmetry"
)

// TestMain lets the test's own binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv("EDEN_TEST_CHECKER") != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

// An outcome is what the program said.
type outcome struct {
	proved    bool
	last      string
	uncovered []string // sorted
}

func run(t *testing.T, text string, flags ...string) (o outcome) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "certificates.txt")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), os.Args[0], append(flags, path)...)
	cmd.Env = append(os.Environ(), "EDEN_TEST_CHECKER=1", "GOMAXPROCS=1")
	output, err := cmd.CombinedOutput()
	for line := range strings.Lines(string(output)) {
		o.last = strings.TrimSpace(line)
		if pattern, found := strings.CutPrefix(o.last, "uncovered "); found {
			o.uncovered = append(o.uncovered, pattern)
		}
	}
	slices.Sort(o.uncovered)
	o.proved = err == nil
	if !strings.HasPrefix(o.last, map[bool]string{true: "PROVED", false: "NOT PROVED"}[o.proved]) {
		t.Fatalf("the program ended with %v, and said\n%.2000s", err, output)
	}
	return o
}

// certify searches with the cover, and returns the text of the certificates.
func certify(t *testing.T, template sym.Template, group sym.Group, rule life.Rule) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "job.eden")
	return certifyAt(t, path, &search.Job{Template: template, Symmetry: group, Rule: rule, Engine: "cover"})
}

func certifyAt(t *testing.T, path string, job *search.Job) string {
	t.Helper()
	if _, err := search.Run(t.Context(), job, search.Options{Checkpoint: path, Threads: 1}); err != nil {
		t.Fatal(err)
	}
	c, err := search.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	_, err = c.WriteCertificates(t.Context(), &text, search.CertificateOptions{})
	if err := errors.Join(err, c.Close()); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func slashed(p fmt.Stringer) string { return strings.Join(strings.Fields(p.String()), "/") + "/" }

func isGarden(t *testing.T, rule life.Rule, grid string) bool {
	t.Helper()
	p, err := life.FromRows(strings.Split(strings.TrimSuffix(grid, "/"), "/")...)
	if err != nil {
		t.Fatal(err)
	}
	return !oracle.Precede(rule, p, nil)
}

func TestListsTheOraclesGardens(t *testing.T) {
	rows := slices.DeleteFunc(oracle.Gardens(), func(row oracle.Row) bool {
		taken := row.Group == sym.None || row.Group == sym.Horizontal || row.Group == sym.Vertical
		most := map[bool]uint64{true: 2000, false: 8700}[row.Group == sym.None] // Under a mirror, all have many.
		return !taken || !oracle.All() && (row.Gardens == 0 || row.Gardens > most || row.StateClasses > 1<<22)
	})
	for _, row := range append(rows, oracle.Rare()[0]) {
		t.Run(row.String(), func(t *testing.T) {
			o := run(t, certify(t, row.Template, row.Group, row.Rule))
			want := fmt.Sprintf("PROVED: every pattern of the box %dx%d with symmetry %s has a predecessor in %s, "+
				"with %d exceptions listed.", row.Template.Width(), row.Template.Height(), row.Group, row.Rule, row.Gardens)
			if distinct := len(slices.Compact(o.uncovered)); o.last != want || uint64(distinct) != row.Gardens {
				t.Errorf("got %d patterns and %q, want %q", distinct, o.last, want)
			}
		})
	}
}

// Every state of these templates is put to the oracle, so each pattern is held to it and not only their number.
func TestTemplatesMatchTheOracle(t *testing.T) {
	random, mixed := rand.New(rand.NewPCG(2, 2)), 0
	for round := range 18 {
		group := []sym.Group{sym.None, sym.Horizontal, sym.Vertical}[round%3]
		space := oracle.RandomSpace(random, 2+random.IntN(4), 2+random.IntN(3), group, 7)
		rule := oracle.MaybeVary(random, life.Rule{Birth: 1 << random.IntN(9), Survival: 1 << random.IntN(9)})
		var want []string
		for state := range uint64(1) << space.Bits() {
			if p := space.Pattern(sym.State{Lo: state}); !oracle.Precede(rule, p, nil) {
				want = append(want, slashed(p))
			}
		}
		slices.Sort(want)
		text := certify(t, space.Template(), group, rule)
		if o := run(t, text); !o.proved || !slices.Equal(o.uncovered, want) {
			t.Fatalf("got %v, want %v, from\n%s", o, want, text)
		}
		if len(want) > 0 && len(want) < 1<<space.Bits() {
			mixed++
		}
	}
	if mixed < 5 {
		t.Errorf("only %d templates held both Gardens and other patterns", mixed)
	}
}

func TestHenselsLettersAreEdens(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 10 {
		want := oracle.RandomHensel(random)
		ruleName, rule = want.String(), [512]int{}
		readRule()
		for block, next := range rule {
			if (next == 1) != want.Cell(block) {
				t.Fatalf("%s is wrong on block %09b", want, block)
			}
		}
	}
}

// sound returns the header and the lines of a text that leaves 4 Gardens.
func sound(t *testing.T) (header string, lines []string, rule life.Rule) {
	t.Helper()
	row := oracle.Gardens()[slices.IndexFunc(oracle.Gardens(), func(row oracle.Row) bool { return row.Gardens == 4 })]
	lines = slices.Collect(strings.Lines(certify(t, row.Template, row.Group, row.Rule)))
	return strings.Join(lines[:5], ""), lines[5:], row.Rule
}

func TestRefusesDamagedText(t *testing.T) {
	header, lines, _ := sound(t)
	body, rest := strings.Join(lines, ""), strings.Join(lines[1:], "")
	tile := strings.Fields(lines[0])[0]
	for _, c := range []struct{ text, want string }{
		{"", "header"},
		{header, "only 0 certificates"},
		{header + rest, "is missing"},
		{header + lines[1] + rest, "is missing"},
		{header + strings.Join(lines[:len(lines)-1], ""), "is missing"},
		{header + body + strings.Fields(lines[1])[0] + " 0\n", "leaves more than the 0"},
		{header + strings.Replace(body, " 0 ", " 1 ", 1), "claims 1 Gardens, but has at most 0"},
		{header + body + tile + " -1\n", "bad number"},
		{header + body + tile + " 0 1000\n", "bad seam"},
		{header + body + "\n", "does not start with a tile"},
		{header + body + strings.Replace(lines[0], "+", "O", 1), "not a tile like the first"},
		{header + strings.Replace(body, "+", "?", 1), "not a tile like the first"},
		{header + strings.Replace(body, "/", "+", 1), "not a tile like the first"},
		{strings.Replace(header, "B3/", "B4/", 1) + body, "tile"},
		{strings.Replace(header, "B3/", "B3z/", 1) + body, "not a rule"},
		{strings.Replace(header, "none", "d", 1) + body, "the symmetry must"},
		{strings.Replace(header, "none", "h", 1) + body, "the symmetry must"},
		{strings.NewReplacer("none", "v", "template +", "template O").Replace(header) + body, "the symmetry must"},
		{strings.Replace(header, "none", "v", 1) + body, "not a tile like the first"},
		{strings.Replace(header, "/++++/", "/+++/", 1) + body, "template is bad"},
		{strings.Replace(header, "template ", "template "+strings.Repeat("+", 30), 1) + body, "30x14"},
		{strings.Replace(header, "certificates 1", "certificates 2", 1) + body, "format 1"},
	} {
		if o := run(t, c.text); o.proved || !strings.Contains(o.last, c.want) {
			t.Errorf("got %q, want %q, from\n%.300s", o.last, c.want, c.text)
		}
	}
}

// Whatever seams a text offers, it cannot hide a Garden.
func TestNoSeamCoversAGarden(t *testing.T) {
	header, lines, rule := sound(t)
	var everySeam strings.Builder
	for seam := range 1 << 12 {
		fmt.Fprintf(&everySeam, " %x", seam)
	}
	i := slices.IndexFunc(lines, func(line string) bool { return strings.Fields(line)[1] != "0" })
	lines[i] = strings.Fields(lines[i])[0] + " 0" + everySeam.String() + "\n"
	o := run(t, header+strings.Join(lines, ""))
	if o.proved || len(o.uncovered) == 0 || !isGarden(t, rule, o.uncovered[0]) {
		t.Errorf("got %v", o)
	}
}

// Under a mirror, a tile does not stand for its transpose, whose patterns have the other mirror.
func TestAMirrorForbidsTransposing(t *testing.T) {
	const text = "eden certificates 1\nrule B012345678/S012345678\ntemplate ?+?/+?+/?+?/\nsymmetry v\n" +
		"turned 0\n"
	var lines string
	for _, tile := range []string{"?.?/.?./?.?/", "?O?/.?./?.?/", "?O?/.?./?O?/", "?O?/O?O/?.?/"} {
		lines += tile + " 1\n"
	}
	lines += "?O?/O?O/?O?/ 0\n"
	if o := run(t, text+lines); !strings.Contains(o.last, "?.?/O?O/?.?/ is missing") {
		t.Errorf("got %q", o.last)
	}
	if o := run(t, text+lines+"?.?/O?O/?.?/ 1\n"); !o.proved || len(o.uncovered) != 7 {
		t.Errorf("got %v, want all but the pattern that is all alive", o)
	}
}

// The tiles of 4x4 fix the two middle rows, so the centre is the middle 2x2. A level pair of live cells there
// is the transpose of an upright pair, so the tiles of one of the two may be left out.
func TestTheDiagonal(t *testing.T) {
	row := oracle.Gardens()[0]
	text := certify(t, row.Template, row.Group, row.Rule)
	without := func(centres ...string) string {
		var kept []string
		for line := range strings.Lines(text) {
			if line[4] != '/' || !slices.Contains(centres, line[6:8]+line[11:13]) {
				kept = append(kept, line)
			}
		}
		return strings.Join(kept, "")
	}
	level, upright := []string{"OO..", "..OO"}, []string{"O.O.", ".O.O"}
	want := run(t, text)
	for _, centres := range [][]string{level, upright} {
		if got := run(t, without(centres...)); got.last != want.last || !slices.Equal(got.uncovered, want.uncovered) {
			t.Errorf("without %v: got %q, want %q", centres, got.last, want.last)
		}
	}
	for _, centres := range [][]string{slices.Concat(level, upright), {"OOOO"}, {"O..O", ".OO."}} {
		if o := run(t, without(centres...)); !strings.Contains(o.last, "is missing") || o.proved {
			t.Errorf("without %v: got %q", centres, o.last)
		}
	}
}

// 9x9 is laid out as these boxes are. In 5x5, the mirror from top to bottom keeps only some of the fixed cells.
func TestTheSquareLayoutListsTheOraclesGardens(t *testing.T) {
	for _, row := range oracle.Squares() {
		t.Run(row.String(), func(t *testing.T) {
			p, err := cover.SquareLayout(plan.Job{Template: row.Template, Rule: row.Rule})
			if err != nil {
				t.Fatal(err)
			}
			path := filepath.Join(t.TempDir(), "job.eden")
			s, err := store.Create(path, p, tiles.Whole)
			if err != nil || s.Close() != nil {
				t.Fatal(err)
			}
			text := certifyAt(t, path, nil)
			o := run(t, text)
			if !o.proved || uint64(len(slices.Compact(o.uncovered))) != row.Gardens {
				t.Fatalf("got %d patterns and %q, want %d", len(o.uncovered), o.last, row.Gardens)
			}
			for i := 0; i < len(o.uncovered); i += 1 + len(o.uncovered)/50 {
				if !isGarden(t, row.Rule, o.uncovered[i]) {
					t.Errorf("%s has a predecessor", o.uncovered[i])
				}
			}
			lines := slices.Collect(strings.Lines(text))
			for i := 5; i < len(lines); i += len(lines) / 6 {
				if o := run(t, strings.Join(slices.Concat(lines[:i], lines[i+1:]), "")); !strings.Contains(o.last, "is missing") {
					t.Errorf("without line %d: got %q", i, o.last)
				}
			}
		})
	}
}

func TestPartsSayThatTheyAreParts(t *testing.T) {
	header, lines, _ := sound(t)
	text := header + strings.Join(lines, "")
	var uncovered []string
	for part := range 3 {
		o := run(t, text, "-shard", fmt.Sprintf("%d/3", part))
		want := fmt.Sprintf("PROVED IN PART: no tile is missing, and for %d of the %d", (len(lines)+2-part)/3, len(lines))
		if !strings.HasPrefix(o.last, want) {
			t.Errorf("got %q, want %q", o.last, want)
		}
		uncovered = append(uncovered, o.uncovered...)
	}
	slices.Sort(uncovered)
	uncovered = slices.Compact(uncovered) // Two parts may list images of one pattern.
	if whole := run(t, text); len(uncovered) != 4 || !slices.Equal(uncovered, whole.uncovered) {
		t.Errorf("the parts leave %v, and the whole %v", uncovered, whole.uncovered)
	}
	if o := run(t, text, "-sample", "2"); !strings.HasPrefix(o.last, "PROVED IN PART: no tile is missing, and for 2 of") {
		t.Errorf("a sample gives %q", o.last)
	}
	if o := run(t, header+strings.Join(lines[1:], ""), "-sample", "2"); o.proved {
		t.Error("a sample overlooked a missing tile")
	}
	for _, shard := range []string{"3/3", "-1/3", "1", "0/0", "0/2x"} {
		if run(t, text, "-shard", shard).proved {
			t.Errorf("shard %s was taken", shard)
		}
	}
}

// These halves are large enough to have bundles. A table may mark a seam only if it serves every state of the bundle.
func TestTablesMarkOnlySeamsThatServe(t *testing.T) {
	ruleName, rule, mirrored = "B3/S", [512]int{}, false
	readRule()
	random := rand.New(rand.NewPCG(4, 4))
	for _, tile := range []string{
		"++++++++/.++..++./O..O.O../" + strings.Repeat("......../", 3),
		"++++++/+.++.+/.+..+./....../....../" + strings.Repeat("....../", 5),
	} {
		width, height = strings.Index(tile, "/"), strings.Count(tile, "/")
		seams := make([]uint64, 64)
		for i := range seams {
			seams[i] = random.Uint64N(1<<(2*width+4)) & random.Uint64() & random.Uint64()
		}
		h := newHalf(tile, 0, seams)
		var marked, partly set
		for state := range 1 << len(h.open) {
			served := h.serving(state)
			if h.table[state%h.bundles]&^served != 0 {
				t.Fatalf("%s: the table has a seam that does not serve state %d", tile, state)
			}
			marked |= h.table[state%h.bundles]
			partly |= served ^ h.serving(state%h.bundles)
		}
		if marked == 0 || partly == 0 {
			t.Errorf("%s: seams %x are marked, and %x serve a part of a bundle", tile, marked, partly)
		}
	}
}

func TestDisjointMatchesItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	var lists [2][]bundle
	for i := range 1500 {
		lists[i%2] = append(lists[i%2], bundle{random.Uint64() & random.Uint64() & 0xffffffff, i / 2})
	}
	times := map[[2]int]int{}
	disjoint(slices.Clone(lists[0]), slices.Clone(lists[1]), func(top, bottom int) { times[[2]int{top, bottom}]++ })
	for _, top := range lists[0] {
		for _, bottom := range lists[1] {
			if got := times[[2]int{top.number, bottom.number}]; got > 1 || (got == 1) != (top.seams&bottom.seams == 0) {
				t.Fatalf("%v and %v were reported %d times", top, bottom, got)
			}
		}
	}
}

func TestStaysSmallAndAlone(t *testing.T) {
	for folder, limit := range map[string]int{".": 500, "orphan": 99} {
		paths, _ := filepath.Glob(folder + "/*.*")
		lines := 0
		for _, path := range paths {
			if strings.HasSuffix(path, "_test.go") {
				continue
			}
			source, readErr := os.ReadFile(path)
			file, err := parser.ParseFile(token.NewFileSet(), path, source, parser.ImportsOnly)
			if err := errors.Join(readErr, err); err != nil {
				t.Fatal(err)
			}
			for _, imported := range file.Imports {
				if name := imported.Path.Value; strings.Contains(name, ".") || strings.HasPrefix(name, `"eden`) {
					t.Errorf("%s imports %s", path, name)
				}
			}
			lines += bytes.Count(source, []byte("\n"))
		}
		if lines == 0 || lines > limit {
			t.Errorf("%s has %d lines, and the limit is %d", folder, lines, limit)
		}
	}
}

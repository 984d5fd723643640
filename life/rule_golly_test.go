package life

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// transitions lists the 51 arrangements by name.
func transitions() (names []string) {
	for count, letters := range letters {
		if letters == "" {
			names = append(names, strconv.Itoa(count))
		}
		for _, letter := range letters {
			names = append(names, fmt.Sprintf("%d%c", count, letter))
		}
	}
	return names
}

// allBlocks returns a pattern that shows each of the 512 blocks.
func allBlocks() *Pattern {
	p := NewPattern(32*5, 16*5)
	for block := range 512 {
		for cell := range 9 {
			p.Set(block%32*5+1+cell%3, block/32*5+1+cell/3, Cell(block>>cell&1))
		}
	}
	return p
}

// golly steps a pattern once, and returns it with the rule as Golly spells it.
func golly(t *testing.T, rule string, p *Pattern) (*Pattern, string) {
	t.Helper()
	if _, err := exec.LookPath("bgolly"); err != nil {
		t.Skip("needs bgolly")
	}
	var rle bytes.Buffer
	if err := (&File{Pattern: p, Rule: Conway}).WriteRLE(&rle); err != nil {
		t.Fatal(err)
	}
	in, out := filepath.Join(t.TempDir(), "in.rle"), filepath.Join(t.TempDir(), "out.rle")
	if err := os.WriteFile(in, bytes.Replace(rle.Bytes(), []byte(Conway.String()), []byte(rule), 1), 0o600); err != nil {
		t.Fatal(err)
	}
	log, err := exec.CommandContext(t.Context(), "bgolly", "-m", "1", "-o", out, in).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", rule, err, log)
	}
	text, err := os.ReadFile(out)
	if err != nil {
		t.Fatal(err)
	}
	file, err := Read(bytes.NewReader(text), ReadOptions{Bounded: true})
	if err != nil {
		t.Fatal(err)
	}
	return file.Pattern, string(regexp.MustCompile(`rule = (\S+)`).FindSubmatch(text)[1])
}

func compareWithGolly(t *testing.T, text string) {
	t.Helper()
	rule, err := ParseRule(text)
	if err != nil {
		t.Fatal(err)
	}
	want, spelling := golly(t, text, allBlocks())
	got := rule.Step(allBlocks())
	if rule.Cell(0) { // Golly shows the negative, to keep the background dead.
		for i := range got.cells {
			got.cells[i] ^= Alive
		}
	}
	if !got.Trim(Dead).Equal(want) || rule.String() != spelling {
		t.Errorf("%s, which is %v here and %s in Golly: the same step is %v",
			text, rule, spelling, got.Trim(Dead).Equal(want))
	}
}

func TestEveryTransitionAgainstGolly(t *testing.T) {
	if len(transitions()) != 51 {
		t.Fatal(transitions())
	}
	for _, name := range transitions() {
		compareWithGolly(t, "B"+name+"/S")
		compareWithGolly(t, "B/S"+name)
	}
}

func TestRandomRulesAgainstGolly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		var text strings.Builder
		for _, side := range []string{"B", "/S"} {
			text.WriteString(side)
			for count := 1; count <= 8; count++ {
				shuffled := []byte(letters[count])
				random.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
				if n := random.IntN(len(shuffled) + 2); n == 0 {
					fmt.Fprint(&text, count)
				} else if n <= len(shuffled) {
					fmt.Fprintf(&text, "%d%s%s", count, "-"[:random.IntN(2)], shuffled[:n])
				}
			}
		}
		compareWithGolly(t, text.String())
	}
}

// Golly saves no position, so a pattern that touches an edge shows where it was placed.
func TestBoundedBoardsAgainstGolly(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range 80 {
		width, height := 1+random.IntN(7), 1+random.IntN(7)
		p := NewPattern(1+random.IntN(width), 1+random.IntN(height))
		for j := range p.cells {
			p.cells[j] = Cell(random.IntN(2))
		}
		p.cells[0] = Alive
		text := fmt.Sprintf("%s:%c%d,%d", []string{"B3/S23", "B12-a4/S03i58"}[i/2%2], "TP"[i%2], width, height)
		rule, grid, _ := ParseRuleAndGrid(text)
		board, edge, err := (&File{Pattern: p, Grid: grid}).Board()
		if err != nil {
			t.Fatal(err)
		}
		want, _ := golly(t, text, p)
		if got := rule.StepOn(edge, board); got.Live() != want.Live() || got.Live() > 0 && !got.Trim(Dead).Equal(want) {
			t.Errorf("%s takes\n%s\nto\n%s\nbut in Golly to\n%s", text, p, got, want)
		}
	}
}

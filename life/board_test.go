package life

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// placings gives, for the start of an RLE of one row of three cells, its place on a board of 8x7.
var placings = map[string][2]int{
	"x = 3, y = 1, rule = B3/S23:P8,7":                         {3, 3},
	"x = 6, y = 4, rule = B3/S23:P8,7":                         {1, 1},
	"x = 1, y = 1, rule = B3/S23:P8,7":                         {4, 3},
	"x = 0, y = 0, rule = B3/S23:P8,7":                         {0, 0},
	"x = 3, y = 0, rule = B3/S23:P8,7":                         {0, 0},
	"x = 9, y = 1, rule = B3/S23:P8,7":                         {0, 0},
	"x = 3, y = 8, rule = B3/S23:P8,7":                         {0, 0},
	"#r B3/S23:P8,7":                                           {4, 3},
	"#CXRLE Pos=-3,2\nx = 0, y = 0, rule = B3/S23:P8,7":        {1, 5},
	"#N late\n#CXRLE Pos=-3,2\nx = 3, y = 1, rule = Life:P8,7": {3, 3},
}

func boardOf(text string) *Pattern {
	board, _, err := must(read(text, ReadOptions{Bounded: true})).Board()
	return must(board, err)
}

func TestBoardPlacesAnRLE(t *testing.T) {
	for start, at := range placings {
		want := must(FromRows("OOO")).Crop(-at[0], -at[1], 8, 7)
		if got := boardOf(start + "\n3o!"); !got.Equal(want) {
			t.Errorf("%q: got %s, want %s", start, rowsOf(got), rowsOf(want))
		}
		var again strings.Builder
		must(0, must(read(start+"\n3o!", ReadOptions{Bounded: true})).WriteRLE(&again))
		if got := boardOf(again.String()); !got.Equal(want) {
			t.Errorf("%q moved to %s when it was written as\n%s", start, rowsOf(got), &again)
		}
	}
}

// Golly's files do not say where a pattern ends up. But in this rule the cells spread until
// they meet the board's edges, so the shape that they reach shows where they began.
func TestBoardPlacesAnRLEAsGollyDoes(t *testing.T) {
	if _, err := exec.LookPath("bgolly"); err != nil {
		t.Skip("needs bgolly")
	}
	const spreading = "B1/S012345678"
	in, out := filepath.Join(t.TempDir(), "in.rle"), filepath.Join(t.TempDir(), "out.rle")
	for start := range placings {
		text := strings.NewReplacer("B3/S23", spreading, "Life", spreading).Replace(start) + "\n3o!\n"
		must(0, os.WriteFile(in, []byte(text), 0o600))
		must(exec.CommandContext(t.Context(), "bgolly", "-m", "6", "-o", out, in).Output())
		want := must(Read(bytes.NewReader(must(os.ReadFile(out))), ReadOptions{Bounded: true})).Pattern
		got := boardOf(text)
		for range 6 {
			got = must(ParseRule(spreading)).StepOn(DeadEdge, got)
		}
		if !got.Trim(Dead).Equal(want) {
			t.Errorf("%q: got %s, but Golly has %s", start, rowsOf(got), rowsOf(want))
		}
	}
}

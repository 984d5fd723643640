package lettering

import (
	"strings"
	"testing"
)

func TestWrite(t *testing.T) {
	const want = `
................
.O...O.OOO....O.
.O...O..O.....O.
.O...O..O.....O.
.OOOOO..O.....O.
.O...O..O.....O.
.O...O..O.......
.O...O.OOO....O.
................`
	if got, err := Write(" Hi ! "); err != nil || "\n"+got.String() != want {
		t.Errorf("got %v\n%s", err, got)
	}
}

func TestEveryCharacterHasItsOwnShape(t *testing.T) {
	seen := map[string]rune{}
	for _, letter := range "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.,!?':-+=/()&♥" {
		p, err := Write(string(letter))
		if err != nil || p.Live() == 0 || seen[p.String()] != 0 {
			t.Errorf("%c: %v, or like %q:\n%s", letter, err, seen[p.String()], p)
		}
		seen[p.String()] = letter
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{" ": "no letters", "Zoë": "'ë'", strings.Repeat("a", 101): "the limit is"} {
		if _, err := Write(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

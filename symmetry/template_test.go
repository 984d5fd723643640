package symmetry_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"eden/symmetry"
)

// Checkpoints and workers hold a template as its text, so every one must read back.
func TestEveryTemplateReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		marks := "+O.?+O.?"[random.IntN(4):][:1+random.IntN(4)]
		rows, width := make([]string, 1+random.IntN(6)), 1+random.IntN(6)
		for y := range rows {
			for range width {
				rows[y] += string(marks[random.IntN(len(marks))])
			}
		}
		text := strings.Join(rows, "\n")
		if template, err := symmetry.ReadTemplate(strings.NewReader(text)); err != nil || template.String() != text {
			t.Fatalf("%q came back as %q, %v", text, template, err)
		}
	}
}

func TestTemplatesInOtherFormats(t *testing.T) {
	for _, text := range []string{
		"x = 3, y = 2, rule = B36/S23\n?2+$ob+!", "?,+,+\n1,0,+\n", "# a note\n? + +\n\no . +",
		`["?++", "O.+"]`, "3 2\n?++\nO.+",
	} {
		if template, err := symmetry.ReadTemplate(strings.NewReader(text)); err != nil || template.String() != "?++\nO.+" {
			t.Errorf("%q: got %q, %v", text, template, err)
		}
	}
}

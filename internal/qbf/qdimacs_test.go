package qbf

import (
	"bytes"
	"compress/gzip"
	"reflect"
	"strings"
	"testing"
)

const sample = "p cnf 4 2\na 1 2 0\ne 3 4 0\n1 -3 0\n-2 3 4 0\n"

var sampleFormula = &Formula{Universal: []int{1, 2}, Existential: []int{3, 4}, Clauses: [][]int{{1, -3}, {-2, 3, 4}}}

func TestReadSpellings(t *testing.T) {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if _, err := packer.Write([]byte(sample)); err != nil || packer.Close() != nil {
		t.Fatal("cannot pack the sample")
	}
	for name, text := range map[string]string{
		"plain":   sample,
		"gzip":    packed.String(),
		"windows": "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n"),
		"old mac": strings.ReplaceAll(sample, "\n", "\r"),
		"utf-16":  "\xff\xfe" + strings.Join(strings.Split(sample, ""), "\x00") + "\x00",
		"loose":   "c note\n\n p  cnf 9 2\ne 0\na 1 0\na\t2 0\ne 3 0\ne 4 0\n1\n-3 0 -2\nc note\n3 4 0\n%\n0",
	} {
		if got, err := Read(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, sampleFormula) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestReadRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "holds no formula",
		"1 2 0":                          "line 1: want the header",
		"p cnf 2 1\np cnf 2 1":           "line 2: a second header",
		"p cnf 2 1\ne 1 0\na 2 0\n1 2 0": "line 3: a universal block follows",
		"p cnf 2 1\na 1 0\n1 2 0":        "line 3: variable 2 has no quantifier",
		"p cnf 2 1\na 1 0\ne 1 0":        "line 3: variable 1 is quantified twice",
		"p cnf 2 1\na 1 2":               "line 2: a quantifier line does not end",
		"p cnf 2 1\na -1 0":              "line 2: unexpected -1",
		"p cnf 2 2\n1 0\na 2 0":          "line 3: a quantifier follows a clause",
		"p cnf 2 1\n1 -3 0":              "line 2: literal -3 is beyond",
		"p cnf 2 1\n1 x 0":               `line 2: "x" is not a literal`,
		"p cnf 2 1\n1 2":                 "line 2: the last clause does not end",
		"p cnf 2 2\n1 2 0":               "ends after 1 of the 2 clauses",
		"p cnf 2 1\n1 0\n2 0":            "line 3: there are more clauses",
	} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestWriteICNF(t *testing.T) {
	var text strings.Builder
	err := sampleFormula.WriteICNF(t.Context(), &text, sampleFormula.GrayStates())
	if want := "p inccnf\n1 -3 0\n-2 3 4 0\na -1 -2 0\na 1 -2 0\na 1 2 0\na -1 2 0\n"; err != nil ||
		text.String() != want {
		t.Errorf("got %q, %v, want %q", text.String(), err, want)
	}
}

// FuzzRead holds that whatever is read is written back the same, and is decided
// as brute force decides it.
func FuzzRead(f *testing.F) {
	f.Add(sample)
	f.Add("p cnf 3 3\na 1 2 0\ne 3 0\n1 3 0\n2 -3 0\n1 -1 0\n")
	f.Add("p cnf 1 2\n1 1 0\n0\n")
	f.Fuzz(func(t *testing.T, text string) {
		formula, err := Read(strings.NewReader(text))
		if err != nil || len(formula.Universal) > 8 || len(formula.Existential) > 16 {
			return
		}
		var written bytes.Buffer
		if err := formula.WriteQDIMACS(&written, "a comment"); err != nil {
			t.Fatal(err)
		}
		if again, err := Read(&written); err != nil || !reflect.DeepEqual(again, formula) {
			t.Fatalf("%v came back as %v, %v", formula, again, err)
		}
		if decide(t, formula, 1).Verdict == False {
			return
		}
		for state := range formula.GrayStates() {
			if !satisfiable(formula.Clauses, state...) {
				t.Fatalf("%v is false at %v", formula, state)
			}
		}
	})
}

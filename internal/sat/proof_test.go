package sat

import "testing"

func TestProofFormatGoesByContent(t *testing.T) {
	for start, want := range map[string]string{
		"1 -2 0\nd 1 0\n0\n":          "drat",
		"c a comment\r\nd 3  4 0\r\n": "drat",
		"0\n":                         "drat",
		"9 1 -2 0 3 4 0\n":            "lrat",
		"9 d 3 4 0\n":                 "lrat",
		"9 0 3 4 0\n":                 "lrat",
		"o 1 1 0\na 2 1 0\n":          "frat",
		"pseudo-Boolean proof version 2.0\nf 8\n": "pbp",
		"a\x02\x05\x00d\x02\x00a\x00":             "drat",
		"a\x02\x05\x00a\x04":                      "drat",
		"a\x12\x02\x05\x00\x06\x08\x00":           "lrat",
		"o\x02\x02\x00a\x04\x02\x00":              "frat",
		"":                                        "",
		"UNSAT\n":                                 "",
		"s UNSATISFIABLE\n":                       "",
		"\x1f\x8b\x08\x00":                        "",
	} {
		if got := proofFormat([]byte(start)); got != want {
			t.Errorf("%q is %q, want %q", start, got, want)
		}
	}
}

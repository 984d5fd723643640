package life

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

// sampleRows has an empty row, and neither side is symmetric.
const sampleRows = "O..O/..../.OOO/..O."

// spellings holds the sample in every format.
var spellings = map[string]string{
	"rle":               "#N Sample\n#C x = 9 is a comment\nx = 4, y = 4, rule = B3/S23\no2bo2$b3o$2bo!\n",
	"rle, bare":         "o2bo2$b3o$2bo\n",
	"rle, bare, split":  "o\n2bo2$b3o$2bo!\n",
	"rle, titled":       "Code: Select all\nY=4 X=4 RULE=23/3\no2bo2\n$b3\n#C between\no$2bo! 3o$\nx = 1, y = 1\n",
	"rle, small header": "x = 2, y = 0\no 2b o 2$ b 3o $ 2b o !\n",
	"rle, capitals":     "x = 4, y = 4\nO2BO2$B3O$2BO!\n",
	"rle, old letters":  "#r 23/3\nx = 4, y = 4\nx2by2$b3z$2bo!\n",
	"history":           "x = 4, y = 4, rule = LifeHistory\nABDC$4D$.ACE$2.A!\n",
	"cells":             "!Name: Sample\n!\nO..O\n\n.OOO\n..O\n",
	"cells, full":       "# a note\n####\n*..*\n....\n\n.***\n..*.\n",
	"hashes":            "#..#\n....\n.###\n..#.\n",
	"digits":            "1001\n0000\n0111\n0010\n",
	"table":             "1, 0, 0, 1\n0, 0, 0, 0\n,,,\n0, 1, 1, 1\n0, 0, 1, 0\n",
	"life 1.05":         "#Life 1.05\n#R 23/3\n#P 6 -1\n***\n.*\n#P 5 -3\n*..*\n",
	"life 1.05, bare":   "#P\n*..*\n.\n.***\n..*\n",
	"life 1.06":         "#Life 1.06\n1 3\n-1 0\n2 0\n0 2\n1 2\n2 2\n",
	"coordinates":       "0 0\n(3, 0)\n1,2\n2 2\n3 2\n2 3\n",
	"macrocell":         "[M2] (test)\n#R B3/S23\n$$$......*$$.......*$\n$$$.*$$**$*$\n4 0 0 1 2\n5 0 3 0 0\n",
	"macrocell, states": "[M2]\n#R LifeHistory\n1 1 2 0 0\n1 0 3 4 0\n1 0 1 0 0\n1 5 1 1 0\n2 1 2 3 4\n",
}

func read(text string, options ReadOptions) (*File, error) {
	return Read(strings.NewReader(text), options)
}

func rowsOf(p *Pattern) string { return strings.Join(p.Rows(), "/") }

func pack(text string) string {
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write([]byte(text))
	_ = packer.Close()
	return packed.String()
}

// widen writes text in UTF-16, or in UTF-32 if it has no surrogates.
func widen(text string, size int, bigEndian bool) string {
	var wide []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		little := []byte{byte(unit), byte(unit >> 8), 0, 0}[:size]
		if bigEndian {
			slices.Reverse(little)
		}
		wide = append(wide, little...)
	}
	return string(wide)
}

func TestReadEverySpellingHoweverSaved(t *testing.T) {
	replacing := func(with string) func(string) string {
		return func(s string) string { return strings.ReplaceAll(s, "\n", with) }
	}
	savings := map[string]func(string) string{
		"as is":         func(s string) string { return s },
		"gzip":          pack,
		"bom":           func(s string) string { return "\ufeff" + s },
		"utf-16le":      func(s string) string { return widen("\ufeff"+s, 2, false) },
		"utf-16be":      func(s string) string { return widen("\ufeff"+s, 2, true) },
		"utf-16 no bom": func(s string) string { return widen(s, 2, false) },
		"utf-32le":      func(s string) string { return widen("\ufeff"+s, 4, false) },
		"utf-32be gzip": func(s string) string { return pack(widen(s, 4, true)) },
		"crlf":          replacing("\r\n"),
		"crcrlf":        replacing("\r\r\n"),
		"cr":            replacing("\r"),
		"double-spaced": replacing("\n\n"),
		"indented":      func(s string) string { return "\t" + replacing(" \n\t")(s) },
		"hard spaces":   func(s string) string { return strings.ReplaceAll(s, " ", "\xa0") },
		"blank ends":    func(s string) string { return "\n\n" + s + "\n\n" },
		"no last end":   strings.TrimSpace,
		"dos end":       func(s string) string { return s + "\x1a\x00\x00" },
	}
	for spelling, text := range spellings {
		for saving, save := range savings {
			file, err := read(save(text), ReadOptions{})
			if err != nil {
				t.Errorf("%s, %s: %v", spelling, saving, err)
			} else if got := rowsOf(file.Pattern); got != sampleRows || file.Rule != Conway {
				t.Errorf("%s, %s: got %s in %v", spelling, saving, got, file.Rule)
			}
		}
	}
}

func TestReadBox(t *testing.T) {
	for text, want := range map[string]string{
		"x = 3, y = 2\no!":             "O../...",
		"x = 3, y = 0\no!":             "O..",
		"x = 1, y = 1\nob$!":           "O.",
		"x = 2, y = 1\n!":              "..",
		"x = 0, y = 0\n!":              "",
		"2$bo!":                        "../../.O",
		"x = 2, y = 1\no?!":            "O?",
		"O\n\nO":                       "O/./O",
		"...\n.O\n?":                   ".../.O./?..",
		"1 1\n1 1":                     "OO/OO",
		"`x = 3, y = 2\no!`":           "O../...",
		"[(3, 5), (4, 6)]":             "O./.O",
		"live = {(10, 11),\n(11, 11)}": "OO",
		"array([[0, 1, 1],\n  [1,\n0, 0]], dtype=uint8)": ".OO/O..",
		"[[0. 1. 1.]\n [1. 0. 0.]]":                      ".OO/O..",
		"[[true,false,false]]":                           "O..",
		"2.000e+00 0.000e+00\n4.000e+00 1.000e+00":       "O../..O",
		"y,x\n0,2\n1,4":                                  "O../..O",
		"# row col\n0 2\n1 4":                            "O../..O",
		"x,y\n0,2\n1,4":                                  "O./../.O",
		"#Life 1.06\n1 0\n0 1":                           ".O/O.",
		"#Life 1.05\n#P 0 0\n..\n.*\n.":                  "../.O/..",
	} {
		if file, err := read(text, ReadOptions{}); err != nil || rowsOf(file.Pattern) != want {
			t.Errorf("%q: got %v, %v, want %s", text, file, err, want)
		}
	}
}

func TestReadRule(t *testing.T) {
	for _, text := range []string{
		"x = 1, y = 1, rule = b36/s23\no!", "x = 1, y = 1, rule = B36/S23History\nA!", "x = 1, y = 1\nrule = 23/36\no!",
		"#r 23/36\no!", "!Rule: B36/S23\nO", "# rule: B36/S23\nO", "#Life 1.05\n#R 23/36\n*", "[M2]\n#R B36/S23\n*$",
	} {
		if file, err := read(text, ReadOptions{}); err != nil || file.Rule.String() != "B36/S23" || !file.NamesRule {
			t.Errorf("%q: got %v, %v", text, file, err)
		}
		if file, err := read(text, ReadOptions{Rule: &Conway}); err != nil || file.Rule != Conway {
			t.Errorf("%q with a rule given: got %v, %v", text, file, err)
		}
	}
}

func TestReadHistoryOrphan(t *testing.T) {
	for text, want := range map[string]string{
		"x = 4, y = 2, rule = LifeHistory\n.AB$DC!": "?O.?/.O??",
		".AB!":                            "?O.",
		"[M2]\n#R LifeHistory\n1 1 2 0 1": "O./?O",
		"x = 3, y = 1, rule = Life\nbo!":  ".O.",
	} {
		if file, err := read(text, ReadOptions{HistoryOrphan: true}); err != nil || rowsOf(file.Pattern) != want {
			t.Errorf("%q: got %v, %v, want %s", text, file, err, want)
		}
	}
}

func TestReadKeepsCreditsAsText(t *testing.T) {
	file, err := read("#N Caf\xe9 \x1b[31m\n#O Zoë\n#C one\n#C two\nx = 1, y = 1\no!", ReadOptions{})
	if err != nil || file.Name != "Café  [31m" || file.Author != "Zoë" ||
		!slices.Equal(file.Comments, []string{"one", "two"}) || file.NamesRule {
		t.Errorf("got %#v, %v", file, err)
	}
}

func TestReadRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "holds no pattern",
		"#C only a comment\n":                   "holds no pattern",
		"\n<html>":                              "line 2: this is a web page",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR":   "picture is damaged",
		pack("bo$2bo$3o!")[:20]:                 "cut short",
		"#MCell 4.20":                           "line 1: MCell",
		"x = 3, y = 3\n":                        "line 1: no cells follow",
		"x = -3, y = 3\no!":                     `line 1: x = "-3"`,
		"x = 3, y = 3, z = 3\no!":               `line 1: the header holds "z = 3"`,
		"x = 3, y = 3\nbo$\n2bq!":               "line 3: unexpected 'q'",
		"b2q$\n3o!":                             "line 1: unexpected 'q'",
		"x = 3, y = 3\no$2":                     "line 2: the file is cut short",
		"x = 3, y = 3\n0o!":                     "line 2: a run has length 0",
		"x = 3, y = 3, rule = Life\nAC!":        "line 2: a cell has state 3",
		"x = 1, y = 1, rule = B2/S34H\no!":      `line 1: rule "B2/S34H" is not supported`,
		"x = 1, y = 1, rule = B3/S23H\no!":      `rule "B3/S23H" is not supported`,
		"x = 1, y = 1, rule = 345/2/4\nA!":      `rule "345/2/4" is not supported`,
		"x = 1, y = 1, rule = R2,C2,S3,B3\no!":  `rule "R2,C2,S3,B3" is not supported`,
		"x = 1, y = 1, rule = Life:T9,9\no!":    `bounded grid "T9,9"`,
		"[M2]\n#R WireWorld\n1 1 0 0 0":         `line 2: rule "WireWorld"`,
		"O.\n.Q":                                "line 2: unexpected 'Q'",
		"O O\nOOO":                              "line 1: gaps seem",
		" O\nOO":                                "line 2: gaps seem",
		"11 11\n11 11":                          "ReadOptions.Format = coordinates",
		"10,11\n11,10\n1,0":                     "ReadOptions.Format = table",
		"1\n111":                                "line 2: this row has 3 cells",
		"#REF!\t1\t0\n0\t0\t1":                  `line 1: "#REF!" is a spreadsheet's error`,
		"0,0,1\n#N/A,#N/A,#N/A":                 `line 2: "#N/A"`,
		"0;0;1\n1;#WERT!;#WERT!":                `line 2: "#WERT!"`,
		"3,4\n#DIV/0!,5\n5,6":                   `line 2: "#DIV/0!"`,
		"x = 2, y = 1, rule = LifeHistory\nAF!": "line 2: a cell has state 6",
		"[M2]\n#R B36/S23Super\n1 6 0 0 1":      "line 3: a cell has state 6",
		"BM\x9a\x00\x00\x00\x00\x00\x00\x006":   "save it as PNG",
		"array([[0, 1, 1],\n...,\n[1, 0, 0]])":  "line 1",
		"1,0,1\n1,,1":                           "line 2: gaps seem",
		"#Life 1.06\n1 2\n3":                    `line 3: "3" is not a pair`,
		"[M2]\n*$\n4 1 2 0 0":                   "line 3: node 2 is used before",
		"[M2]\n*$\n5 1 0 0 0":                   "line 3: node 1 has level 3",
		"[M2]\n.........*$":                     "line 2: a macrocell leaf is larger",
		"#C eden:free 5o!\nx = 1, y = 1\no!":    "outside the pattern's box",
	} {
		if _, err := read(text, ReadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestReadRefusesBombsCheaply(t *testing.T) {
	tree := "[M2]\n*$\n"
	for level := 4; level <= 30; level++ {
		tree += fmt.Sprintf("%d %[2]d %[2]d %[2]d %[2]d\n", level, level-3)
	}
	for name, text := range map[string]string{
		"header":      "x = 1000000000, y = 1000000000\no!",
		"long header": "x = 99999999999999999999, y = 1\no!",
		"runs":        "60000000o60000000$o!",
		"coordinates": "#Life 1.06\n-1000000000 -1000000000\n1000000000 1000000000",
		"tree":        tree,
		"png":         hugePNG(),
		"pbm":         "P4 60000 60000\n",
		"nodes":       "[M2]\n" + strings.Repeat("$\n", 700_000),
		"gzip":        strings.Repeat(pack(strings.Repeat("o", 1<<20)), 1000),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := read(text, ReadOptions{})
		runtime.ReadMemStats(&after)
		used := after.TotalAlloc - before.TotalAlloc
		if err == nil || !strings.Contains(err.Error(), "the limit is") || used > 80<<20 {
			t.Errorf("%s: got %v after allocating %d bytes", name, err, used)
		}
	}
}

// FuzzRead holds that no input panics any parser, and that whatever is read
// survives both writers. A choice past the formats leaves the reader to detect one.
func FuzzRead(f *testing.F) {
	formats := append(Formats(), "")
	detect := uint8(len(formats) - 1)
	for _, text := range spellings {
		f.Add(text, detect, false)
	}
	for _, c := range optionCases {
		f.Add(c.text, uint8(slices.Index(formats, c.options.Format)), false)
	}
	for _, path := range must(filepath.Glob("testdata/misread/*")) {
		f.Add(string(must(os.ReadFile(path))), detect, false)
	}
	sample := must(read(spellings["rle"], ReadOptions{}))
	for _, write := range []func(io.Writer) error{sample.WriteSVG, sample.WritePNG} {
		var drawing strings.Builder
		must(0, write(&drawing))
		f.Add(drawing.String(), detect, false)
	}
	f.Add("#C eden:free bo!\nx = 2, y = 1, rule = B0/S\no!", detect, true)
	f.Add(pack(spellings["history"]), detect, true)
	f.Fuzz(func(t *testing.T, text string, choice uint8, orphan bool) {
		file, err := read(text, ReadOptions{Format: formats[min(choice, detect)], HistoryOrphan: orphan})
		if err == nil && len(file.Pattern.cells) > 0 && len(file.Pattern.cells) < 1<<14 {
			checkRoundTrips(t, file)
		}
	})
}

package life

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Each file must be read as the table says, or be refused with the word that it gives.
func TestFilesThatAreEasilyMisread(t *testing.T) {
	table := csv.NewReader(bytes.NewReader(must(os.ReadFile("testdata/misread.tsv"))))
	table.Comma = '\t'
	for _, row := range must(table.ReadAll())[1:] {
		var options ReadOptions
		if rule, ok := strings.CutPrefix(row[1], "--rule "); ok {
			options.Rule = new(must(ParseRule(rule)))
		}
		f, err := Read(bytes.NewReader(must(os.ReadFile("testdata/misread/"+row[0]))), options)
		if err != nil {
			if word := row[6]; word == "" || !strings.Contains(err.Error(), word) {
				t.Errorf("%s: %v", row[0], err)
			}
		} else if got := summary(f); got != strings.Join(row[2:6], " ") {
			t.Errorf("%s: read %s, want %s", row[0], got, row[2:6])
		}
	}
}

func greyPNG(size int, rows ...[]uint8) string {
	picture := image.NewGray(image.Rect(0, 0, size*len(rows[0]), size*len(rows)))
	for y := range picture.Rect.Dy() {
		for x := range picture.Rect.Dx() {
			picture.SetGray(x, y, color.Gray{rows[y/size][x/size]})
		}
	}
	var data bytes.Buffer
	must(0, png.Encode(&data, picture))
	return data.String()
}

func summary(f *File) string {
	return fmt.Sprint(f.Pattern.Width(), " ", f.Pattern.Height(), " ", f.Pattern.Live(), " ", f.Rule)
}

// partialGIF is 4x3, but its first frame covers only a square of 2x2.
func partialGIF() string {
	palette := color.Palette{color.Black, color.White}
	first := image.NewPaletted(image.Rect(1, 1, 3, 3), palette)
	copy(first.Pix, []uint8{0, 1, 1, 0})
	second := image.NewPaletted(image.Rect(0, 0, 4, 3), palette)
	var data bytes.Buffer
	must(0, gif.EncodeAll(&data, &gif.GIF{
		Image: []*image.Paletted{first, second}, Delay: []int{1, 1},
		Config: image.Config{ColorModel: palette, Width: 4, Height: 3},
	}))
	return data.String()
}

const kaggle = "id,delta,start_0,start_1,start_2,start_3,stop_0,stop_1,stop_2,stop_3\n" +
	"7,1,0,0,0,1,1,0,1,1\n8,2,1,1,0,0,0,1,0,0\n"

var optionCases = []struct {
	text    string
	options ReadOptions
	want    string
}{
	{"xs7_2596", ReadOptions{}, ".OO./O..O/.O.O/..O."},
	{"xp2_7", ReadOptions{}, "O/O/O"},
	{"P1\n# note\n3 2\n010 1 1 0", ReadOptions{}, ".O./OO."},
	{"P4 3 2\n\x40\xc0", ReadOptions{Invert: true}, "O.O/..O"},
	{greyPNG(1, []uint8{0, 100, 200}), ReadOptions{}, "OO."},
	{greyPNG(1, []uint8{0, 100, 200}), ReadOptions{Threshold: 50}, "O.."},
	{greyPNG(5, []uint8{0, 255}, []uint8{0, 0}), ReadOptions{CellSize: 5}, "O./OO"},
	{kaggle, ReadOptions{}, "O./OO"},
	{kaggle, ReadOptions{Row: 2}, ".O/.."},
	{kaggle, ReadOptions{Row: 2, Columns: "start"}, "OO/.."},
	{"1 0\n0 0\n0 1\n1 1", ReadOptions{Format: "table"}, "O./../.O/OO"},
	{"1 0\n0 0\n0 1\n1 1", ReadOptions{Format: "coordinates"}, "OO/OO"},
	{" O\nO O", ReadOptions{Format: "spaces"}, ".O./O.O"},
	{" 1\n  1\n111", ReadOptions{Format: "spaces"}, ".O./..O/OOO"},
	{"11 11\n11 11", ReadOptions{Format: "table"}, "OOOO/OOOO"},
	{"[[1, 0], [0, 0]]", ReadOptions{Format: "coordinates"}, "OO"},
	{greyPNG(1, []uint8{150, 255, 150}), ReadOptions{}, "O.O"},
	{greyPNG(1, []uint8{0, 90, 90}), ReadOptions{Invert: true}, ".OO"},
	{partialGIF(), ReadOptions{}, "..../.O../..O."},
	{partialGIF(), ReadOptions{Invert: true}, "..../..O./.O.."},
	{`{"rule":"B3/S23","pattern":["O?",".O"]}`, ReadOptions{}, "O?/.O"},
}

func TestReadWithOptions(t *testing.T) {
	for _, c := range optionCases {
		if f, err := read(c.text, c.options); err != nil || rowsOf(f.Pattern) != c.want {
			t.Errorf("%q with %+v: got %v, %v, want %s", c.text, c.options, f, err, c.want)
		}
	}
}

func TestReadWarns(t *testing.T) {
	for text, want := range map[string]string{
		"x = 1, y = 1\no!\nx = 1, y = 1\no!":         "second pattern",
		"x = 3, y = 3\nbo$2bo":                       "!",
		"XOX\nOXO":                                   "alive",
		kaggle:                                       "ReadOptions.Row",
		"Glider\n.O.":                                "line 1 holds words",
		"x = 1, y = 1, rule = B0/S8\no!":             "Golly swaps",
		"x = 1, y = 1, rule = B0/S\no!":              "odd generation",
		greyPNG(1, []uint8{150, 255}):                "divided at 203",
		greyPNG(1, []uint8{0, 150, 255}):             "faint",
		"x = 3, y = 2, rule = LifeHistory\n.AB$2AB!": "ReadOptions.HistoryOrphan",
	} {
		if f, err := read(text, ReadOptions{}); err != nil || !strings.Contains(strings.Join(f.Warnings, "\n"), want) {
			t.Errorf("%q: got %+v, %v, want a warning with %q", text, f, err, want)
		}
	}
}

func TestProseSetsNoRule(t *testing.T) {
	for _, prose := range []string{"Unlike in B36/S23, this glides.", "found: an ancestor in B36/S23.", "! from B36/S23"} {
		f := must(read(prose+"\n.O.", ReadOptions{}))
		if f.Rule != Conway || len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0], `"B36/S23"`) {
			t.Errorf("%q: got %v, with warnings %q", prose, f.Rule, f.Warnings)
		}
	}
}

func TestPlainFilesGiveNoWarning(t *testing.T) {
	for _, text := range []string{
		"This is a sentence about B3/S23.\n.O.", "It runs in B36/S23.\n!Rule: B36/S23\n.O.", greyPNG(1, []uint8{0, 100, 250}),
		"x = 9, y = 2, rule = LifeHistory\n8BA$.8B!", "x = 2, y = 1, rule = LifeHistory\nAB!", "#WOW!\nx = 1, y = 1\no!",
	} {
		if f, err := read(text, ReadOptions{}); err != nil || len(f.Warnings) > 0 {
			t.Errorf("%q: got %+v, %v", text, f, err)
		}
	}
}

func TestEveryDrawingReadsBack(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range 40 {
		p := NewPattern(1+random.IntN(4<<(i%8)), 1+random.IntN(9))
		for j := range p.cells {
			p.cells[j] = Cell(random.IntN(2 + i%2))
		}
		p.cells[0] = Alive
		file := &File{Pattern: p, Rule: must(ParseRule("B3/S2-i34q"))}
		for name, write := range map[string]func(io.Writer) error{
			"png": file.WritePNG, "svg": file.WriteSVG,
			"scaled png": func(w io.Writer) error { return Drawing{Scale: 1 + i%7}.WritePNG(w, file) },
			"animation":  func(w io.Writer) error { return Drawing{Scale: i % 2 * 5}.WriteGIF(w, []*Pattern{p, nil}) },
			"terminal":   func(w io.Writer) error { return p.Draw(w, true) },
			"pipe":       func(w io.Writer) error { return p.Draw(w, false) },
		} {
			var text strings.Builder
			must(0, write(&text))
			f, err := read(text.String(), ReadOptions{})
			if err != nil || !f.Pattern.Equal(p) || len(name) == 3 && f.Rule != file.Rule {
				t.Fatalf("%s came back from %s as %v, %v", rowsOf(p), name, f, err)
			}
		}
	}
}

func TestApgcodes(t *testing.T) {
	for rle, want := range map[string]string{
		"2o$2o!": "xs4_33", "3o!": "xp2_7", "bo$2bo$3o!": "xq4_153",
		"b2o$o2bo$bobo$2bo!": "xs7_2596", "2o$2o5$2o$2o!": "xs8_33z66",
	} {
		if got, err := must(read(rle, ReadOptions{})).Apgcode(); got != want {
			t.Errorf("%s: got %s, %v, want %s", rle, got, err, want)
		} else if again, _ := must(read(got, ReadOptions{})).Apgcode(); again != want {
			t.Errorf("%s came back as %s", want, again)
		}
	}
	if code, err := must(read("o!", ReadOptions{})).Apgcode(); err == nil {
		t.Errorf("a pattern that dies is named %s", code)
	}
}

// hugePNG claims to be 60,000 pixels square.
func hugePNG() string {
	data := []byte(greyPNG(1, []uint8{0}))
	binary.BigEndian.PutUint32(data[16:], 60000)
	binary.BigEndian.PutUint32(data[20:], 60000)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return string(data)
}

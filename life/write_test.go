package life

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/gif"
	"image/png"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"eden/life/internal/format"
)

// largestCell is the side of a small pattern's cell, in pixels.
const largestCell = 24

func checkRoundTrips(t *testing.T, file *File) {
	t.Helper()
	for _, write := range []func(io.Writer) error{file.WriteRLE, file.WriteTwoStateRLE, file.WriteCells} {
		var text strings.Builder
		if err := write(&text); err != nil {
			t.Fatal(err)
		}
		again, err := read(text.String(), ReadOptions{})
		if err != nil || !again.Pattern.Equal(file.Pattern) || again.Rule != file.Rule {
			t.Fatalf("%v came back as %v, %v from\n%s", file, again, err, &text)
		}
	}
}

func TestWrittenFilesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		p := NewPattern(1+random.IntN(60), 1+random.IntN(8))
		states, c := 1+random.IntN(3), Dead
		for i, stickiness := 0, 1<<random.IntN(8); i < len(p.cells); i++ {
			if random.IntN(stickiness) == 0 {
				c = Cell(random.IntN(states))
			}
			p.cells[i] = c
		}
		file := &File{
			Pattern: p, Rule: Rule{Birth: uint16(random.IntN(512)), Survival: uint16(random.IntN(512))},
			Name: "two\nlines", Comments: []string{"Rule: of thumb\nx = 1, y = 1", "eden:free 3o!"},
		}
		if random.IntN(2) == 0 {
			file.Rule = Conway
		}
		checkRoundTrips(t, file)
		var text strings.Builder
		_ = file.WriteRLE(&text)
		for line := range strings.Lines(text.String()) {
			if len(line) > rleWidth+1 {
				t.Fatalf("line %q is too long", line)
			}
		}
	}
}

// allStates has a live, a dead and a free cell.
func allStates() *Pattern { return &Pattern{3, 1, []Cell{Alive, Dead, Free}} }

func checkPicture(t *testing.T, picture image.Image, want *Pattern) {
	t.Helper()
	if size := picture.Bounds().Size(); size != image.Pt(want.width*largestCell+1, want.height*largestCell+1) {
		t.Fatalf("the picture is %v", size)
	}
	for i, c := range want.cells {
		pixel := picture.At(i%want.width*largestCell+largestCell/2, i/want.width*largestCell+largestCell/2)
		if got := format.Palette.Index(pixel); got != int(c) {
			t.Errorf("cell %d has colour %d, want %d", i, got, c)
		}
	}
}

func TestPNG(t *testing.T) {
	var data bytes.Buffer
	if err := (&File{Pattern: allStates()}).WritePNG(&data); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&data)
	if err != nil {
		t.Fatal(err)
	}
	checkPicture(t, picture, allStates())
}

func TestGIFCentresItsFrames(t *testing.T) {
	var data bytes.Buffer
	large := NewPattern(5, 3)
	if err := WriteGIF(&data, []*Pattern{large, allStates()}); err != nil {
		t.Fatal(err)
	}
	animation, err := gif.DecodeAll(&data)
	if err != nil || len(animation.Image) != 2 {
		t.Fatalf("got %v, %v", animation, err)
	}
	checkPicture(t, animation.Image[0], large)
	checkPicture(t, animation.Image[1], allStates().Pad(1))
}

func TestDrawingSetsScaleAndSpeed(t *testing.T) {
	var data bytes.Buffer
	must(0, Drawing{Scale: 3, FrameTime: 250 * time.Millisecond}.WriteGIF(&data, []*Pattern{allStates(), allStates()}))
	animation := must(gif.DecodeAll(&data))
	if size := animation.Image[0].Rect.Size(); size != image.Pt(9, 3) || !slices.Equal(animation.Delay, []int{25, 200}) {
		t.Errorf("got frames of %v, shown for %v", size, animation.Delay)
	}
	err := Drawing{Scale: MaxScale}.WritePNG(io.Discard, &File{Pattern: NewPattern(100, 100)})
	if err == nil || !strings.Contains(err.Error(), "the limit is") {
		t.Errorf("a picture of 10,000 pixels square gave %v", err)
	}
}

func TestZeroValuesAreEmpty(t *testing.T) {
	for _, p := range []*Pattern{nil, {}, NewPattern(-1, -1)} {
		for _, q := range []*Pattern{p, p.Clone(), p.Trim(Dead), p.Pad(-1), Conway.Step(p), Rule{}.StepOn(Torus, p)} {
			if q.Width()+q.Height()+q.Live()+q.Defined() != 0 || q.String() != "" || !q.Equal(p) || q.At(0, 0) != Dead {
				t.Errorf("%#v is not empty", q)
			}
		}
		if Conway.Precedes(p, p) || !Conway.Precedes(p.Pad(1), p) {
			t.Errorf("only a ring precedes %#v", p)
		}
		must(0, WriteGIF(io.Discard, []*Pattern{p}))
	}
	for _, f := range []*File{nil, {}} {
		var text strings.Builder
		must(0, errors.Join(f.WriteRLE(&text), f.WriteCells(&text), f.WritePNG(io.Discard), f.WriteSVG(io.Discard)))
		board, _, err := f.Board()
		if want := "x = 0, y = 0, rule = B/S\n!\n!Rule: B/S\n"; text.String() != want || err != nil || board.Width() != 0 {
			t.Errorf("%v gives %q, and the board %v, %v", f, &text, board, err)
		}
		if code := must(f.Apgcode()); code != "xs0_0/bs" {
			t.Errorf("%v is named %s", f, code)
		}
	}
	if _, err := Read(nil, ReadOptions{}); err == nil {
		t.Error("a nil reader was read")
	}
}

func TestSVG(t *testing.T) {
	const name = `</title><script>alert("&")</script>`
	var data bytes.Buffer
	if err := (&File{Pattern: allStates(), Name: name}).WriteSVG(&data); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		Title string `xml:"title"`
		Paths []struct {
			Class string `xml:"class,attr"`
			D     string `xml:"d,attr"`
		} `xml:"path"`
	}
	if err := xml.Unmarshal(data.Bytes(), &svg); err != nil {
		t.Fatal(err)
	}
	paths := map[string]string{}
	for _, path := range svg.Paths {
		paths[path.Class] = path.D
	}
	if svg.Title != name || paths["live"] != "M0 0h1v1H0z" || paths["free"] != "M2 0h1v1H2z" {
		t.Errorf("got %+v", svg)
	}
}

func TestDrawInColor(t *testing.T) {
	var text strings.Builder
	err := allStates().Draw(&text, true)
	if want := "\x1b[0;32m██\x1b[0;2m· \x1b[0;33m░░\x1b[0m\n"; err != nil || text.String() != want {
		t.Errorf("got %q, %v, want %q", &text, err, want)
	}
}

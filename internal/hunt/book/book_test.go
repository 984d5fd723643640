package book

import (
	"strings"
	"testing"

	"eden/hunt/spec"
	"eden/life"
)

func TestBestWidths(t *testing.T) {
	for height, want := range map[int]int{5: 45, 6: 21, 7: 15, 8: 12, 9: 11, 10: 10, 11: 9} {
		if got := Best(spec.Job{Rule: life.Conway, Height: height, Objective: spec.Width}); got.Cost != want {
			t.Errorf("height %d: %v, want %d", height, got, want)
		}
	}
	if got := Best(spec.Job{Rule: life.Conway, Height: 4, Objective: spec.Width}); got != nil {
		t.Errorf("height 4: %v", got)
	}
}

func TestATieBeatsNothing(t *testing.T) {
	for _, c := range []struct {
		width, height, defined, live int
		want                         string
	}{
		{21, 6, 120, 70, ""}, {20, 6, 120, 70, "21x6"}, {6, 20, 120, 70, "21x6"}, {12, 8, 88, 45, ""},
		{11, 9, 87, 50, "defined"}, {11, 11, 100, 44, "live"}, {19, 5, 95, 50, "45x5;smallest box"},
		{15, 15, 200, 63, "density"}, {15, 15, 200, 64, ""},
	} {
		p := life.NewPattern(c.width, c.height)
		for i := range c.width * c.height {
			if i < c.live {
				p.Set(i%c.width, i/c.width, life.Alive)
			} else if i >= c.defined {
				p.Set(i%c.width, i/c.width, life.Free)
			}
		}
		got, want := Beaten(life.Conway, 1, p), strings.FieldsFunc(c.want, func(r rune) bool { return r == ';' })
		if len(got) != len(want) {
			t.Fatalf("%+v beats %q", c, got)
		}
		for i := range got {
			if !strings.Contains(got[i], want[i]) {
				t.Errorf("%+v beats %q", c, got)
			}
		}
		if seeds, _ := life.ParseRule("B2/S"); Beaten(seeds, 1, p) != nil {
			t.Error("the book is about Life alone")
		}
	}
}

func TestEmptyBoxes(t *testing.T) {
	for box, want := range map[[2]int]string{
		{9, 7}: "Eden", {6, 10}: "Eden", {12, 5}: "Eden", {7, 7}: "Randall D. Beer, 2023", {200, 4}: "Andrew J. Wade, 2023",
		{9, 9}: "", {44, 5}: "", {19, 6}: "",
	} {
		if got := Empty(life.Conway, box[0], box[1]); got != want {
			t.Errorf("%v: %q, want %q", box, got, want)
		}
	}
}

func TestNoEmptyBoxHoldsAnOrphan(t *testing.T) {
	for _, r := range Boxes() {
		if holder := Empty(life.Conway, r.Width, r.Height); !r.Empty && holder != "" {
			t.Errorf("%+v is in a box that %s proved empty", r, holder)
		}
	}
}

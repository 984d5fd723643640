package symmetry_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/symmetry"
)

func anyOrder(seed uint64) func(x, y int) int {
	ranks := rand.New(rand.NewPCG(seed, 0)).Perm(256)
	return func(x, y int) int { return ranks[(y*16+x)%256] }
}

func Example() {
	box, _ := symmetry.Box(4, 4)
	space, _ := symmetry.NewSpace(box, symmetry.QuarterTurn, func(x, y int) int { return 4*y + x })
	state := symmetry.State{Lo: 0b0100}
	_, images := space.Largest(state)
	fmt.Printf("%s states; this one has %d images:\n%s\n", space.States(), images, space.Pattern(state))
	// Output:
	// 16 states; this one has 2 images:
	// .O..
	// ...O
	// O...
	// ..O.
}

func TestClassesAgreeWithTheOracle(t *testing.T) {
	for i, row := range oracle.Gardens() {
		space, err := symmetry.NewSpace(row.Template, row.Group, anyOrder(uint64(i)))
		if err != nil {
			t.Fatal(err)
		}
		var classes, states uint64
		n := i % 7
		for first := uint64(0); first < 1<<space.Bits(); first += 1 << n {
			mask, weight := space.Representatives(symmetry.State{Lo: first}, n)
			classes, states = classes+uint64(bits.OnesCount64(mask)), states+uint64(weight)
		}
		if classes != row.StateClasses || states != space.States().Uint64() {
			t.Errorf("%s: %d classes of %d states, want %d of %s", row, classes, states, row.StateClasses, space.States())
		}
	}
}

// Past 64 bits there is no oracle, so the breakers are held to the patterns themselves.
func TestBreakersTurnPatterns(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, g := range symmetry.Groups() {
		box, _ := symmetry.Box(11, 11)
		space, err := symmetry.NewSpace(box, g, anyOrder(uint64(g)))
		if err != nil {
			t.Fatal(err)
		}
		for range 20 {
			state := symmetry.State{Hi: random.Uint64(), Lo: random.Uint64()}.And(symmetry.LowBits(space.Bits()))
			pattern := space.Pattern(state)
			var turned []string
			for _, transform := range symmetry.Full.Transforms() {
				turned = append(turned, transform.Pattern(pattern).String())
				if slices.Contains(g.Transforms(), transform) && !transform.Pattern(pattern).Equal(pattern) {
					t.Fatalf("%s: the pattern lacks symmetry %d", g, transform)
				}
			}
			best, _ := space.Largest(state)
			for _, b := range space.Breakers() {
				image := b.Apply(state)
				if !slices.Contains(turned, space.Pattern(image).String()) || best.Apply(state).Less(image) {
					t.Fatalf("%s: %v is no image of %v, or larger than its largest", g, image, state)
				}
			}
			if mask, _ := space.Representatives(state, 0); (mask == 1) != (best.Apply(state) == state) {
				t.Fatalf("%s: Representatives and Largest disagree on %v", g, state)
			}
		}
	}
}

func TestTemplates(t *testing.T) {
	template, err := symmetry.ReadTemplate(strings.NewReader("\uFEFF# a cross\r\n\r\n? + ?\r\n. o .\r\n? + ?\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	space, err := symmetry.NewSpace(template, symmetry.None, func(_, y int) int { return y })
	if err != nil {
		t.Fatal(err)
	}
	state := symmetry.State{Lo: 2}
	live, defined := space.Census(state, state)
	got := space.Part(state, state).String()
	if got != "?O?\n.O.\n???" || live != 2 || defined != 4 || len(space.Breakers()) != 2 {
		t.Errorf("got %d live of %d, and %d breakers, in\n%s", live, defined, len(space.Breakers()), got)
	}
	if template.Has(symmetry.BothMirrors) != nil || template.Has(symmetry.QuarterTurn) == nil {
		t.Error("the cross has both mirrors, and no quarter turn")
	}
	if _, err := symmetry.RestoreSpace(template, symmetry.None, []int{-1, 0, -1, -1, -1, -1, -1, 0, -1}); err == nil {
		t.Error("an order that ties two cells was restored")
	}
	for text, cause := range map[string]string{
		"":                         "no rows",
		"++\n+":                    "line 2: this row has 1 cells",
		"+x":                       "unexpected 'x'",
		strings.Repeat("+\n", 300): "at most 256x256",
	} {
		if _, err := symmetry.ReadTemplate(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

package symmetry

import (
	"slices"
	"testing"

	"eden/life"
)

func TestZeroValuesAreSafe(t *testing.T) {
	if _, err := NewSpace(Template{}, None, nil); err == nil {
		t.Error("a template with no rows has a space")
	}
	if _, err := TemplateOf(nil, nil); err == nil {
		t.Error("no pattern makes a template")
	}
	if got, err := TemplateOf(life.NewPattern(2, 1), nil); err != nil || got.String() != ".." {
		t.Errorf("with no open cells: got %q, %v", got, err)
	}
	box, _ := Box(2, 2)
	if s, err := NewSpace(box, None, nil); err != nil || !slices.Equal(s.Order(), []int{3, 2, 1, 0}) {
		t.Errorf("with no rank: got %v, %v", s, err)
	}
	var space Space
	mask, weight := space.Representatives(State{}, 0)
	if _, images := space.Largest(State{}); images != 1 || mask != 1 || weight != 1 || len(space.Breakers()) != 1 {
		t.Errorf("the zero Space has %d images, mask %b and weight %d", images, mask, weight)
	}
	if state := (State{1, 2}); new(Breaker).Apply(state) != state {
		t.Error("the zero Breaker is not the identity")
	}
}

func TestAnUnknownGroupIsRefused(t *testing.T) {
	box, _ := Box(2, 2)
	g := Full + 1
	if _, err := NewSpace(box, g, nil); err == nil || err.Error() != "unknown symmetry Group(9)" {
		t.Errorf("got %v", err)
	}
	if g.Transforms() != nil || g.Describe() == "" {
		t.Errorf("it has transforms %v, and is described as %q", g.Transforms(), g.Describe())
	}
}

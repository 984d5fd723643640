package beam

import (
	"math/rand/v2"
	"testing"

	"eden/life"
)

func randomPattern(random *rand.Rand, width, height int) *life.Pattern {
	p := life.NewPattern(width, height)
	for i := range width * height {
		p.Set(i%width, i/width, life.Cell(random.IntN(5)/3))
	}
	return p
}

// Each target has a parent, and the box is so narrow that the beam drops none.
func TestFindsAParentInANarrowBox(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		rule := life.Rule{Birth: uint16(random.IntN(512)), Survival: uint16(random.IntN(512))}
		search := Search{Prior: NewPrior(rule, trial%3), Outside: life.Free, Random: random}
		width, height := 1+random.IntN(4), 7+random.IntN(30)
		if trial%2 == 0 {
			width, height = height, width
		}
		target := rule.StepOn(life.DeadEdge, randomPattern(random, width, height))
		target.Set(0, 0, life.Free)
		parent := search.Parent(target)
		if parent == nil {
			t.Fatalf("no parent in %v of\n%v", rule, target)
		}
		child := rule.StepOn(life.DeadEdge, parent)
		child.Set(0, 0, life.Free)
		if !child.Equal(target) {
			t.Fatalf("in %v this is no parent:\n%v\nof\n%v", rule, parent, target)
		}
	}
}

func TestNothingIsBornOutside(t *testing.T) {
	search := Search{Prior: NewPrior(life.Conway, 1), Outside: life.Dead}
	blinker, _ := life.FromRows("OOO")
	if parent := search.Parent(blinker); parent != nil {
		t.Errorf("within its own row a blinker has the parent\n%v", parent)
	}
	want, _ := life.FromRows("..O..", "..O..", "..O..")
	if parent := search.Parent(blinker.Pad(1)); parent == nil || !parent.Equal(want) {
		t.Errorf("the likeliest parent of a blinker is\n%v", parent)
	}
}

// That is what the prior is for. The boxes are as wide as the beam takes.
func TestParentsOfOldSoupsTendToHaveParents(t *testing.T) {
	random, young, old := rand.New(rand.NewPCG(2, 2)), NewPrior(life.Conway, 1), NewPrior(life.Conway, 2)
	found := 0
	for range 6 {
		target := randomPattern(random, 8, 8).Pad((maxSide - 8) / 2)
		for range 3 {
			target = life.Conway.StepOn(life.DeadEdge, target)
		}
		parent := Search{Prior: old}.Parent(target)
		if parent == nil || !life.Conway.StepOn(life.DeadEdge, parent).Equal(target) {
			t.Fatalf("this is no parent:\n%v\nof\n%v", parent, target)
		}
		if (Search{Prior: young}).Parent(parent) != nil {
			found++
		}
	}
	if found < 5 {
		t.Errorf("only %d of 6 parents have a parent", found)
	}
}

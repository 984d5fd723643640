package plan

import (
	"eden/life"
	"eden/symmetry"
)

// An Answer sums up a tile.
type Answer struct {
	Weight, Gardens uint64
	Sum             uint64 // of the Gardens' states
}

// A SelfTest is a known-answer test: one tile of a small job in a Garden-rich
// rule. The tests of package engine work out each answer again by plain SAT.
type SelfTest struct {
	Width, Height int
	Group         symmetry.Group
	Rule          string
	TileBits      int
	Tile          uint64
	Answer        Answer
}

// Plan lays the box out by itself, since the answers must outlive any change in
// how jobs are laid out: the middle rows, then the top, then the bottom.
func (t SelfTest) Plan(engine string) (*Plan, error) {
	template, err := symmetry.Box(t.Width, t.Height)
	if err != nil {
		return nil, err
	}
	rule, err := life.ParseRule(t.Rule)
	if err != nil {
		return nil, err
	}
	cut := NewCut(template, false)
	space, err := symmetry.NewSpace(template, t.Group, func(x, y int) int {
		below, column, distance := cut.Locate(x, y)
		if below && distance > 0 {
			distance += t.Height
		}
		return distance*t.Width + column
	})
	if err != nil {
		return nil, err
	}
	return New(space, rule, engine, cut, t.TileBits)
}

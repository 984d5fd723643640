package frame

import (
	"eden/internal/search/engine/seam"
	"eden/internal/search/engine/seam/cycle"
)

// A goal is the states of a block that have no predecessor yet, and what a cycle
// must do to serve them.
type goal struct {
	seam.Bitmaps
	undecided *Lanes
	watch     *Watch // or nil
	centre    *cycle.Centre
	odd       bool // whether the box has a centre cell
	shift     int  // of the end in a root
}

func (g *goal) drop(served *Lanes) {
	for i := range served {
		g.undecided[i] &^= served[i]
	}
}

func (g *goal) end(root int) cycle.End { return cycle.End(root >> g.shift & (cycle.Ends - 1)) }

// atCentre is end, but all dead in a box that has no centre cell.
func (g *goal) atCentre(root int) cycle.End {
	if !g.odd {
		return 0
	}
	return g.end(root)
}

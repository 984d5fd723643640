package cover

import (
	"eden/internal/search/plan"
	"eden/symmetry"
)

// squareSide is the one box that Layout gives to SquareLayout. A larger one is out of reach, and a smaller
// one must stay within what the workers of earlier releases take.
const squareSide = 9

// SquareLayout lays out a square box with no symmetry, so that it can use all eight breakers (see
// plan.Plan.TileImages). A tile fixes the middle rows: two, or if the side is odd, three.
//
//	# # # c c c # # #      c  the centre, which has the highest bits
//	# # # c c c # # #      #  also fixed
//	+ # # c c c # # +      +  varies, with the rest of the bottom half
//
// The ends of the third row hardly sway a seam. To let them vary makes a quarter as many tiles,
// each of which needs its seams and its tables only once.
func SquareLayout(job plan.Job) (*plan.Plan, error) {
	const centre, mirrored, fixedOnly, top, bottom = 0, 1, 2, 3, 4
	side := job.Template.Width()
	last, cut := side-1, plan.NewCut(job.Template, false)
	fixed := func(x, y int) bool {
		below, _, distance := cut.Locate(x, y)
		return distance == 0 || side%2 == 1 && below && distance == 1 && 0 < x && x < last
	}
	tileBits := 0
	ranks := make([]int, side*side)
	for cell := range ranks {
		x, y := cell%side, cell/side
		part := top
		switch {
		case fixed(x, y) && fixed(y, x) && fixed(x, last-y) && fixed(y, last-x):
			part = centre
		case fixed(x, y) && fixed(x, last-y):
			part = mirrored
		case fixed(x, y):
			part = fixedOnly
		case y >= side/2:
			part = bottom
		}
		if part >= top {
			tileBits++
		}
		ranks[cell] = part*len(ranks) + cell
		if part <= mirrored {
			ranks[cell] = part*len(ranks) + burden(x-side/2, y-side/2)
		}
	}
	space, err := job.Space(func(x, y int) int { return ranks[y*side+x] })
	if err != nil {
		return nil, err
	}
	return plan.New(space, job.Rule, plan.PrefixEngine, cut, tileBits)
}

// burden orders fixed cells, given by their place from the middle of the box. The search takes the image
// in which the first of them live, so those come first that make a tile least hard when they do. The
// worst is the cell above the middle, since the top half has the fewest rows with which to give it.
func burden(x, y int) int {
	switch {
	case y == 0:
		return 0
	case x == 0 && y > 0:
		return 1
	case x == 0:
		return 2
	}
	return 3
}

// isLargeSquare reports whether a job is one for SquareLayout.
func isLargeSquare(job plan.Job) bool {
	t := job.Template
	return job.Group == symmetry.None && t.IsBox() && t.Width() == t.Height() && t.Width() == squareSide
}

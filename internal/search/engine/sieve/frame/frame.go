// Package frame decides patterns that keep all eight symmetries, exactly, and
// for all 1,024 fillings of their 4x4 corners at once.
//
// It starts from [seam.Quadrant]: four arms, each two cells wide, cut a
// predecessor into quadrants that show the same target, so a predecessor is a
// cycle of four in one relation between arms. That relation is too dear to list
// for each pattern, so the quadrant is cut again, into four parts that overlap only
// by two cells: a tree decomposition. These are the 8x8 predecessor cells
// of the top left quadrant of a 12x12 box, each named by the overlap that it is in:
//
//	. . . . r r t t     corner    rows 0-5, columns 0-5: a table of the
//	. . . . r r t t               fillings that each two rims allow
//	. . . . r r t t     border 0  rows 4-7, columns 0-5: the rims that it
//	. . . . r r t t               can offer, for each tip, neck and wall
//	r r r r J J n n     border 1  the same, mirrored
//	r r r r J J n n     interior  rows 4-7, columns 4-7: a list of tuples,
//	t t t t n n E E               each two roots and two walls
//	t t t t n n E E
//
//	r  rim    J  junction    t  tip    n  neck    E  end
//
// An arm is its tip and its root, and a root runs from the neck to the end. A
// border's wall is the cells that it shares with the interior, less the neck. Here
// that is just the junction; in a larger box it grows toward the arm.
//
// Each part is worked out once and shared: the corner by the job, an interior by
// all tiles, the borders by a tile. Then, for a block of states that differ only
// in the corner:
//
//	candidates.go  joins the borders with the interior, and drops useless arms
//	ranking.go     puts the likeliest arms first
//	graph.go       links the best of them; the graph grows until it is enough
//	product.go     labels each arc with the fillings that the corner allows it
//	sliced.go      looks for a cycle of four, with one bit, or lane, for each filling
//
// A state that has no cycle among all the arms is a Garden. If the side is odd, the
// quadrants are one cell wider than high, and lie like the sails of a windmill
// around the centre cell, which [cycle.Centre] checks.
package frame

import (
	"math/rand/v2"

	"eden/internal/search/engine/seam"
	"eden/internal/search/engine/seam/cycle"
	"eden/life"
	"eden/symmetry"
)

// The sizes that the tables take.
const (
	// Corner is the side of a corner.
	Corner    = 4
	maxBorder = 3                 // the width of a border
	values    = 1 << (2 * Corner) // of a rim, or of a tip
	// LaneBits is the number of state bits in a corner, which vary within a block.
	LaneBits = Corner * (Corner + 1) / 2
)

// Lanes holds a bit for each filling of the corner.
type Lanes [1 << LaneBits / 64]uint64

// Takes reports whether a job can have a frame: it must have all symmetries, a
// side from 10 to 14, and no fixed cell in its corners.
//
// A quarter turn alone is not enough. Without the mirror only a 3x3 corner fits the
// table, and so small a block costs more here than it does to sift with seams.
func Takes(t symmetry.Template, g symmetry.Group) bool {
	if g != symmetry.Full || t.Width()/2 <= Corner || (t.Width()+1)/2-Corner > maxBorder {
		return false
	}
	for cell := range Corner * Corner {
		if t.At(cell%Corner, cell/Corner) != symmetry.Open {
			return false
		}
	}
	return true
}

// A Frame decides the states of one space, a block at a time. It is for one goroutine.
type Frame struct {
	space      *symmetry.Space
	centres    *[3]cycle.Centre
	borders    [2]*border
	interiors  *interiors
	fronts     paretoFronts
	goal       goal
	candidates candidates
	graph      graph
	sliced     sliced
}

// New returns nil unless the job can have a frame, and its corners have the
// lowest bits of a state.
func New(rule life.Rule, space *symmetry.Space, kernel *seam.Kernel) *Frame {
	if !Takes(space.Template(), space.Group()) {
		return nil
	}
	var layout cornerLayout
	for cell := range layout {
		layout[cell] = space.Bit(cell%Corner, cell/Corner)
		if layout[cell] >= LaneBits {
			return nil
		}
	}
	f, k := &Frame{space: space, centres: cycle.Centres(rule)}, space.Template().Width()/2
	wide := space.Template().Width() - k
	c := sharedCorner(rule, layout, kernel.Bitmaps)
	layers := newLayers(wide - Corner)
	f.borders = [2]*border{newBorder(c, 0, k-Corner, layers), newBorder(c, 1, wide-Corner, layers)}
	f.interiors = newInteriors(wide-Corner, k-Corner, c.cells)
	f.goal.Bitmaps, f.goal.odd, f.goal.shift = kernel.Bitmaps, wide > k, 2*(k-Corner)
	f.candidates.borders, f.candidates.fronts, f.candidates.goal = f.borders, &f.fronts, &f.goal
	f.sliced.goal, f.sliced.product.dense.corner, f.sliced.product.union = &f.goal, c, unionFor(kernel)
	f.sliced.reserve()
	for i, b := range f.borders {
		f.graph.factors[i].border, f.graph.factors[i].union = b, unionFor(kernel)
	}
	return f
}

// Sift takes some states of the block that starts at first, and clears those
// that have a predecessor. It reports whether all that are left are Gardens; if
// not, the block has too many partial predecessors to list. It calls tick often,
// and stops if that fails. The watch may be nil.
func (f *Frame) Sift(first symmetry.State, block *Lanes, watch *Watch, tick func() error) (exact bool, err error) {
	interior := f.load(first)
	f.goal.centre, f.goal.undecided, f.goal.watch = &f.centres[f.centre(first)], block, watch
	f.candidates.start(interior)
	f.graph.reset()
	for n := firstArms; *block != (Lanes{}); n *= moreArms {
		if watch != nil && n == firstArms*moreArms*moreArms {
			watch.addFirst(block)
		}
		all := f.candidates.choose(n)
		if !f.graph.build(&f.candidates) {
			return false, nil
		}
		whole, err := f.sliced.sift(&f.graph, tick)
		if all || err != nil {
			return whole && interior.complete, err
		}
	}
	return true, nil
}

// SelfTest holds the frame's own kernel to its definition.
func (f *Frame) SelfTest(r *rand.Rand) error { return f.sliced.product.union.selfTest(r) }

// centre returns the centre cell of a state; it is free if the side is even.
func (f *Frame) centre(state symmetry.State) life.Cell {
	if side := f.space.Template().Width(); side%2 == 1 {
		return f.cell(state, side/2, side/2)
	}
	return life.Free
}

// cell returns a cell of a state's pattern.
func (f *Frame) cell(state symmetry.State, x, y int) life.Cell {
	switch mark := f.space.Template().At(x, y); {
	case mark == symmetry.Outside:
		return life.Free
	case mark == symmetry.FixedLive || mark == symmetry.Open && state.Bit(f.space.Bit(x, y)):
		return life.Alive
	}
	return life.Dead
}

// load brings the borders up to date, and returns the interior.
func (f *Frame) load(state symmetry.State) interior {
	var borders [2]target
	var middle target
	for x := range Corner + f.borders[1].width {
		for y := range Corner + f.borders[0].width {
			switch cell := f.cell(state, x, y); {
			case x >= Corner && y >= Corner:
				middle[x-Corner].set(y-Corner, cell)
			case x >= Corner:
				borders[1][y].set(x-Corner, cell)
			case y >= Corner:
				borders[0][x].set(y-Corner, cell)
			}
		}
	}
	if changed := [2]bool{f.borders[0].load(borders[0]), f.borders[1].load(borders[1])}; changed != [2]bool{} {
		f.fronts.find(f.borders)
		if !f.goal.odd {
			f.fronts.mirror()
		}
		for _, b := range f.borders {
			b.rate(&f.fronts.tips)
		}
	}
	return f.interiors.of(middle)
}

// A target is up to four columns of a pattern.
type target [Corner]column

// A column has a bit for each cell that is defined, and for each that lives.
type column struct{ defined, alive uint8 }

func (c *column) set(y int, cell life.Cell) {
	if cell != life.Free {
		c.defined |= 1 << y
		c.alive |= uint8(cell) << y
	}
}

func (c column) allows(cells uint8) bool { return cells&c.defined == c.alive }

// A cellTable gives the four cells that three columns of six step to.
type cellTable [64][64][64]uint8

func newCellTable(rule life.Rule) *cellTable {
	var next [512]uint8
	for neighbourhood := range next {
		if rule.Cell(neighbourhood) {
			next[neighbourhood] = 1
		}
	}
	t := new(cellTable)
	for i := range 1 << 18 {
		a, b, c := i>>12, i>>6&63, i&63
		for y := range Corner {
			t[a][b][c] |= next[a>>y&7<<6|b>>y&7<<3|c>>y&7] << y
		}
	}
	return t
}

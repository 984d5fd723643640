package seam

import (
	"fmt"
	"slices"

	"eden/internal/search/plan"
	"eden/life"
	"eden/symmetry"
)

// A Half is the part of a space's patterns on one side of the seam.
type Half struct {
	*Sweep
	Rows  int // of the target; the sweep may be higher
	below bool
	fixed []Column     // each column, with its open cells dead
	open  [][]openCell // of each column
	set   Set          // scratch
}

type openCell struct {
	row, bit int
}

func newHalf(sweep *Sweep, space *symmetry.Space, cut plan.Cut, below bool) *Half {
	h := &Half{Sweep: sweep, below: below, open: make([][]openCell, cut.Width), set: sweep.NewSet()}
	h.Rows = cut.Height / 2
	if below {
		h.Rows = cut.Height - h.Rows
	}
	for range cut.Width {
		h.fixed = append(h.fixed, 0xAAAA) // all free
	}
	blank := space.Pattern(symmetry.State{})
	for y := range blank.Height() {
		for x := range blank.Width() {
			if side, column, row := cut.Locate(x, y); side == below {
				h.fixed[column] = h.fixed[column].with(row, blank.At(x, y))
				if bit := space.Bit(x, y); bit >= 0 {
					h.open[column] = append(h.open[column], openCell{row, bit})
				}
			}
		}
	}
	return h
}

// Own returns a seam, given as the top half sees it, as this half does.
func (h *Half) Own(s Seam) Seam {
	if h.below {
		return s.Flipped()
	}
	return s
}

// Column returns target column x of a state, with the cells of some bits free.
func (h *Half) Column(x int, state, free symmetry.State) Column {
	c := h.fixed[x]
	for _, cell := range h.open[x] {
		if free.Bit(cell.bit) {
			c |= Column(life.Free) << (2 * cell.row)
		} else {
			c |= Column(state.From(cell.bit)&1) << (2 * cell.row)
		}
	}
	return c
}

// TileBits returns, by column and by distance from the seam, the state bit of each cell
// that varies in a tile of n bits, and -1 for the other cells.
func (h *Half) TileBits(n int) [][]int {
	bits := make([][]int, len(h.open))
	for x, cells := range h.open {
		bits[x] = slices.Repeat([]int{-1}, h.Rows)
		for _, cell := range cells {
			if cell.bit < n {
				bits[x][cell.row] = cell.bit
			}
		}
	}
	return bits
}

// Serves reports whether a state's half has a predecessor with the given seam.
func (h *Half) Serves(s Seam, state symmetry.State) bool {
	s = h.Own(s)
	from := h.all
	for x := range h.fixed {
		h.Step(h.set, from, s, x, h.Column(x, state, symmetry.State{}))
		from = h.set
		if !h.Meets(from, from) {
			return false
		}
	}
	return true
}

// A Box is both halves of a space's patterns. It takes and returns seams as the
// top half sees them, and is for one goroutine.
type Box struct {
	plan.Cut
	Top, Bottom *Half
	kernel      *Kernel
	automata    [MaxHeight + 1]*Automaton // by height, made on first use
	beam        beam
	middles     [cellValues][1 << tailBits]columnSet
	firstTurns  map[turnStep][]shortRows
	quarterTurn bool // whether the patterns keep one
	halfTurn    bool // whether the patterns keep one, and have a top half
}

// Fits returns an error, in the name of an engine, unless the kernels take both halves of a cut.
func Fits(engine string, cut plan.Cut) error {
	if cut.Height > 2*MaxHeight || cut.Width > MaxWidth {
		return fmt.Errorf("the %s takes boxes up to %dx%d", engine, MaxWidth, 2*MaxHeight)
	}
	return nil
}

// NewBox returns the box of a space, whose cut must fit.
func NewBox(rule life.Rule, space *symmetry.Space, cut plan.Cut, kernel *Kernel) *Box {
	top := NewSweep(rule, cut.Height/2, kernel)
	bottom := top
	if height := cut.Height - cut.Height/2; height > top.height {
		bottom = NewSweep(rule, height, kernel)
	}
	b := &Box{Cut: cut, Top: newHalf(top, space, cut, false), Bottom: newHalf(bottom, space, cut, true), kernel: kernel}
	b.middles, b.firstTurns = newMiddles(rule), map[turnStep][]shortRows{}
	b.halfTurn = min(cut.Width, cut.Height) > 1 &&
		slices.Contains(space.Group().Transforms(), symmetry.FlipRows|symmetry.FlipColumns)
	b.quarterTurn = slices.Contains(space.Group().Transforms(), symmetry.FlipRows|symmetry.Transpose)
	return b
}

// Serves reports whether a state has a predecessor with the given seam.
func (b *Box) Serves(s Seam, state symmetry.State) bool {
	return b.Top.Serves(s, state) && b.Bottom.Serves(s, state)
}

// SeamOf reads the seam of a predecessor, as the top half sees it.
func (b *Box) SeamOf(predecessor *life.Pattern) (s Seam) {
	for x := range b.Width + 2 {
		s.Near |= uint64(predecessor.At(b.Turn(x, b.Height/2))&life.Alive) << x
		s.Far |= uint64(predecessor.At(b.Turn(x, b.Height/2+1))&life.Alive) << x
	}
	return s
}

// AppendSeam adds a seam to a certificate: the upper row, and then the lower.
func (b *Box) AppendSeam(certificate []byte, s Seam) []byte {
	rows := life.NewPattern(b.Width+2, 2)
	for x := range rows.Width() {
		rows.Set(x, 0, life.Cell(s.Near>>x&1))
		rows.Set(x, 1, life.Cell(s.Far>>x&1))
	}
	return plan.AppendCells(certificate, rows)
}

package symmetry

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"eden/life"
)

// A Space numbers the patterns that fit a template and keep a group's
// symmetries. The group ties each open cell to its images; every such orbit is
// one free cell, and has one bit of a State. A Space is safe for concurrent use.
// The zero Space has one state, the pattern of no cells.
type Space struct {
	template Template
	group    Group
	bits     int
	bit      []int      // of each cell, row by row; -1 if the cell is not open
	breakers []*Breaker // but for the identity
}

// A TooLargeError says that a space would have more than MaxBits free cells.
type TooLargeError struct {
	Bits int
}

func (e TooLargeError) Error() string {
	return fmt.Sprintf("the space has %d free cells, and the limit is %d", e.Bits, MaxBits)
}

// NewSpace returns the space in which cells of lower rank have higher bits,
// and so change least often. An orbit ranks as its lowest cell. Cells of equal rank go
// row by row, as all do if rank is nil.
func NewSpace(t Template, g Group, rank func(x, y int) int) (*Space, error) {
	if err := t.Has(g); err != nil {
		return nil, err
	}
	if rank == nil {
		rank = func(_, _ int) int { return 0 }
	}
	width := t.Width()
	var cells []int
	for c := range width * t.Height() {
		if t.At(c%width, c/width) == Open {
			cells = append(cells, c)
		}
	}
	slices.SortStableFunc(cells, func(a, b int) int {
		return cmp.Compare(rank(a%width, a/width), rank(b%width, b/width))
	})
	s := &Space{template: t, group: g, bit: slices.Repeat([]int{-1}, width*t.Height())}
	for _, c := range cells {
		if s.bit[c] < 0 {
			for _, transform := range g.Transforms() {
				s.bit[s.image(transform, c)] = s.bits
			}
			s.bits++
		}
	}
	if s.bits > MaxBits {
		return nil, TooLargeError{s.bits}
	}
	for _, c := range cells {
		s.bit[c] = s.bits - 1 - s.bit[c]
	}
	s.findBreakers()
	return s, nil
}

// RestoreSpace returns the space whose Order is the given one.
func RestoreSpace(t Template, g Group, order []int) (*Space, error) {
	if len(order) == t.Width()*t.Height() {
		s, err := NewSpace(t, g, func(x, y int) int { return -order[y*t.Width()+x] })
		if err != nil || slices.Equal(s.bit, order) {
			return s, err
		}
	}
	return nil, errors.New("the order of the cells does not fit their template and symmetry")
}

func (s *Space) image(t Transform, cell int) int {
	width := s.template.Width()
	x, y := t.Cell(cell%width, cell/width, width, s.template.Height())
	return y*width + x
}

// Template returns the shape of the space's patterns.
func (s *Space) Template() Template { return s.template }

// Group returns the symmetries that the space's patterns keep.
func (s *Space) Group() Group { return s.group }

// Bits counts the free cells.
func (s *Space) Bits() int { return s.bits }

// States counts the patterns: 2^Bits.
func (s *Space) States() *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(s.bits)) }

// Bit returns the state bit of a cell, or -1 if the cell is not open.
func (s *Space) Bit(x, y int) int { return s.bit[y*s.template.Width()+x] }

// Order lists the Bit of every cell, row by row.
func (s *Space) Order() []int { return slices.Clone(s.bit) }

// Pattern returns a state's pattern. Cells outside the shape are free.
func (s *Space) Pattern(state State) *life.Pattern { return s.Part(state, LowBits(s.bits)) }

// Part returns a state's pattern, in which the cells of the bits that are not
// among the defined ones are free.
func (s *Space) Part(state, defined State) *life.Pattern {
	p := life.NewPattern(s.template.Width(), s.template.Height())
	for y := range p.Height() {
		for x := range p.Width() {
			switch mark, b := s.template.At(x, y), s.Bit(x, y); {
			case mark == Outside || mark == Open && !defined.Bit(b):
				p.Set(x, y, life.Free)
			case mark == FixedLive || mark == Open && state.Bit(b):
				p.Set(x, y, life.Alive)
			}
		}
	}
	return p
}

// Census counts the live and the defined cells of Part(state, defined).
func (s *Space) Census(state, defined State) (live, all int) {
	for c, b := range s.bit {
		if b < 0 {
			switch s.template.At(c%s.template.Width(), c/s.template.Width()) {
			case FixedLive:
				live, all = live+1, all+1
			case FixedDead:
				all++
			}
		} else if defined.Bit(b) {
			live, all = live+int(state.From(b)&1), all+1
		}
	}
	return live, all
}

package find

import (
	"context"
	"errors"
	"slices"

	"eden/internal/find/strips"
	"eden/internal/sat"
	"eden/internal/sat/encode"
	"eden/internal/sat/spacetime"
	"eden/life"
	"eden/symmetry"
)

// mirroredPairs is how many cells at each end of the first row are compared, to
// skip mirror images. The comparison is tabulated, in 4^mirroredPairs entries.
const mirroredPairs = 6

// A stillLife asks package strips for the best way to fill a grid's open cells.
type stillLife struct {
	strips.Problem
	rule   life.Rule
	cells  grid
	number map[sat.Lit]int // of each open cell, as a variable of the strips
	fixed  int             // live cells that are not variables
}

// newStillLife returns nil if the cells that are not open rule out a still life.
func newStillLife(rule life.Rule, cells grid) *stillLife {
	s := &stillLife{rule: rule, cells: cells, number: map[sat.Lit]int{}}
	s.weigh()
	if !s.constrain() {
		return nil
	}
	return s
}

// solveByStrips finds still lifes.
func (m *Model) solveByStrips(ctx context.Context, workers int, b *best) error {
	s := newStillLife(m.Rule, m.viewed())
	if s == nil {
		b.Close()
		return nil
	}
	mirror := symmetry.FlipColumns
	if m.view() == symmetry.Transpose {
		mirror = symmetry.FlipRows
	}
	if slices.Contains(m.symmetries(), mirror) {
		s.skipMirrorImages()
	}
	search, patches := strips.NewSearch(&s.Problem, workers), &patcher{model: m, whole: s, workers: workers}
	for !b.State().Closed() && ctx.Err() == nil {
		if err := patches.improve(ctx, b); err != nil {
			return unlessDone(ctx, err)
		}
		bound, err := search.Sweep(ctx, b.result().Value+1-s.fixed, func(values []bool) { b.keep(m.unview(s.fill(values))) })
		if err != nil {
			return unlessDone(ctx, err)
		}
		b.tighten(m.flip(bound + s.fixed))
	}
	return nil
}

// unlessDone returns an error unless it only says that ctx is done.
func unlessDone(ctx context.Context, err error) error {
	if errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}

// weigh numbers the variables. Each weighs as many cells as symmetry ties to it.
func (s *stillLife) weigh() {
	for _, l := range slices.Concat(s.cells...) {
		if l == sat.True {
			s.fixed++
		} else if l != sat.False {
			if _, known := s.number[l]; !known {
				s.number[l], s.Gains = len(s.Gains), append(s.Gains, 0)
			}
			s.Gains[s.number[l]]++
		}
	}
}

// constrain keeps each cell of the box and of the ring around it as it is. It
// reports false if the fixed cells alone rule that out.
func (s *stillLife) constrain() bool {
	rule, cells, seen := s.rule, s.cells, map[[9]sat.Lit]bool{}
	for y := -1; y <= len(cells); y++ {
		for x := -1; x <= len(cells[0]); x++ {
			neighbours := spacetime.Canonical(rule, encode.Neighbours(cells.at, x, y))
			block := [9]sat.Lit{cells.at(x, y)} // the cell, then its neighbours
			copy(block[1:], neighbours[:])
			if seen[block] {
				continue
			}
			seen[block] = true
			// The two columns at each edge see no cells that the third does not.
			column := max(0, min(x-1, len(cells[0])-3))
			stays := func(live []bool) bool { return spacetime.Next(rule, live[0], asBits(live[1:])) == live[0] }
			if !s.add(block[:], column, stays) {
				return false
			}
		}
	}
	return true
}

func asBits(values []bool) (n uint8) {
	for i, value := range values {
		if value {
			n |= 1 << i
		}
	}
	return n
}

// add adds a constraint on some cells, which may be constants or repeats. If
// they are all constants, it only reports whether they meet it.
func (s *stillLife) add(cells []sat.Lit, column int, allows func(live []bool) bool) bool {
	var scope []int
	live := make([]bool, len(cells))
	for i, l := range cells {
		if v, open := s.number[l]; open {
			scope = append(scope, v)
		}
		live[i] = l == sat.True
	}
	if len(scope) == 0 {
		return allows(live)
	}
	slices.Sort(scope)
	scope = slices.Compact(scope)
	places := make([]int, len(cells)) // in the scope, or -1
	for i, l := range cells {
		places[i] = -1
		if l.Var() != sat.True {
			places[i] = slices.Index(scope, s.number[l])
		}
	}
	s.Constraints = append(s.Constraints, strips.NewConstraint(scope, column, func(values []bool) bool {
		for i, place := range places {
			if place >= 0 {
				live[i] = values[place]
			}
		}
		return allows(live)
	}))
	return true
}

// skipMirrorImages asks that the first row read no lower from the left than
// from the right.
func (s *stillLife) skipMirrorImages() {
	var pairs []sat.Lit
	for x, row := 0, s.cells[0]; x < min(len(row)/2, mirroredPairs); x++ {
		pairs = append(pairs, row[x], row[len(row)-1-x])
	}
	s.add(pairs, strips.Aside, func(live []bool) bool {
		for pair := range slices.Chunk(live, 2) {
			if pair[0] != pair[1] {
				return pair[0]
			}
		}
		return true
	})
}

// fill returns the grid with a solution in place of its open cells.
func (s *stillLife) fill(values []bool) grid {
	return s.cells.replaced(func(x, y int) sat.Lit {
		if v, open := s.number[s.cells[y][x]]; open {
			return sat.True.If(values[v])
		}
		return s.cells[y][x]
	})
}

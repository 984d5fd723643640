package seam

import (
	"iter"
	"math/bits"
	"slices"

	"eden/internal/base/bitset"
	"eden/life"
	"eden/symmetry"
)

// If a pattern keeps a half turn, most often some predecessor does too. Its seam
// is a twin seam: the bottom half is the top one turned, and needs no sweep.
//
//	even height   near              odd height   near
//	              near, reversed                 far, a palindrome   ─▶ the middle row
//	                                             near, reversed

// How TurnBeam joins.
const (
	// Few pairs of nodes agree where they overlap, so the last layer is wider.
	joinWidth = 3
	// Joining stops at this many seams, and takes the best nodes first.
	enoughJoins = 8
	// Remembering more first steps would take megabytes, and few would come again.
	maxFirstTurns = 1 << 13
	// A twin seam sifts at half the cost, and one half rejects fewer states. In a box of odd
	// height, the half that it spares is the higher.
	twinBonusEven, twinBonusOdd = 8, 64
)

// reversed returns a predecessor row from right to left.
func (b *Box) reversed(row uint64) uint64 { return bits.Reverse64(row) >> (62 - b.Width) }

// gives reports whether three rows give target column x the value of a cell.
func (r rows) gives(rule life.Rule, x int, cell life.Cell) bool {
	neighbourhood := r[0]>>x&7 | r[1]>>x&7<<3 | r[2]>>x&7<<6
	return cell == life.Free || rule.Cell(int(neighbourhood)) == (cell == life.Alive)
}

// differ has a bit for each column in which two sets of rows are not the same.
func (r *rows) differ(other rows) uint64 {
	return (r[0] ^ other[0]) | (r[1] ^ other[1]) | (r[2] ^ other[2])
}

// IsTwin reports whether a seam serves all those states whose top half it
// serves, among the states that differ from this one only in the open bits.
func (b *Box) IsTwin(s Seam, state, open symmetry.State) bool {
	if !b.halfTurn || b.Height%2 == 0 {
		return b.halfTurn && s.Far == b.reversed(s.Near)
	}
	r := rows{s.Near, s.Far, b.reversed(s.Near)}
	for x := range b.Width {
		cell := b.Bottom.Column(x, state, open).at(0)
		if cell != b.Bottom.Column(x, state, symmetry.State{}).at(0) || !r.gives(b.Top.rule, x, cell) {
			return false
		}
	}
	return s.Far == b.reversed(s.Far)
}

// TurnBeam is Beam for patterns that keep a half turn, and finds nothing for
// others. Their right side is their left side turned, so it grows seams only to
// the middle, and then joins each to each. One joined to itself is a twin seam.
func (b *Box) TurnBeam(state symmetry.State, width int) []Seam {
	if !b.halfTurn {
		return nil
	}
	m, top, n := &b.beam, b.Top, 2+b.Height%2
	m.start(top.Sweep, top.Sweep, n, width)
	for x := range b.Width / 2 {
		step := turnStep{
			left:   top.Column(x, state, symmetry.State{}),
			right:  top.Column(b.Width-1-x, state, symmetry.State{}),
			middle: b.middleCell(x, state),
			width:  width,
		}
		if x == b.Width/2-1 {
			step.width *= joinWidth
		}
		if x > 0 {
			b.turn(step, x, n)
		} else {
			b.firstTurn(step, n)
		}
	}
	return b.joinBeam(state, n)
}

// A turnStep is a target column from each end, and the nodes to keep beyond them.
type turnStep struct {
	left, right Column
	middle      life.Cell
	width       int
}

// turn takes TurnBeam across target column x.
func (b *Box) turn(step turnStep, x, n int) {
	m := &b.beam
	for _, rank := range m.parents {
		r, left, right := m.parent(rank, x)
		for cells := range b.middles[step.middle][r.tail(x)].of(n) {
			b.growTurned(r.with(x+2, uint64(cells)), left, right, step, x, n)
		}
	}
	m.advance(step.width)
}

// growTurned makes a child of some rows, unless they leave nothing.
func (b *Box) growTurned(longer rows, left, right Set, step turnStep, x, n int) {
	m, top := &b.beam, b.Top
	r, newLeft, newRight := m.child()
	*r = longer
	top.Cross(newLeft, left, Seam{r[0], r[1]}, x, step.left)
	if score := top.size(newLeft); score > 0 {
		top.Cross(newRight, right, Seam{r[n-1], r[n-2]}, x, step.right)
		m.keep(score*top.size(newRight), x)
	}
}

// firstTurn is turn for the first column. That has the most parents, and few targets, so
// its best children are remembered.
func (b *Box) firstTurn(step turnStep, n int) {
	m := &b.beam
	if best, ok := b.firstTurns[step]; ok {
		for _, r := range best {
			b.growTurned(r.rows(), b.Top.all, b.Top.all, step, 0, n)
		}
		m.advance(step.width)
		return
	}
	b.turn(step, 0, n)
	if len(b.firstTurns) < maxFirstTurns {
		best := make([]shortRows, len(m.parents))
		for i, rank := range m.parents {
			r, _, _ := m.node(0, rank)
			best[i] = shortRows{uint8(r[0]), uint8(r[1]), uint8(r[2])}
		}
		b.firstTurns[step] = best
	}
}

// shortRows are rows of a few columns, in an eighth of the room.
type shortRows [3]uint8

func (r shortRows) rows() rows { return rows{uint64(r[0]), uint64(r[1]), uint64(r[2])} }

// A columnSet has bit c set for each value c of a column of three rows.
type columnSet uint8

// of yields the members that need only the first n rows.
func (s columnSet) of(n int) iter.Seq[int] { return bitset.Ones(uint64(s) & (1<<(1<<n) - 1)) }

// newMiddles returns, for each value of a cell and each tail of three rows, the next
// columns that give the cell that value.
func newMiddles(rule life.Rule) (middles [cellValues][1 << tailBits]columnSet) {
	for t := range tail(1 << tailBits) {
		for cells := range uint64(8) {
			for cell := range middles {
				if t.rows().with(2, cells).gives(rule, 0, life.Cell(cell)) {
					middles[cell][t] |= 1 << cells
				}
			}
		}
	}
	return middles
}

// middleCell returns a cell of the middle row, which is free if there is none.
func (b *Box) middleCell(x int, state symmetry.State) life.Cell {
	if b.Height%2 == 0 {
		return life.Free
	}
	return b.Bottom.Column(x, state, symmetry.State{}).at(0)
}

// A joined seam is two nodes of a beam, the second turned.
type joined struct {
	seam  Seam
	score int
}

// joinBeam returns the seams that pairs of nodes make, each of n rows.
func (b *Box) joinBeam(state symmetry.State, n int) []Seam {
	m, top, x := &b.beam, b.Top, b.Width/2
	target, middle := top.Column(x, state, symmetry.State{}), life.Free
	if b.Width%2 == 1 {
		middle = b.middleCell(x, state)
	}
	// through counts the pairs where the two sides of a top half meet.
	through := func(left, right Set, s Seam) int {
		if b.Width%2 == 1 {
			top.Cross(top.set, left, s, x, target)
		} else {
			copy(top.set, left)
		}
		return top.common(top.set, right)
	}
	m.joins, m.turned = m.joins[:0], m.turned[:0]
	for _, rank := range m.parents {
		r, left, right := m.node(0, rank)
		top.Transpose(left)
		if b.Width%2 == 1 {
			top.Transpose(right)
		}
		var turned rows
		for i := range n {
			turned[i] = b.reversed(r[n-1-i])
		}
		m.turned = append(m.turned, turned)
	}
	known := uint64(4)<<x - 1           // the columns that a node has
	shared := known & b.reversed(known) // those that a turned node has too
	for i := len(m.parents) - 1; i >= 0 && len(m.joins) < enoughJoins; i-- {
		r, left, right := m.node(0, m.parents[i])
		for j, t := range m.turned[i:] {
			if r.differ(t)&shared != 0 {
				continue
			}
			whole := rows{r[0] | t[0], r[1] | t[1], r[2] | t[2]}
			if !whole.gives(top.rule, x, middle) {
				continue
			}
			_, otherLeft, otherRight := m.node(0, m.parents[i+j])
			s := Seam{whole[0], whole[1]}
			score := through(left, otherRight, s)
			if j == 0 {
				score *= score * [...]int{twinBonusEven, twinBonusOdd}[b.Height%2]
			} else if score > 0 {
				score *= through(otherLeft, right, Seam{b.reversed(whole[n-1]), b.reversed(whole[n-2])})
			}
			if score > 0 {
				m.joins = append(m.joins, joined{s, score})
			}
		}
	}
	slices.SortStableFunc(m.joins, func(a, b joined) int { return a.score - b.score })
	for _, j := range m.joins {
		m.found = append(m.found, j.seam)
	}
	return m.found
}

// common counts the pairs that two sets share, and spoils the first.
func (s *Sweep) common(set, other Set) int {
	if !s.meets(set, other) {
		return 0
	}
	set.Intersect(other)
	return s.size(set)
}

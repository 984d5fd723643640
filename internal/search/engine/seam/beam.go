package seam

import (
	"slices"

	"eden/symmetry"
)

// A beam is the memory of a beam search. A node is the left part of a seam, and
// the two Sets that it leaves.
type beam struct {
	sweeps   [2]*Sweep
	rows     [2][]rows // of the parents, and of their children
	sets     [2][]uint64
	parents  []rank
	children []rank
	found    []Seam
	turned   []rows // of the parents
	joins    []joined
}

// rows are up to three predecessor rows, from the top, with column x in bit x.
type rows [3]uint64

// with returns the rows with column x added. Row i gets bit i of the cells.
func (r rows) with(x int, cells uint64) rows {
	return rows{r[0] | cells&1<<x, r[1] | cells>>1&1<<x, r[2] | cells>>2<<x}
}

// A tail is two adjacent columns of some rows, the older cell of each row lowest:
//
//	bits   5 4     3 2     1 0
//	       row 2   row 1   row 0
type tail uint64

const tailBits = 6

// tail returns columns x and x+1.
func (r *rows) tail(x int) tail {
	x &= 63 // which spares the compiler a check
	return tail(r[0]>>x&3 | r[1]>>x&3<<2 | r[2]>>x&3<<4)
}

// rows returns the rows whose first two columns are the tail.
func (t tail) rows() rows { return rows{uint64(t & 3), uint64(t >> 2 & 3), uint64(t >> 4)} }

// A rank names a node of a beam. Ranks sort by score, and put like nodes side by side.
//
//	bits   63 ... 30   29 .. 24   23 ... 0
//	       score       tail       number
type rank uint64

const numberBits = 24

func newRank(score int, t tail, number int) rank {
	return (rank(score)<<tailBits|rank(t))<<numberBits | rank(number)
}

func (r rank) number() int { return int(r & (1<<numberBits - 1)) }

// like reports whether two nodes have one score and one tail.
func (r rank) like(other rank) bool { return r>>numberBits == other>>numberBits }

// start makes a parent of every way to fill two columns of n rows.
func (m *beam) start(first, second *Sweep, n, width int) {
	m.sweeps, m.parents, m.children, m.found = [2]*Sweep{first, second}, m.parents[:0], m.children[:0], m.found[:0]
	words, room := first.words+second.words, max(width, 1<<(2*n))<<n
	for i := range 2 {
		m.rows[i] = slices.Grow(m.rows[i][:0], room)[:room]
		m.sets[i] = slices.Grow(m.sets[i][:0], room*words)[:room*words]
	}
	for i := range uint64(1) << (2 * n) {
		m.rows[0][i] = rows{}.with(0, i>>n).with(1, i&(1<<n-1))
		m.parents = append(m.parents, rank(i))
	}
}

func (m *beam) node(generation int, at rank) (r *rows, first, second Set) {
	i, split := at.number(), m.sweeps[0].words
	words := split + m.sweeps[1].words
	sets := m.sets[generation][i*words:][:words]
	return &m.rows[generation][i], sets[:split], sets[split:]
}

// parent returns a node with its Sets ready to cross target column x.
func (m *beam) parent(at rank, x int) (r rows, first, second Set) {
	kept, first, second := m.node(0, at)
	if x == 0 {
		return *kept, m.sweeps[0].all, m.sweeps[1].all
	}
	m.sweeps[0].Transpose(first)
	m.sweeps[1].Transpose(second)
	return *kept, first, second
}

// child returns room for a node, which lasts only if keep is called next.
func (m *beam) child() (r *rows, first, second Set) { return m.node(1, rank(len(m.children))) }

// keep adds the child that has crossed target column x, unless its score is 0.
func (m *beam) keep(score, x int) {
	if score > 0 {
		number := len(m.children)
		m.children = append(m.children, newRank(score, m.rows[1][number].tail(x+1), number))
	}
}

// advance makes parents of the best children, the very best last. Children with
// one score and the same last columns nearly always have one future, so only
// one of them takes a place.
func (m *beam) advance(width int) {
	slices.Sort(m.children)
	distinct := slices.CompactFunc(m.children, rank.like)
	m.parents, m.children = append(m.parents[:0], distinct[max(len(distinct)-width, 0):]...), m.children[:0]
	m.rows[0], m.rows[1], m.sets[0], m.sets[1] = m.rows[1], m.rows[0], m.sets[1], m.sets[0]
}

// Beam looks for seams that serve a state. It grows them a column at a time
// and keeps only so many, those that leave the most pairs in both halves. Such
// seams serve many similar states too. The result, which has the freest last,
// lasts until the next call. An empty one proves nothing.
func (b *Box) Beam(state symmetry.State, width int) []Seam {
	return b.FreeBeam(state, symmetry.State{}, width)
}

// FreeBeam is Beam with the cells of some bits free, each by itself.
func (b *Box) FreeBeam(state, free symmetry.State, width int) []Seam {
	m := &b.beam
	m.start(b.Top.Sweep, b.Bottom.Sweep, 2, width)
	for x := range b.Width {
		above, below := b.Top.Column(x, state, free), b.Bottom.Column(x, state, free)
		for _, rank := range m.parents {
			r, top, bottom := m.parent(rank, x)
			for cells := range uint64(4) {
				longer, newTop, newBottom := m.child()
				*longer = r.with(x+2, cells)
				b.Top.Cross(newTop, top, Seam{longer[0], longer[1]}, x, above)
				if score := b.Top.size(newTop); score > 0 {
					b.Bottom.Cross(newBottom, bottom, Seam{longer[1], longer[0]}, x, below)
					m.keep(score*b.Bottom.size(newBottom), x)
				}
			}
		}
		m.advance(width)
	}
	for _, rank := range m.parents {
		r, _, _ := m.node(0, rank)
		m.found = append(m.found, Seam{r[0], r[1]})
	}
	return m.found
}

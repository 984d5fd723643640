package seam

import (
	"math/bits"
	"slices"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam/cycle"
	"eden/life"
	"eden/symmetry"
)

// A Quadrant decides, exactly, the patterns that keep a quarter turn.
//
//	┌───────┬─┬─────┐   Four arms, each two cells wide, cut a predecessor into
//	│       │1│     │   quadrants that show the same target. So one relation
//	├───0───┼─┼──2──┤   says, for all four, which arm may follow which, and the
//	│       │3│     │   pattern has a predecessor just if that relation has a
//	└───────┴─┴─────┘   cycle of four. The predecessor need have no symmetry.
//
// For two arms a and b with a→b and b→a, say, the cycle a b a b is a predecessor that
// keeps a half turn; a→a gives one that keeps the quarter turn.
//
// An arm is a Seam of k+2 columns, from the edge to the centre, where k is the
// height of the top half. If the side is odd, the quadrants are k+1 wide and lie
// like the sails of a windmill around the centre cell, which is checked apart.
type Quadrant struct {
	box      *Box
	sweep    *Sweep
	k        int
	columns  []Column // of the top left quadrant, from the edge
	mirrored []Column // its first k rows, from the edge, k cells of each

	scratch  [3]tailSets
	possible tailSets // the arms that each of their two quadrants allows by itself
	path     []Set    // what the arm in hand leaves, before each column
	last     Set
	order    Set      // the possible arms, by key
	keys     []armKey // the same, as a list
	number   []int32  // of each possible arm in that list, by its tail and pair
	cycles   cycle.Finder
	centres  *[3]cycle.Centre
}

// tailSets are a Set for each tail of a seam.
type tailSets [16]Set

// tail returns columns x and x+1, with the near row as row 0.
func (s Seam) tail(x int) tail { return (&rows{s.Near, s.Far}).tail(x) }

// flipped returns a seam's tail as the other half sees it.
func (t tail) flipped() tail { return t>>2 | t&3<<2 }

// next turns the tail of an arm by a quarter, into the tail of the arm that follows it:
//
//	near  0 1   ─▶   1 3
//	far   2 3        0 2
func (t tail) next() tail { return t>>1&1 | t>>3<<1 | t&1<<2 | t>>2&1<<3 }

// NewQuadrant returns nil unless the patterns keep a quarter turn and are at
// least 8x8.
func (b *Box) NewQuadrant() *Quadrant {
	k := b.Height / 2
	if !b.quarterTurn || k < minHeight {
		return nil
	}
	q := &Quadrant{box: b, sweep: b.Top.Sweep, k: k, columns: make([]Column, b.Width-k), mirrored: make([]Column, k)}
	for _, l := range []*tailSets{&q.scratch[0], &q.scratch[1], &q.scratch[2], &q.possible} {
		for tail := range l {
			l[tail] = q.sweep.NewSet()
		}
	}
	q.centres = cycle.Centres(q.sweep.rule)
	q.path, q.last = []Set{q.sweep.all}, q.sweep.NewSet()
	for range q.columns {
		q.path = append(q.path, q.sweep.NewSet())
	}
	q.order, q.number = make([]uint64, 16*q.sweep.words), make([]int32, 16<<(2*k))
	return q
}

// A Verdict is what a Quadrant finds.
type Verdict int

// The verdicts.
const (
	TooLoose Verdict = iota // the relation is too large to list; nothing is known
	Served
	Garden
)

// Decide judges the pattern of a state in which the cells of some bits are
// free, each by itself. If it has a predecessor, the seam is that of one.
func (q *Quadrant) Decide(state, free symmetry.State) (Verdict, Seam) {
	for x := range q.columns {
		q.columns[x] = q.box.Top.Column(x, state, free)
	}
	q.findPossible()
	q.listArms()
	if !q.relate() {
		return TooLoose, Seam{}
	}
	centre := life.Free
	if len(q.columns) > q.k {
		centre = q.box.Bottom.Column(q.k, state, free).at(0)
	}
	arms, found := q.cycles.Find(q.end, &q.centres[centre])
	if !found {
		return Garden, Seam{}
	}
	return Served, q.seamOf(q.arm(q.keys[arms[0]]), q.arm(q.keys[arms[1]]), q.arm(q.keys[arms[2]]))
}

// findPossible sweeps the quadrant toward each of its arms, with the other free.
// Few arms pass both ways.
func (q *Quadrant) findPossible() {
	for y := range q.mirrored {
		for j := range q.k {
			q.mirrored[y] = q.mirrored[y].with(j, q.columns[q.k-1-j].at(q.k-1-y))
		}
	}
	before := q.sweepFree(q.mirrored)
	for t, set := range before {
		copy(q.possible[tail(t).next().flipped()], set)
	}
	after := before
	if !slices.Equal(q.mirrored, q.columns[:q.k]) {
		after = q.sweepFree(q.columns[:q.k])
	}
	if len(q.columns) > q.k {
		q.stepFree(&q.scratch[2], after, q.columns[q.k])
		after = &q.scratch[2]
	}
	for t, set := range after {
		q.sweep.Transpose(set)
		q.possible[tail(t).next()].Intersect(set)
	}
}

func (q *Quadrant) sweepFree(columns []Column) *tailSets {
	from := new(tailSets)
	for tail := range from {
		from[tail] = q.sweep.all
	}
	for x, column := range columns {
		q.stepFree(&q.scratch[x%2], from, column)
		from = &q.scratch[x%2]
	}
	return from
}

// stepFree is Sweep.Step for every seam at once.
func (q *Quadrant) stepFree(to, from *tailSets, target Column) {
	for t, out := range to {
		newer := tail(t).rows()
		for oldest := range uint64(4) {
			s := Seam{newer[0]<<1 | oldest&1, newer[1]<<1 | oldest>>1}
			if oldest == 0 {
				q.sweep.Cross(out, from[s.tail(0)], s, 0, target)
			} else {
				q.sweep.Cross(q.last, from[s.tail(0)], s, 0, target)
				q.sweep.Unite(out, q.last)
			}
		}
		q.sweep.Transpose(out)
	}
}

// An armKey has two bits for each column of an arm, the outermost highest. So arms that start
// alike have keys close together.
//
//	bits   ...   3     2      1     0
//	             far   near   far   near
//	             column k     column k+1
type armKey uint32

// end returns the two innermost columns.
func (key armKey) end() cycle.End { return cycle.End(key>>2&3 | key&3<<2) }

// keyOfRow spreads a near row over the key of the longest arm.
var keyOfRow = func() (keys [1 << (MaxHeight + 2)]uint32) {
	for row := range keys {
		for x := range MaxHeight + 2 {
			keys[row] |= uint32(row>>x&1) << (2 * (MaxHeight + 1 - x))
		}
	}
	return keys
}()

func (q *Quadrant) arm(key armKey) (s Seam) {
	row := func(v armKey) uint64 { return bits.Reverse64(bitset.Evens(uint64(v))) >> (62 - q.k) }
	return Seam{row(key), row(key >> 1)}
}

// end returns the two innermost columns of a listed arm.
func (q *Quadrant) end(arm int32) cycle.End { return q.keys[arm].end() }

// pairOf returns the place of an arm's outer columns in a Set.
func (q *Quadrant) pairOf(arm Seam) uint64 { return arm.Near&(1<<q.k-1)<<q.k | arm.Far&(1<<q.k-1) }

func (q *Quadrant) listArms() {
	k := uint(q.k)
	for tail, set := range q.possible {
		for pair := range set.All() {
			near, far := pair>>k|tail&3<<k, pair&(1<<k-1)|tail>>2<<k
			key := (keyOfRow[near] | keyOfRow[far]<<1) >> (2 * (MaxHeight - k))
			q.order.Add(int(key))
		}
	}
	q.keys = q.keys[:0]
	for key := range q.order.All() {
		arm := q.arm(armKey(key))
		q.number[uint64(arm.tail(q.k))<<(2*k)|q.pairOf(arm)] = int32(len(q.keys))
		q.keys = append(q.keys, armKey(key))
	}
	clear(q.order)
}

// relate lists the arms that may follow each arm, unless they are too many.
func (q *Quadrant) relate() bool {
	q.cycles.Reset()
	last := len(q.columns) - 1
	var previous armKey
	done, empty := 0, false // the columns of the path that hold, and whether it ends empty
	for _, key := range q.keys {
		arm := q.arm(key)
		if shared := max(q.k-(bits.Len32(uint32(key^previous))+1)/2, 0); shared < done {
			done, empty = shared, false
		}
		for previous = key; done < last && !empty; done++ {
			q.sweep.Step(q.path[done+1], q.path[done], arm, done, q.columns[done])
			empty = !q.sweep.Meets(q.path[done+1], q.path[done+1])
		}
		for extra := uint64(0); !empty && extra < 1<<(2*(last+1-q.k)); extra++ {
			q.follow(Seam{arm.Near | extra&1<<(q.k+2), arm.Far | extra>>1<<(q.k+2)}, last)
		}
		if q.cycles.EndArm() > maxRelation {
			return false
		}
	}
	return true
}

// maxRelation keeps a decision within some megabytes and a fraction of a second.
const maxRelation = 1 << 19

// follow crosses the last column, and adds the possible arms that it reaches.
func (q *Quadrant) follow(arm Seam, x int) {
	tail := arm.tail(x + 1).next()
	q.sweep.Cross(q.last, q.path[x], arm, x, q.columns[x])
	if !q.sweep.Meets(q.last, q.possible[tail]) {
		return
	}
	number := q.number[tail<<(2*q.k):]
	for pair := range q.possible[tail].Common(q.last) {
		q.cycles.Add(number[pair])
	}
}

// seamOf returns the seam of a predecessor that has these arms.
func (q *Quadrant) seamOf(left, top, right Seam) Seam {
	k, outer := q.k, uint64(1)<<q.k-1
	if len(q.columns) == k {
		return Seam{left.Near | q.box.reversed(right.Far), left.Far | q.box.reversed(right.Near)}
	}
	// The right arm lies a row too low, so find the row above it.
	longer := Seam{top.Near | right.Near>>k&1<<(k+2), top.Far | right.Near>>(k+1)<<(k+2)}
	for x := range k {
		q.sweep.Step(q.path[x+1], q.path[x], longer, x, q.columns[x])
	}
	clear(q.last)
	q.last.Add(int(q.pairOf(right)))
	q.sweep.CrossFrom(true, q.last, q.last, longer, k, q.columns[k])
	q.last.Intersect(q.path[k])
	var near uint64
	for pair := range q.last.All() {
		near = uint64(pair) >> k & outer
	}
	return Seam{left.Near | q.box.reversed(near|top.Near&(1<<k)), left.Far | q.box.reversed(right.Far)}
}

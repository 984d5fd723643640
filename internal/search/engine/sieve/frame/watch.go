package frame

import (
	"eden/internal/base/bitset"
	"eden/life"
)

// A Watch asks why some lanes of a block are cleared. The frame adds to them the
// first lane that outlasts two graphs, since such lanes run code that others do not.
type Watch struct {
	Lanes  Lanes
	Served func(lane int, by Cycle)
}

// A Cycle is four arms, clockwise from the left.
type Cycle [4]arm

// Draw sets the cells of the arms in a predecessor.
func (c Cycle) Draw(predecessor *life.Pattern) {
	last := predecessor.Width() - 1
	k := (last - 1) / 2
	for i := range 2 * (k + 2) {
		x, y := i/2, k+i%2
		for _, cells := range c {
			predecessor.Set(x, y, life.Cell(cells>>i&1))
			x, y = last-y, x
		}
	}
}

func (w *Watch) addFirst(undecided *Lanes) {
	for lane := range bitset.Set(undecided[:]).All() {
		bitset.Set(w.Lanes[:]).Add(lane)
		return
	}
}

// explain reports the watched lanes among those that were served by a cycle through
// the first arm. One that has no such cycle goes unreported, and so is found out.
func (s *sliced) explain(g *graph, first int32, served uint64) {
	for bit := range bitset.Ones(served) {
		lanes := s.batch.scatter(1 << bit)
		for lane := range bitset.Set(lanes[:]).Common(s.watch.Lanes[:]) {
			if arms, ok := s.cycleIn(1<<bit, first); ok {
				var found Cycle
				for i, arm := range arms {
					found[i] = g.arms[arm].cells
				}
				s.watch.Served(lane, found)
			}
		}
	}
}

func (s *sliced) cycleIn(lane uint64, first int32) (arms [4]int32, ok bool) {
	ways := map[[2]int32]edge{} // to the second arm, by the third and the second's diagonal
	for _, second := range s.after(first) {
		for _, third := range s.after(second.arm) {
			if second.lanes&third.lanes&lane != 0 {
				ways[[2]int32{third.arm, int32(second.end.Diagonal())}] = second
			}
		}
	}
	for _, fourth := range s.before(first) {
		for _, third := range s.before(fourth.arm) {
			for diagonal := int32(0); diagonal < 2 && fourth.lanes&third.lanes&lane != 0; diagonal++ {
				second, ok := ways[[2]int32{third.arm, diagonal}]
				if ok && s.centre.Fits(s.arms[first].end, second.end, third.end, fourth.end) {
					return [4]int32{first, second.arm, third.arm, fourth.arm}, true
				}
			}
		}
	}
	return arms, false
}

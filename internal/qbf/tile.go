package qbf

import (
	"math/bits"

	"eden/gray"
)

// A tile is the states of the low universals that no model has served yet.
type tile struct {
	open []tileWord // None is empty.
}

// A tileWord is 64 states, as bits.
type tileWord struct {
	index  int
	states uint64
}

// reset opens all 2^n states.
func (t *tile) reset(n int) {
	t.open = t.open[:0]
	for i := range words(n) {
		t.open = append(t.open, tileWord{int(gray.Code(uint64(i))), ^uint64(0) >> max(64-1<<n, 0)})
	}
}

// take closes a state and returns it: the next in Gray order, which the solver
// answers soonest. The tile must have one.
func (t *tile) take() int {
	word := &t.open[len(t.open)-1]
	lane := 0
	for i := uint64(1); word.states>>lane&1 == 0; i++ {
		lane = int(gray.Code(i))
	}
	state := word.index<<laneBits | lane
	word.states &^= 1 << lane
	if word.states == 0 {
		t.open = t.open[:len(t.open)-1]
	}
	return state
}

// jump makes take go on from elsewhere, as a random number chooses. The seam of
// a distant state serves more of what is left.
func (t *tile) jump(random uint64) {
	if n := len(t.open); n > 0 {
		i := random % uint64(n)
		t.open[i], t.open[n-1] = t.open[n-1], t.open[i]
	}
}

// strike closes the states that all the inputs allow, and counts them.
func (t *tile) strike(inputs []input, sources []bitset) (closed int) {
	kept := 0
	for _, word := range t.open {
		served := word.states
		for j := 0; j < len(inputs) && served != 0; j++ {
			served &= sources[j][inputs[j].word[word.index]]
		}
		closed += bits.OnesCount64(served)
		word.states &^= served
		if word.states != 0 {
			t.open[kept] = word
			kept++
		}
	}
	t.open = t.open[:kept]
	return closed
}

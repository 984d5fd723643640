package seam

import (
	"math/bits"

	"eden/symmetry"
)

// A Tester tries one seam on the halves of single states of a tile. It sweeps
// from both ends to the middle, and remembers each Set by the bits that its end
// has seen, so states that share outer columns share the work.
type Tester struct {
	half    *Half
	seam    Seam
	pins    memoKey // with only that field set
	columns []testedColumn
}

type testedColumn struct {
	fixed Column         // with the tile's bits dead
	cells [3][256]Column // what each byte of a state's low bits adds
	seen  uint64         // the low bits in this column and those outside it
	shift int            // from a hash to a slot
	keys  []memoKey      // of each slot
	sets  []uint64
}

const (
	// MaxTileBits is the most bits in the tile of a Tester.
	MaxTileBits = 24
	// testerWords bounds what a Tester remembers of one column, to stay in the cache.
	testerWords = 1 << 14
)

// A memoKey says what a slot's Set was made for.
//
//	bits   63 ... 25              24 ... 1                       0
//	       the seam, by a count   the state's bits seen so far   the Set is empty
type memoKey uint64

const (
	emptySet memoKey = 1
	onePin   memoKey = 2 << MaxTileBits
)

func (k memoKey) with(seen uint64) memoKey { return k | memoKey(seen)<<1 }

// NewTester returns a tester for tiles of n bits, at most 24.
func (h *Half) NewTester(n int) *Tester {
	t := &Tester{half: h, columns: make([]testedColumn, len(h.open))}
	for x, cells := range h.open {
		for _, cell := range cells {
			if c := &t.columns[x]; cell.bit < n {
				c.seen |= 1 << cell.bit
				for value := range c.cells[0] {
					c.cells[cell.bit/8][value] |= Column(value>>(cell.bit%8)&1) << (2 * cell.row)
				}
			}
		}
	}
	for x := 1; x < len(t.columns)/2; x++ {
		t.columns[x].seen |= t.columns[x-1].seen
	}
	for x := len(t.columns) - 2; x >= len(t.columns)/2; x-- {
		t.columns[x].seen |= t.columns[x+1].seen
	}
	for x := range t.columns {
		c, slots := &t.columns[x], 1
		if seen := bits.OnesCount64(c.seen); seen < n {
			slots = min(4<<seen, testerWords/h.words)
		}
		c.shift, c.keys, c.sets = 65-bits.Len(uint(slots)), make([]memoKey, slots), make([]uint64, slots*h.words)
	}
	return t
}

// Pin chooses the seam, and the tile by its least state.
func (t *Tester) Pin(s Seam, first symmetry.State) {
	t.seam = t.half.Own(s)
	t.pins += onePin
	if t.pins == 0 { // Old keys are about to come round again.
		for x := range t.columns {
			clear(t.columns[x].keys)
		}
		t.pins = onePin
	}
	for x := range t.columns {
		t.columns[x].fixed = t.half.Column(x, first, symmetry.State{})
	}
}

// Serves reports whether the seam serves the half of the state with these low bits.
func (t *Tester) Serves(low uint64) bool {
	middle := len(t.columns) / 2
	left := t.through(middle-1, -1, low)
	if left == nil {
		return false
	}
	right := t.through(middle, 1, low)
	return right != nil && t.half.meets(left, right)
}

// through returns the Set inside column x, coming from the end that lies outward
// of it, or nil if that is empty. The two in the middle are in one order.
func (t *Tester) through(x, outward int, low uint64) Set {
	if x < 0 || x == len(t.columns) {
		return t.half.all
	}
	const golden = 0x9E3779B97F4A7C15
	c, h := &t.columns[x], t.half
	key, slot := t.pins.with(low&c.seen), int(low&c.seen*golden>>c.shift)
	set := Set(c.sets[slot*h.words:][:h.words])
	if c.keys[slot]&^emptySet != key {
		c.keys[slot] = key | emptySet
		if outer := t.through(x+outward, outward, low); outer != nil {
			target := c.fixed | c.cells[0][byte(low)] | c.cells[1][byte(low>>8)] | c.cells[2][byte(low>>16)]
			h.CrossFrom(outward > 0, set, outer, t.seam, x, target)
			if h.meets(set, set) {
				c.keys[slot] = key
				if x != len(t.columns)/2 {
					h.Transpose(set)
				}
			}
		}
	}
	if c.keys[slot] != key {
		return nil
	}
	return set
}

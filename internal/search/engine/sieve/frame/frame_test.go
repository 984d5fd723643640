package frame

import (
	"testing"

	"eden/symmetry"
)

// A block whose arcs find no room may keep states that have a predecessor, and must then say so.
func TestTooManyArcsProveNoGarden(t *testing.T) {
	for _, side := range []int{13, 14} {
		f, first, tick := frameOf(t, side), symmetry.State{Lo: 0x5A3 << 16}, func() error { return nil }
		var all Lanes
		for i := range all {
			all[i] = ^uint64(0)
		}
		want, got := all, all
		if exact, err := f.Sift(first, &want, nil, tick); !exact || err != nil {
			t.Fatalf("side %d: exact is %t, and the error %v", side, exact, err)
		}
		f.sliced.arcs = make([]arc, 0, 20)
		exact, err := f.Sift(first, &got, nil, tick)
		if exact || err != nil || got == want || !within(want[:], got[:]) {
			t.Errorf("side %d, with little room: exact is %t, the error %v, and %x is left of %x", side, exact, err, got, want)
		}
	}
}

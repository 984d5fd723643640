package beam

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/sweep"
)

func TestTaperCutsStepsFromTheCorners(t *testing.T) {
	const height, width = 9, 11
	hunter := &Hunter{job: job("B3/S23", height, Defined), rand: rand.New(rand.NewPCG(1, 1))}
	parent := &find{line: make(line, width)}
	parent.line[0].Free = 1 << 4
	kept, cut := 0, 0
	for trial := range 400 {
		p := &plan{parent: parent, turned: trial%2 == 0, strain: &strain{mirror: trial%4 < 2}}
		shape := hunter.taper(p)
		if len(shape) < width-2 || len(shape) >= width {
			t.Fatalf("a parent of %d columns gave %d", width, len(shape))
		}
		if slices.Equal(shape, parent.line[:width-1]) && !p.turned {
			kept++
			continue
		}
		var before sweep.Column
		for _, c := range shape {
			top, bottom := bits.TrailingZeros16(^c.Free), bits.TrailingZeros16(^flip(c.Free, height))
			corners := top+bottom == bits.OnesCount16(c.Free) && max(top, bottom) <= height/4
			if !corners || before.Free&^c.Free != 0 || p.strain.mirror && top != bottom {
				t.Fatalf("%v is no taper, with mirror %t", shape, p.strain.mirror)
			}
			before = c
		}
		cut += min(int(before.Free), 1)
	}
	if kept < 50 || cut < 50 {
		t.Errorf("%d shapes were the parent's, and %d were cut", kept, cut)
	}
}

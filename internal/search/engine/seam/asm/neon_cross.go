package main

import (
	"fmt"
	"math/bits"

	"eden/internal/base/neon"
)

// With vectors this short, an unrolled cross of height 7 would fill the instruction
// cache. So each round is a loop, in the constant geometry of Pease's FFT: it reads
// the two halves of one tape side by side, and writes its pairs of results in a row
// on another. A place on a tape holds one vector of each of the four sets.
//
//	read    a0 a1 a2 a3 a4      The bits of a place's number. The cell to be replaced
//	write   a1 a2 a3 a4 c0      is always on top, and the two that choose the masks next.
//
// So the masks stay in registers for a quarter of a round. When every bit has had
// its turn the vectors are in order again, and any later rounds work within them.
type neonCrossing struct {
	*neon.Func
	h, numberBits          int // a set has 2^numberBits vectors
	masks, scratch, target neon.Reg
}

// A tape is vectors that are read or written in order: in memory, or else in registers.
type tape struct {
	inMemory bool
	pointer  neon.Reg
	held     []neon.Vec
}

func (c neonCrossing) read(t *tape, n int) (vs []neon.Vec) {
	if t.inMemory {
		return c.Take(t.pointer, n)
	}
	vs, t.held = t.held[:n], t.held[n:]
	return vs
}

func (c neonCrossing) write(t *tape, vs []neon.Vec) {
	if t.inMemory {
		c.Put(t.pointer, vs...)
	} else {
		t.held = append(t.held, vs...)
	}
}

// blank returns a tape for the results of round j.
func (c neonCrossing) blank(j int) *tape {
	switch {
	case j > c.h:
		return &tape{inMemory: true, pointer: c.Param("out")}
	case c.h == minHeight:
		return &tape{}
	}
	return c.inScratch(j, 0)
}

func (c neonCrossing) inScratch(j, skip int) *tape {
	return &tape{inMemory: true, pointer: c.New("ADD $%d, %v", (j%2*4<<c.numberBits+skip)*neon.Bytes, c.scratch)}
}

// rewind returns a tape that reads what round j wrote, but for the first few vectors.
func (c neonCrossing) rewind(written *tape, j, skip int) *tape {
	if written.inMemory {
		return c.inScratch(j, skip)
	}
	return &tape{held: written.held[skip:]}
}

// repeat unrolls short loops, as a tape in registers needs.
func (c neonCrossing) repeat(n int, body func()) {
	if n > 2 {
		c.Loop(c.New("MOVD $%d", n), body)
		return
	}
	for range n {
		body()
	}
}

func crossNEON(file *neon.File, h int) {
	f := file.Func(fmt.Sprintf("cross%dNEON", h), crossSignature)
	c := neonCrossing{f, h, 2*h - neon.IndexBits, f.Param("masks"), f.Param("scratch"), f.Param("target")}
	sets := c.start()
	for j := 2; j < h+2; j++ {
		sets = c.round(j, sets)
	}
	f.Emit("RET")
}

// table returns a function that loads one of the vectors of n masks, from the given number on.
func (c neonCrossing) table(number neon.Reg) func(n, vector int) []neon.Vec {
	maskBytes := min(8, 1<<c.numberBits) * neon.Bytes
	base := c.New("ADD %v<<%d, %v", number, bits.TrailingZeros(uint(maskBytes)), c.masks)
	return func(n, vector int) (masks []neon.Vec) {
		for i := range n {
			masks = append(masks, c.Load(base, i*maskBytes+vector*neon.Bytes, 1)...)
		}
		return masks
	}
}

// start checks target cells 0 and 1, which see the top bit of a vector's number and the top two.
func (c neonCrossing) start() *tape {
	c.Emit("// Cells 0 and 1.")
	in, to, seenBits := c.Param("in"), c.blank(1), min(2, c.numberBits)
	firstTable, secondTable := c.table(c.Param("first")), c.table(c.Param("second"))
	for seen := range 1 << seenBits {
		first, second := firstTable(2, seen>>(seenBits-1)), secondTable(4, seen)
		c.repeat(1<<(c.numberBits-seenBits), func() {
			x, sets := c.Take(in, 1)[0], make([]neon.Vec, 4)
			for c0 := range 2 {
				y := c.And(x, first[c0])
				for c1 := range 2 {
					sets[2*c1+c0] = c.And(y, second[2*c0+c1])
				}
			}
			c.write(to, sets)
		})
	}
	return to
}

// round checks target cell j, if there is one, and replaces cell j-2 of a.
func (c neonCrossing) round(j int, written *tape) *tape {
	c.Emit("// Round %d.", j)
	p, setsIn, setsOut := 2*c.h+1-j, 4>>max(j-c.h, 0), 4>>max(j-c.h+1, 0)
	from, to := []*tape{c.rewind(written, j-1, 0)}, c.blank(j)
	if p >= neon.IndexBits {
		from = append(from, c.rewind(written, j-1, setsIn<<c.numberBits/2))
	}
	table, seenBits := func(_, _ int) []neon.Vec { return nil }, 0 // of a place's number, below the top one
	if j < c.h {
		cell := c.New("UBFX $%d, %v, $2", 2*j, c.target)
		table = c.table(c.New("ADD %v<<3, %v", cell, c.New("MOVD $%d", innerMask(j))))
		seenBits = min(2, max(p-neon.IndexBits, 0))
	}
	for seen := range 1 << seenBits {
		var masks, sets [2][]neon.Vec // by half
		for half := range from {
			masks[half] = table(8, half<<seenBits|seen)
		}
		// masked is what a half gives to a set, if the cell of c that takes a's place is c0.
		masked := func(half, c0, set int) neon.Vec {
			c1, c2 := set&1, set>>1
			if j >= c.h {
				return sets[half][2*c1+c0]
			}
			return c.And(sets[half][2*c1+c0], masks[half][4*c0+2*c1+c2])
		}
		c.repeat(1<<(c.numberBits-seenBits)/len(from), func() {
			for half, t := range from {
				sets[half] = c.read(t, setsIn)
			}
			for c0 := range from {
				out := make([]neon.Vec, setsOut)
				for set := range out {
					if p >= neon.IndexBits {
						out[set] = c.Or(masked(0, c0, set), masked(1, c0, set))
					} else {
						out[set] = c.Or(swapLanes(c.Func, masked(0, 0, set), masked(0, 1, set), p))
					}
				}
				c.write(to, out)
			}
		})
	}
	return to
}

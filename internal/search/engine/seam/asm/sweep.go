package main

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func pointer(param string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(param), build.GP64())}
}

func begin(name, signature string) {
	build.TEXT(name, build.NOSPLIT, "func"+signature)
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

// A crossing is the state of generating one cross kernel.
type crossing struct {
	isa
	h, vectors     int // vectors in a set
	masks, scratch operand.Mem
	target         reg.Register
}

func (s isa) cross(h int) {
	begin(fmt.Sprintf("cross%d%s", h, s.name), crossSignature)
	c := crossing{s, h, 1 << (2*h - s.indexBits), pointer("masks"), pointer("scratch"), pointer("target").Base}
	sets := c.start()
	for j := 2; j < h+2; j++ {
		sets = c.round(j, sets)
	}
	end()
}

// table returns a function that addresses the masks of target cell j, by the cells
// of the new column and the vector within the set. For the two cells that see the
// seam, a parameter numbers the first mask.
func (c crossing) table(j int, param string) func(cells, i int) operand.Op {
	maskBytes, first := min(8, c.vectors)*c.bytes(), 0
	var base reg.Register
	if param != "" {
		base = pointer(param).Base
		build.SHLQ(operand.U8(bits.TrailingZeros(uint(maskBytes))), base)
	} else {
		base, first = build.GP64(), innerMask(j)
		build.MOVQ(c.target, base)
		build.SHRQ(operand.U8(2*j), base)
		build.ANDQ(operand.U8(3), base)
		build.SHLQ(operand.U8(bits.TrailingZeros(uint(8*maskBytes))), base)
	}
	build.ADDQ(c.masks.Base, base)
	seen := (7 << (2*c.h - 1 - j) & (1<<(2*c.h) - 1)) >> c.indexBits // the bits of a vector's number that matter
	return func(cells, i int) operand.Op {
		return operand.Mem{Base: base, Disp: (first+cells)*maskBytes + i&seen>>bits.TrailingZeros(uint(seen))*c.bytes()}
	}
}

// keep holds a result of round j, in a register if all four sets fit there.
func (c crossing) keep(x operand.Op, j, set, i int) operand.Op {
	if c.vectors == 1 || c.vectors == 2 && c.wide() {
		return x
	}
	slot := c.scratch.Offset(((j%2*4+set)*c.vectors + i) * c.bytes())
	c.move(x, slot)
	return slot
}

// start checks target cells 0 and 1.
func (c crossing) start() (sets [4][]operand.Op) {
	in, first, second := pointer("in"), c.table(0, "first"), c.table(1, "second")
	for i := range c.vectors {
		x := c.load(in.Offset(i * c.bytes()))
		for c0 := range 2 {
			y := c.and(x, first(c0, i))
			for c1 := range 2 {
				sets[2*c1+c0] = append(sets[2*c1+c0], c.keep(c.and(y, second(2*c0+c1, i)), 1, 2*c1+c0, i))
			}
		}
	}
	return sets
}

// round checks target cell j, if there is one, and replaces cell j-2 of a.
func (c crossing) round(j int, from [4][]operand.Op) (to [4][]operand.Op) {
	masked, newest, middle := func(x operand.Op, _, _ int) operand.Op { return x }, 1, 2
	keep := func(x operand.Op, set, i int) { to[set][i] = c.keep(x, j, set, i) }
	if j < c.h {
		mask := c.table(j, "")
		masked, newest = func(x operand.Op, cells, i int) operand.Op { return c.and(x, mask(cells, i)) }, 2
	} else if j > c.h {
		out := pointer("out")
		middle, keep = 1, func(x operand.Op, _, i int) { c.move(x, out.Offset(i*c.bytes())) }
	}
	for set := range to {
		to[set] = make([]operand.Op, c.vectors)
	}
	p := 2*c.h + 1 - j
	for c1 := range middle {
		for i := range c.vectors {
			if p < c.indexBits {
				u, v := c.load(from[2*c1][i]), c.load(from[2*c1+1][i])
				for c2 := range newest {
					x, y := masked(u, 2*c1+c2, i), masked(v, 4+2*c1+c2, i)
					keep(c.or(c.pick(x, y, p), c.flip(c.pick(y, x, p), p)), 2*c2+c1, i)
				}
				continue
			}
			stride := 1 << (p - c.indexBits)
			c0, low, high := i/stride&1, i&^stride, i|stride
			u, v := c.load(from[2*c1+c0][low]), c.load(from[2*c1+c0][high])
			for c2 := range newest {
				keep(c.or(masked(u, 4*c0+2*c1+c2, low), masked(v, 4*c0+2*c1+c2, high)), 2*c2+c1, i)
			}
		}
	}
	return to
}

func (s isa) transpose(h int) {
	begin(fmt.Sprintf("transpose%d%s", h, s.name), transposeSignature)
	set := pointer("set")
	transposition[operand.Op]{
		indexBits: s.indexBits, passBits: 3, within: s.swapWithin, between: s.swapBetween,
		load:  func(i int) operand.Op { return s.load(set.Offset(i * s.bytes())) },
		store: func(i int, x operand.Op) { s.move(x, set.Offset(i*s.bytes())) },
	}.emit(h)
	end()
}

func (s isa) swapWithin(x operand.Op, p, q int) operand.Op {
	differ := s.and(s.xor(s.shift(s.flip(x, q), 1<<p), x), s.where(q, p))
	return s.xor(s.xor(x, differ), s.shift(s.flip(differ, q), -(1<<p)))
}

func (s isa) swapBetween(u, v operand.Op, p int) (operand.Op, operand.Op) {
	if p >= 5 {
		return s.pick(u, s.flip(v, p), p), s.pick(s.flip(u, p), v, p)
	}
	differ := s.and(s.xor(s.shift(u, -(1<<p)), v), s.where(p, -1))
	return s.xor(u, s.shift(differ, 1<<p)), s.xor(v, differ)
}

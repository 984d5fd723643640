package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An isa emits operations on vectors of 2^indexBits bits. The AVX-512 side
// keeps to the foundation instructions, which every such processor has.
type isa struct {
	name      string
	indexBits int
}

func (s isa) wide() bool { return s.indexBits == 9 }
func (s isa) bytes() int { return 1 << (s.indexBits - 3) }

// emit makes a new register, and passes it to the instruction as its result.
func (s isa) emit(instruction func(result reg.VecVirtual)) reg.VecVirtual {
	result := build.YMM()
	if s.wide() {
		result = build.ZMM()
	}
	instruction(result)
	return result
}

func (s isa) move(from, to operand.Op) {
	if s.wide() {
		build.VMOVDQU64(from, to)
	} else {
		build.VMOVDQU(from, to)
	}
}

// load returns x in a register.
func (s isa) load(x operand.Op) operand.Op {
	if operand.IsRegister(x) {
		return x
	}
	return s.emit(func(r reg.VecVirtual) { s.move(x, r) })
}

func (s isa) binary(narrow func(a, b, r operand.Op), wide func(...operand.Op), a, b operand.Op) operand.Op {
	a = s.load(a)
	return s.emit(func(r reg.VecVirtual) {
		if s.wide() {
			wide(b, a, r)
		} else {
			narrow(b, a, r)
		}
	})
}

func (s isa) and(a, b operand.Op) operand.Op { return s.binary(build.VPAND, build.VPANDQ, a, b) }
func (s isa) or(a, b operand.Op) operand.Op  { return s.binary(build.VPOR, build.VPORQ, a, b) }
func (s isa) xor(a, b operand.Op) operand.Op { return s.binary(build.VPXOR, build.VPXORQ, a, b) }

// shift moves the bits of each word up by n, or down if n is negative.
func (s isa) shift(x operand.Op, n int) operand.Op {
	x = s.load(x)
	return s.emit(func(r reg.VecVirtual) {
		if n > 0 {
			build.VPSLLQ(operand.U8(n), x, r)
		} else {
			build.VPSRLQ(operand.U8(-n), x, r)
		}
	})
}

var constants = map[string]operand.Mem{}

// where returns the constant that whereWord describes.
func (s isa) where(unset, set int) operand.Mem {
	name := fmt.Sprintf("clear%d", unset)
	if set >= 0 {
		name += fmt.Sprintf("set%d", set)
	}
	if _, ok := constants[name]; !ok {
		constants[name] = build.GLOBL(name, build.RODATA|build.NOPTR)
		for word := range 8 {
			build.DATA(8*word, operand.U64(whereWord(word, unset, set)))
		}
	}
	return constants[name]
}

// flip moves each bit to the index that differs in bit p, for p of 4 or more.
func (s isa) flip(x operand.Op, p int) operand.Op {
	const swapNeighbours, swapHalves = operand.U8(0b10_11_00_01), operand.U8(0b01_00_11_10)
	x = s.load(x)
	return s.emit(func(r reg.VecVirtual) {
		switch {
		case p == 4 && s.wide():
			build.VPROLD(operand.U8(16), x, r)
		case p == 4:
			build.VPSHUFLW(swapNeighbours, x, r)
			build.VPSHUFHW(swapNeighbours, r, r)
		case p == 5:
			build.VPSHUFD(swapNeighbours, x, r)
		case p == 6:
			build.VPSHUFD(swapHalves, x, r)
		case p == 7 && s.wide():
			build.VSHUFI64X2(swapNeighbours, x, x, r)
		case p == 7:
			build.VPERM2I128(operand.U8(1), x, x, r)
		default:
			build.VSHUFI64X2(swapHalves, x, x, r)
		}
	})
}

// pick takes from u the bits whose index has bit p clear, and from v the others.
func (s isa) pick(u, v operand.Op, p int) operand.Op {
	u = s.load(u)
	return s.emit(func(r reg.VecVirtual) {
		switch {
		case s.wide():
			s.move(s.where(p, -1), r)
			build.VPTERNLOGQ(operand.U8(0xCA), v, u, r) // r ? u : v
		case p == 4:
			build.VPBLENDW(operand.U8(0xAA), v, u, r)
		default:
			build.VPBLENDD([]operand.U8{0xAA, 0xCC, 0xF0}[p-5], v, u, r)
		}
	})
}

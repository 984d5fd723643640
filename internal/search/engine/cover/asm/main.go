// Command asm generates the cover's AVX2 and AVX-512 kernels. They take the steps
// of those in kernel.go.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	t := newTables()
	for _, s := range []isa{{"AVX2", 32, t}, {"AVX512", 64, t}} {
		s.union()
		s.intersect()
		s.transpose()
		s.graded()
		s.partition(false)
		s.partition(true)
		s.unserved()
	}
	t.tally()
	pack()
	build.Generate()
}

// An isa emits operations on vectors of one size.
type isa struct {
	name  string
	bytes int
	tables
}

func (s isa) wide() bool { return s.bytes == 64 }

func begin(name, signature string) {
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func pointer(name string) operand.Mem { return operand.Mem{Base: param(name)} }

// slice loads the start of a slice, and its length.
func slice(name string) (operand.Mem, reg.Register) {
	start := operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64())}
	return start, build.Load(build.Param(name).Len(), build.GP64())
}

func constant(value uint64) reg.GPVirtual {
	word := build.GP64()
	build.MOVQ(operand.U64(value), word)
	return word
}

func (s isa) vector() reg.VecVirtual {
	if s.wide() {
		return build.ZMM()
	}
	return build.YMM()
}

func (s isa) move(from, to operand.Op) {
	if s.wide() {
		build.VMOVDQU64(from, to)
	} else {
		build.VMOVDQU(from, to)
	}
}

func (s isa) load(from operand.Op) reg.VecVirtual {
	v := s.vector()
	s.move(from, v)
	return v
}

func (s isa) broadcast(word operand.Op) reg.VecVirtual {
	v := s.vector()
	if operand.IsRegister(word) && !s.wide() {
		build.VMOVQ(word, v.AsX())
		word = v.AsX()
	}
	build.VPBROADCASTQ(word, v)
	return v
}

func (s isa) zero() reg.VecVirtual { return s.broadcast(constant(0)) }

func (s isa) or(from, to operand.Op) {
	if s.wide() {
		build.VPORQ(from, to, to)
	} else {
		build.VPOR(from, to, to)
	}
}

// repeat runs body until a counter, less step each time, is 0. It must be positive at first.
func repeat(label string, counter operand.Op, step int, body func()) {
	build.Label(label)
	body()
	build.SUBQ(operand.U32(step), counter)
	build.JNZ(operand.LabelRef(label))
}

func advance(m operand.Mem, bytes int) { build.ADDQ(operand.U32(bytes), m.Base) }

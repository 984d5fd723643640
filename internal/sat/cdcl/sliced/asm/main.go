// Command asm generates the kernels for AVX2 and AVX-512. They keep a block in
// registers while they go through the literals.
package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of a block: so many digits and then met, each of so many bytes.
const digits, planeSize = 6, 64

// An isa is the instructions for vectors of one size.
type isa struct {
	name                       string
	size                       int
	vector                     func() reg.VecVirtual
	move, and, or, xor, andNot func(...operand.Op)
	// nonzero sets a bit of a register for each word of a vector that is not zero.
	nonzero func(vector, bits reg.Register)
}

func two(f func(a, b operand.Op)) func(...operand.Op) {
	return func(ops ...operand.Op) { f(ops[0], ops[1]) }
}

func three(f func(a, b, c operand.Op)) func(...operand.Op) {
	return func(ops ...operand.Op) { f(ops[0], ops[1], ops[2]) }
}

func main() {
	build.Package("eden/internal/sat/cdcl/sliced")
	kernel(isa{
		"passAVX2", 32, build.YMM, two(build.VMOVDQU), three(build.VPAND), three(build.VPOR), three(build.VPXOR), three(build.VPANDN),
		func(vector, bits reg.Register) {
			zero := build.YMM()
			build.VPXOR(zero, zero, zero)
			build.VPCMPEQQ(vector, zero, zero)
			build.VMOVMSKPD(zero, bits)
			build.XORL(operand.U8(15), bits)
		},
	})
	kernel(isa{
		"passAVX512", 64, build.ZMM, build.VMOVDQU64, build.VPANDQ, build.VPORQ, build.VPXORQ, build.VPANDNQ,
		func(vector, bits reg.Register) {
			mask := build.K()
			build.VPTESTMQ(vector, vector, mask)
			build.KMOVW(mask, bits)
		},
	})
	build.Generate()
}

func load(c gotypes.Component) reg.Register { return build.Load(c, build.GP64()) }

func kernel(set isa) {
	build.TEXT(set.name, build.NOSPLIT, "func(p *pass)")
	build.Pragma("noescape")
	p := build.Dereference(build.Param("p"))
	from, to, blocks := load(p.Field("from").Base()), load(p.Field("to").Base()), load(p.Field("to").Len())
	rows, stride := load(p.Field("rows").Base()), load(p.Field("stride"))
	due, nonzero := load(p.Field("due").Base()), load(p.Field("anyDue").Base())
	build.IMUL3Q(operand.U8(planeSize), stride, stride)
	build.Label("block")
	words := build.GP32()
	build.XORL(words, words)
	for offset := 0; offset < planeSize; offset += set.size {
		counters := make([]reg.VecVirtual, digits+1)
		for d := range counters {
			counters[d] = set.vector()
			set.move(operand.Mem{Base: from, Disp: d*planeSize + offset}, counters[d])
		}
		met, below := counters[digits], subtract(set, p, counters, operand.Mem{Base: rows, Disp: offset}, stride)
		for d, counter := range counters {
			set.move(counter, operand.Mem{Base: to, Disp: d*planeSize + offset})
		}
		set.andNot(below, met, below)
		set.move(below, operand.Mem{Base: due, Disp: offset})
		bits := build.GP32()
		if set.nonzero(below, bits); offset > 0 {
			build.SHLL(operand.U8(offset/8), bits)
		}
		build.ORL(bits, words)
	}
	build.MOVB(words.As8(), operand.Mem{Base: nonzero})
	build.ADDQ(operand.U32((digits+1)*planeSize), from)
	build.ADDQ(operand.U32((digits+1)*planeSize), to)
	build.ADDQ(operand.U8(planeSize), rows)
	build.ADDQ(operand.U8(planeSize), due)
	build.INCQ(nonzero)
	build.DECQ(blocks)
	build.JNZ(operand.LabelRef("block"))
	build.VZEROUPPER()
	build.RET()
}

// subtract takes a vector of counters across all the literals, and returns those that passed below zero.
func subtract(set isa, p gotypes.Component, counters []reg.VecVirtual, rows operand.Mem, stride reg.Register) reg.VecVirtual {
	below, borrow, holds, fails := set.vector(), set.vector(), build.GP64(), build.GP64()
	set.xor(below, below, below)
	lit, left := load(p.Field("lits").Base()), load(p.Field("lits").Len())
	loop := fmt.Sprint("literal", rows.Disp)
	build.Label(loop)
	build.MOVL(operand.Mem{Base: lit}, holds.As32())
	build.MOVQ(holds, fails)
	build.XORQ(operand.U8(1), fails)
	build.IMULQ(stride, holds)
	build.IMULQ(stride, fails)
	set.move(rows.Idx(fails, 1), borrow)
	for _, digit := range counters[:digits] {
		set.xor(borrow, digit, digit)
		set.and(digit, borrow, borrow)
	}
	set.or(borrow, below, below)
	set.or(rows.Idx(holds, 1), counters[digits], counters[digits])
	build.ADDQ(operand.U8(4), lit)
	build.DECQ(left)
	build.JNZ(operand.LabelRef(loop))
	return below
}

// Command asm generates the packer's kernels for AVX2 and AVX-512. They take the steps of
// the one in kernel.go.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanesBytes = 64
	sums       = 8 // registers that gather results
)

func main() {
	step("stepAVX2", 32)
	step("stepAVX512", 64)
	build.Generate()
}

func step(name string, vectorBytes int) {
	build.TEXT(name, build.NOSPLIT, "func(to, from, masks *[8]uint64, values *uint8, columns int)")
	build.Pragma("noescape")
	param := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	to, from, masks, values, columns := param("to"), param("from"), param("masks"), param("values"), param("columns")
	vector, load := build.YMM, func(from, to operand.Op) { build.VMOVDQU(from, to) }
	wide, parts := vectorBytes == lanesBytes, lanesBytes/vectorBytes
	if wide {
		vector, load = build.ZMM, func(from, to operand.Op) { build.VMOVDQU64(from, to) }
	}
	a, b, c, stride, node, row := build.GP64(), build.GP64(), build.GP64(), build.GP64(), build.GP64(), build.GP64()
	build.IMUL3Q(operand.U8(lanesBytes), columns, stride)
	build.MOVQ(columns, b)
	build.Label("b")
	build.XORQ(c, c)

	build.Label("c")
	var sum [sums]reg.VecVirtual
	for i := range sum {
		sum[i] = vector()
		build.VPXOR(sum[i].AsY(), sum[i].AsY(), sum[i].AsY())
	}
	build.MOVQ(from, node)
	build.LEAQ(operand.Mem{Base: values, Index: c, Scale: 1}, row)
	build.MOVQ(columns, a)

	build.Label("a")
	lanes := make([]reg.VecVirtual, parts)
	for part := range lanes {
		lanes[part] = vector()
		load(operand.Mem{Base: node, Disp: part * vectorBytes}, lanes[part])
	}
	for i := range sums / parts {
		value := build.GP64()
		build.MOVBQZX(operand.Mem{Base: row, Disp: i}, value)
		for part, x := range lanes {
			mask := operand.Mem{Base: masks, Index: value, Scale: 8, Disp: part * vectorBytes}
			if wide {
				build.VPTERNLOGQ(operand.U8(0xF8), mask, x, sum[i]) // sum | x & mask
				continue
			}
			both := vector()
			build.VPAND(mask, x, both)
			build.VPOR(both, sum[i*parts+part], sum[i*parts+part])
		}
	}
	build.ADDQ(stride, node)
	build.ADDQ(columns, row)
	build.DECQ(a)
	build.JNZ(operand.LabelRef("a"))

	for i, x := range sum {
		load(x, operand.Mem{Base: to, Disp: i * vectorBytes})
	}
	build.ADDQ(operand.U32(sums*vectorBytes), to)
	build.ADDQ(operand.U8(sums/parts), c)
	build.CMPQ(c, columns)
	build.JB(operand.LabelRef("c"))

	build.LEAQ(operand.Mem{Base: row, Disp: sums / parts}, values)
	build.SUBQ(columns, values)
	build.ADDQ(operand.U8(lanesBytes), from)
	build.DECQ(b)
	build.JNZ(operand.LabelRef("b"))
	build.VZEROUPPER()
	build.RET()
}

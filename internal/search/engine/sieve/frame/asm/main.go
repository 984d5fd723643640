// Command asm generates the frame's AVX2 kernel. It takes the steps of the one in kernel.go.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const vectors, vectorBytes = 8, 32 // in a chunk

func main() {
	build.TEXT("unionAVX2", build.NOSPLIT, "func(out, table []uint64, rows []uint8)")
	build.Pragma("noescape")
	out := build.Load(build.Param("out").Base(), build.GP64())
	stride := build.Load(build.Param("out").Len(), build.GP64())
	table := build.Load(build.Param("table").Base(), build.GP64())
	rows := build.Load(build.Param("rows").Base(), build.GP64())
	count := build.Load(build.Param("rows").Len(), build.GP64())
	end, i, row := build.GP64(), build.GP64(), build.GP64()
	build.SHLQ(operand.U8(3), stride)
	build.LEAQ(operand.Mem{Base: out, Index: stride, Scale: 1}, end)

	build.Label("chunk")
	var sums [vectors]reg.VecVirtual
	for k := range sums {
		sums[k] = build.YMM()
		build.VPXOR(sums[k], sums[k], sums[k])
	}
	build.MOVQ(count, i)
	build.TESTQ(i, i)
	build.JZ(operand.LabelRef("store"))
	build.Label("row")
	build.MOVBQZX(operand.Mem{Base: rows, Index: i, Scale: 1, Disp: -1}, row)
	build.IMULQ(stride, row)
	build.ADDQ(table, row)
	for k, sum := range sums {
		build.VPOR(operand.Mem{Base: row, Disp: k * vectorBytes}, sum, sum)
	}
	build.DECQ(i)
	build.JNZ(operand.LabelRef("row"))
	build.Label("store")
	for k, sum := range sums {
		build.VMOVDQU(sum, operand.Mem{Base: out, Disp: k * vectorBytes})
	}
	build.ADDQ(operand.U32(vectors*vectorBytes), out)
	build.ADDQ(operand.U32(vectors*vectorBytes), table)
	build.CMPQ(out, end)
	build.JB(operand.LabelRef("chunk"))
	build.VZEROUPPER()
	build.RET()
	build.Generate()
}

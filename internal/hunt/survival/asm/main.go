// Command asm generates the model's loops for AVX2 and NEON. They take the steps
// of those in kernel.go, and round as they do.
package main

import (
	"log"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"eden/internal/base/neon"
)

const (
	blockShift = 7  // a block has 2^7 bytes
	eightBytes = 32 // the size of eight numbers

	multiplySignature = "(scores *float32, width int, upper, lower *float32, terms *uint32, n int)"
	scoreSignature    = "(set *uint64, n int, sides *uint8, bodies, top, bottom *float32, " +
		"low int, salt, least *uint32) float32"
)

func main() {
	multiply()
	score()
	build.Generate()

	var file neon.File
	multiplyNEON(&file)
	scoreNEON(&file)
	if err := file.Write("survival"); err != nil {
		log.Fatal(err)
	}
}

func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func multiply() {
	build.TEXT("multiplyVector", build.NOSPLIT, "func"+multiplySignature)
	build.Pragma("noescape")
	width, upper, lower, terms, n := param("width"), param("upper"), param("lower"), param("terms"), param("n")
	var sums [8]reg.VecVirtual
	eachRow := func(move func(row operand.Mem, i int)) {
		scores := param("scores")
		for i := range sums {
			move(at(scores, 0), i)
			build.LEAQ(operand.Mem{Base: scores, Index: width, Scale: 4}, scores)
		}
	}
	eachRow(func(row operand.Mem, i int) {
		sums[i] = build.YMM()
		build.VMOVUPS(row, sums[i])
	})
	block := func(table reg.Register, offset int) reg.Register {
		address := build.GP64()
		build.MOVL(at(terms, offset), address.As32())
		build.SHLQ(operand.U8(blockShift), address)
		build.ADDQ(table, address)
		return address
	}
	build.Label("term")
	u, l := block(upper, 0), block(lower, 4)
	for k := range 4 {
		v, x := build.YMM(), build.YMM()
		build.VMOVUPS(at(u, k*eightBytes), v)
		for i, sum := range sums {
			build.VBROADCASTSS(at(l, k*eightBytes+4*i), x)
			build.VMULPS(v, x, x)
			build.VADDPS(x, sum, sum)
		}
	}
	build.ADDQ(operand.U8(8), terms)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("term"))
	eachRow(func(row operand.Mem, i int) { build.VMOVUPS(sums[i], row) })
	build.VZEROUPPER()
	build.RET()
}

func score() {
	build.TEXT("scoreVector", build.NOSPLIT, "func"+scoreSignature)
	build.Pragma("noescape")
	set, n, sides, bodies := param("set"), param("n"), param("sides"), param("bodies")
	top, bottom, low := param("top"), param("bottom"), param("low")
	sum, factor, chance, salt, least := build.XMM(), build.XMM(), build.YMM(), build.YMM(), build.YMM()
	build.VXORPS(sum, sum, sum)
	build.VMOVDQU(at(param("salt"), 0), salt)
	build.VPCMPEQD(least, least, least)
	build.TESTQ(n, n)
	build.JZ(operand.LabelRef("done"))
	body, side, i := build.GP64(), build.GP64(), build.GP64()
	float := func(table, index reg.Register) operand.Mem { return operand.Mem{Base: table, Index: index, Scale: 4} }
	build.Label("entry")
	build.MOVL(at(set, 0), body.As32())
	build.MOVWLZX(at(set, 4), side.As32())
	build.MOVBLZX(operand.Mem{Base: sides, Index: side, Scale: 1}, side.As32())
	build.VBROADCASTSS(float(bodies, body), chance)
	build.SHRXQ(low, body, i)
	build.SHLL(operand.U8(8), i.As32())
	build.ORL(side.As32(), i.As32())
	build.SHRL(operand.U8(4), i.As32())
	build.VMOVSS(float(bottom, i), factor)
	build.SHLL(operand.U8(4), body.As32())
	build.ANDL(operand.U8(15), side.As32())
	build.ORL(side.As32(), body.As32())
	build.MOVBLZX(body.As8(), body.As32())
	build.VMULSS(float(top, body), factor, factor)
	build.VMULSS(chance.AsX(), factor, factor)
	build.VADDSS(factor, sum, sum)
	build.VPMULLD(salt, chance, chance)
	build.VPMINUD(chance, least, least)
	build.ADDQ(operand.U8(8), set)
	build.DECQ(n)
	build.JNZ(operand.LabelRef("entry"))
	build.Label("done")
	build.VMOVDQU(least, at(param("least"), 0))
	build.VZEROUPPER()
	build.Store(sum, build.ReturnIndex(0))
	build.RET()
}

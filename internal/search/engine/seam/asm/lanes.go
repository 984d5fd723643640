package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

func sliceBase(param string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(param).Base(), build.GP64())}
}

// each runs body once for each element of a slice, perhaps never.
func each(param string, body func()) {
	n := build.Load(build.Param(param).Len(), build.GP64())
	build.TESTQ(n, n)
	build.JZ(operand.LabelRef("done"))
	build.Label("next")
	body()
	build.DECQ(n)
	build.JNZ(operand.LabelRef("next"))
	build.Label("done")
}

func (s isa) spread() {
	begin("spread"+s.name, spreadSignature)
	out, in, edges, mask := sliceBase("out"), sliceBase("in"), sliceBase("edges"), pointer("mask")
	var masks []operand.Op
	for at := 0; at < lanesBytes; at += s.bytes() {
		masks = append(masks, s.load(mask.Offset(at)))
	}
	each("edges", func() {
		from, to := build.GP64(), build.GP64()
		build.MOVWQZX(edges, from)
		build.MOVWQZX(edges.Offset(2), to)
		build.SHLQ(operand.U8(6), from)
		build.SHLQ(operand.U8(6), to)
		for i, m := range masks {
			node := out.Idx(to, 1).Offset(i * s.bytes())
			s.move(s.or(s.and(m, in.Idx(from, 1).Offset(i*s.bytes())), node), node)
		}
		build.ADDQ(operand.U8(4), edges.Base)
	})
	end()
}

func (s isa) meet() {
	begin("meet"+s.name, meetSignature)
	out, left, right := pointer("out"), sliceBase("left"), sliceBase("right")
	var sums []operand.Op
	for range lanesBytes / s.bytes() {
		x := s.load(out)
		sums = append(sums, s.xor(x, x))
	}
	each("left", func() {
		for i, sum := range sums {
			s.move(s.or(sum, s.and(left.Offset(i*s.bytes()), right.Offset(i*s.bytes()))), sum)
		}
		build.ADDQ(operand.U8(lanesBytes), left.Base)
		build.ADDQ(operand.U8(lanesBytes), right.Base)
	})
	for i, sum := range sums {
		s.move(sum, out.Offset(i*s.bytes()))
	}
	end()
}

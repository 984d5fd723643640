package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachGroup runs body for every four words of some sets, which are as long as
// the parameter s and not empty.
func eachGroup(body func(), sets ...operand.Mem) {
	n := build.Load(build.Param("s").Len(), build.GP64())
	build.Label("next")
	body()
	for _, set := range sets {
		build.ADDQ(operand.U8(8*groupWords), set.Base)
	}
	build.SUBQ(operand.U8(groupWords), n)
	build.JNZ(operand.LabelRef("next"))
}

func (s isa) count() {
	begin("count"+s.name, countSignature)
	set := sliceBase("s")
	var sums [2]reg.GPVirtual
	for i := range sums {
		sums[i] = build.GP64()
		build.XORQ(sums[i], sums[i])
	}
	eachGroup(func() {
		for i := range groupWords {
			ones := build.GP64()
			build.POPCNTQ(set.Offset(8*i), ones)
			build.ADDQ(ones, sums[i%2])
		}
	}, set)
	build.ADDQ(sums[1], sums[0])
	build.Store(sums[0], build.ReturnIndex(0))
	build.RET()
}

func (s isa) unite() {
	begin("unite"+s.name, uniteSignature)
	set, other := sliceBase("s"), sliceBase("t")
	eachGroup(func() { s.move(s.or(set, other), set) }, set, other)
	end()
}

func (s isa) uniteBoth() {
	begin("uniteBoth"+s.name, uniteBothSignature)
	set, one, other := sliceBase("s"), sliceBase("t"), sliceBase("u")
	eachGroup(func() { s.move(s.or(s.and(one, other), set), set) }, set, one, other)
	end()
}

func (s isa) meets() {
	begin("meets"+s.name, meetsSignature)
	set, other, result := sliceBase("s"), sliceBase("t"), build.GP8()
	eachGroup(func() {
		build.VPTEST(other, s.load(set))
		build.JNZ(operand.LabelRef("done"))
	}, set, other)
	build.Label("done")
	build.SETNE(result)
	build.Store(result, build.ReturnIndex(0))
	end()
}

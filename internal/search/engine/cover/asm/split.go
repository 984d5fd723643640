package main

import (
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file has the loops over lists of bundles.

// tables are the constants of the AVX2 kernels.
type tables struct {
	nibbleCounts operand.Mem // the bits in each nibble, twice
	// For each choice among four items, the permutation that puts the chosen first.
	signatureOrders, numberOrders operand.Mem
	byteOrder                     operand.Mem // gives byte i the byte of a word that holds its bit i
}

func newTables() (t tables) {
	table := func(name string, n int, entry func(i int) int) operand.Mem {
		m := build.GLOBL(name, build.RODATA|build.NOPTR)
		for i := 0; i < n; i += 8 {
			var word uint64
			for k := range 8 {
				word |= uint64(entry(i+k)) << (8 * k)
			}
			build.DATA(i, operand.U64(word))
		}
		return m
	}
	chosen := func(choice, place int) int {
		for range place {
			choice &= choice - 1
		}
		return bits.TrailingZeros(uint(choice)) & 3
	}
	t.nibbleCounts = table("nibbleCounts", 32, func(i int) int { return bits.OnesCount(uint(i % 16)) })
	// An entry is 32 bytes, of which only the lowest of each four counts.
	t.signatureOrders = table("signatureOrders", 16*32, func(i int) int { return 2*chosen(i/32, i/8%4) + i/4%2 })
	t.numberOrders = table("numberOrders", 16*32, func(i int) int { return chosen(i/32, i/4%4) })
	t.byteOrder = table("byteOrder", 64, func(i int) int { return i / 8 })
	return t
}

// A cursor is a place in a list.
type cursor struct {
	signatures, numbers, index reg.Register
}

func (c cursor) signature() operand.Mem {
	return operand.Mem{Base: c.signatures, Index: c.index, Scale: 8}
}

func (c cursor) number() operand.Mem { return operand.Mem{Base: c.numbers, Index: c.index, Scale: 4} }

// step moves past the items that a word has a bit for.
func (c cursor) step(chosen reg.GPVirtual) {
	build.POPCNTQ(chosen, chosen)
	build.ADDQ(chosen, c.index)
}

// partition emits filter, or with both set, partition.
func (s isa) partition(both bool) {
	if both {
		begin("partition"+s.name, "func(toSignatures *uint64, toNumbers *uint32, signatures *uint64, numbers *uint32, "+
			"n int, seam, dropped uint64) (missed, kept int)")
	} else {
		begin("filter"+s.name, "func(toSignatures *uint64, toNumbers *uint32, signatures *uint64, numbers *uint32, "+
			"n int, seam uint64) (missed int)")
	}
	missed := cursor{param("toSignatures"), param("toNumbers"), constant(0)}
	from := cursor{param("signatures"), param("numbers"), constant(0)}
	n, seam := param("n"), s.broadcast(param("seam"))
	var kept cursor
	var either reg.VecVirtual // A kept item has the seam, and none of the dropped ones.
	if both {
		kept, either = cursor{from.signatures, from.numbers, constant(0)}, s.broadcast(param("dropped"))
		s.or(seam, either)
	}
	if s.wide() {
		repeat("loop", n, 16, func() { partition16(from, missed, kept, seam, either) })
	} else {
		zero, signatureOrders, numberOrders := s.zero(), build.GP64(), build.GP64()
		build.LEAQ(s.signatureOrders, signatureOrders)
		build.LEAQ(s.numberOrders, numberOrders)
		repeat("loop", n, 4, func() {
			signatures, numbers := s.load(from.signature()), build.XMM()
			build.VMOVDQU(from.number(), numbers)
			build.ADDQ(operand.U8(4), from.index)
			put := func(to cursor, mask, want reg.VecVirtual) {
				v, order := s.vector(), build.GP64()
				build.VPAND(signatures, mask, v)
				build.VPCMPEQQ(want, v, v)
				chosen := s.word(v)
				build.IMUL3Q(operand.U8(32), chosen, order)
				s.move(operand.Mem{Base: signatureOrders, Index: order, Scale: 1}, v)
				build.VPERMD(signatures, v, v)
				s.move(v, to.signature())
				build.VPERMILPS(operand.Mem{Base: numberOrders, Index: order, Scale: 1}, numbers, v.AsX())
				build.VMOVDQU(v.AsX(), to.number())
				to.step(chosen)
			}
			put(missed, seam, zero)
			if both {
				put(kept, either, seam)
			}
		})
	}
	build.Store(missed.index, build.Return("missed"))
	if both {
		build.Store(kept.index, build.Return("kept"))
	}
	end()
}

// partition16 is one round of the AVX-512 loop. Without either, it keeps nothing.
func partition16(from, missed, kept cursor, seam, either reg.VecVirtual) {
	low, high, numbers := build.ZMM(), build.ZMM(), build.ZMM()
	build.VMOVDQU64(from.signature(), low)
	build.VMOVDQU64(from.signature().Offset(64), high)
	build.VMOVDQU64(from.number(), numbers)
	build.ADDQ(operand.U8(16), from.index)
	put := func(to cursor, choose func(signatures reg.VecVirtual, k reg.OpmaskVirtual)) {
		first, second, all := build.K(), build.K(), build.K()
		choose(low, first)
		choose(high, second)
		build.KUNPCKBW(first, second, all)
		v := build.ZMM()
		build.VPCOMPRESSD_Z(numbers, all, v)
		build.VMOVDQU64(v, to.number())
		for i, k := range []reg.OpmaskVirtual{first, second} {
			v, chosen := build.ZMM(), build.GP64()
			build.VPCOMPRESSQ_Z([]reg.VecVirtual{low, high}[i], k, v)
			build.VMOVDQU64(v, to.signature())
			build.KMOVW(k, chosen.As32())
			to.step(chosen)
		}
	}
	put(missed, func(signatures reg.VecVirtual, k reg.OpmaskVirtual) { build.VPTESTNMQ(signatures, seam, k) })
	if either != nil {
		put(kept, func(signatures reg.VecVirtual, k reg.OpmaskVirtual) {
			v := build.ZMM()
			build.VPANDQ(signatures, either, v)
			build.VPCMPEQQ(v, seam, k)
		})
	}
}

// unserved keeps, for each of some signatures of b, the least that it shares with one of
// a. AVX2 has no minimum of words, so there it keeps whether that was ever nothing.
func (s isa) unserved() {
	const vectors = 4
	width := vectors * s.bytes / 8
	begin("unserved"+s.name, "func(a, b []uint64) (first int, found uint64)")
	a, aLen := slice("a")
	b, bLen := slice("b")
	first, zero, ones := constant(0), s.zero(), s.broadcast(constant(^uint64(0)))
	build.Label("group")
	var signatures, least [vectors]reg.VecVirtual
	for i := range signatures {
		signatures[i] = s.load(b.Idx(first, 8).Offset(i * s.bytes))
		least[i] = s.load(map[bool]reg.VecVirtual{true: ones, false: zero}[s.wide()])
	}
	left := build.GP64()
	build.MOVQ(aLen, left)
	repeat("other", left, 1, func() {
		other := s.broadcast(a.Idx(left, 8).Offset(-8))
		for i, own := range signatures {
			if shared := s.vector(); s.wide() {
				build.VPANDQ(own, other, shared)
				build.VPMINUQ(shared, least[i], least[i])
			} else {
				build.VPAND(own, other, shared)
				build.VPCMPEQQ(zero, shared, shared)
				s.or(shared, least[i])
			}
		}
	})
	found := s.bits(width, func(i int) operand.Op {
		if !s.wide() {
			return least[i]
		}
		k := build.K()
		build.VPTESTNMQ(least[i], least[i], k)
		return k
	})
	build.TESTQ(found, found)
	build.JNZ(operand.LabelRef("done"))
	build.ADDQ(operand.U8(width), first)
	build.CMPQ(first, bLen)
	build.JLT(operand.LabelRef("group"))
	build.Label("done")
	build.Store(first, build.Return("first"))
	build.Store(found, build.Return("found"))
	end()
}

// tally gains nothing from AVX-512.
func (t tables) tally() {
	s := isa{bytes: 32}
	begin("tallyAVX2", "func(counts *[64]uint8, first *uint64, stride, n int)")
	from, stride, n := pointer("first"), param("stride"), param("n")
	build.SHLQ(operand.U8(3), stride)
	bit := s.broadcast(constant(0x8040201008040201))
	orders := []reg.VecVirtual{s.load(t.byteOrder), s.load(t.byteOrder.Offset(32))}
	sums := []reg.VecVirtual{s.zero(), s.zero()}
	repeat("loop", n, 1, func() {
		signature := s.broadcast(from)
		for i, sum := range sums {
			v := s.vector()
			build.VPSHUFB(orders[i], signature, v)
			build.VPAND(bit, v, v)
			build.VPCMPEQB(bit, v, v)
			build.VPSUBB(v, sum, sum)
		}
		build.ADDQ(stride, from.Base)
	})
	counts := pointer("counts")
	for i, sum := range sums {
		s.move(sum, counts.Offset(32*i))
	}
	end()
}

// Command asm generates the loops of bits.go for AVX2 and AVX-512. Like the rest of
// the checker, it shares no code with the search.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const bitmapBytes = 64

// An isa is the instructions for vectors of one size.
type isa struct {
	name               string
	bytes              int
	vector             func() reg.VecVirtual
	move, and, or, xor func(...operand.Op)
}

func main() {
	three := func(f func(a, b, c operand.Op)) func(...operand.Op) {
		return func(o ...operand.Op) { f(o[0], o[1], o[2]) }
	}
	for _, s := range []isa{
		{"AVX2", 32, build.YMM, func(o ...operand.Op) { build.VMOVDQU(o[0], o[1]) },
			three(build.VPAND), three(build.VPOR), three(build.VPXOR)},
		{"AVX512", 64, build.ZMM, build.VMOVDQU64, build.VPANDQ, build.VPORQ, build.VPXORQ},
	} {
		s.define("follow", "(to, from [][8]uint64, edges []struct{ from, to uint16 }, mask *[8]uint64)", s.follow)
		s.define("meet", "(out *[8]uint64, a, b [][8]uint64)", s.meet)
		s.define("union", "(out, first *[4][8]uint64, rows [][8]uint64, numbers []uint16)", s.union)
		s.define("gather", "(s *[64][8]uint64, tables [][][8]uint64, k int)", s.gather)
		s.define("transpose", "(s *[64][8]uint64)", s.transpose)
		s.define("disjoint", "(items []struct{ signature, number uint64 }, signatures []uint64) int", s.disjoint)
	}
	s := isa{name: "AVX2"} // These two use no wide vector, but instructions that the compiler may not assume.
	s.define("upTo", "(list *[512]struct{ signature, number uint64 }, s *[64][8]uint64, first, most int) int", upTo)
	s.define("divide", "(items, missed []struct{ signature, number uint64 }, seam int) int", divide)
	build.Generate()
}

func (s isa) define(name, signature string, body func()) {
	build.TEXT(name+s.name, build.NOSPLIT, "func"+signature)
	build.Pragma("noescape")
	body()
	build.VZEROUPPER()
	build.RET()
}

func pointer(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}

func elements(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name).Base(), build.GP64())}
}

// each runs body for every step-th element of a slice, and returns the count of those that are left.
func each(name string, bytes, step int, body func(element operand.Mem)) reg.Register {
	element, left := elements(name), build.Load(build.Param(name).Len(), build.GP64())
	build.TESTQ(left, left)
	build.JZ(operand.LabelRef(name + "End"))
	build.Label(name + "Next")
	body(element)
	build.ADDQ(operand.U32(bytes*step), element.Base)
	build.SUBQ(operand.U8(step), left)
	build.JNZ(operand.LabelRef(name + "Next"))
	build.Label(name + "End")
	return left
}

// at returns the element of an array whose number is at some place, given the logarithm of its size.
func at(array, number operand.Mem, shift int) operand.Mem {
	offset := build.GP64()
	build.MOVWQZX(number, offset)
	build.SHLQ(operand.U8(shift), offset)
	return array.Idx(offset, 1)
}

// load returns some bytes in registers.
func (s isa) load(m operand.Mem, bytes int) (vectors []reg.VecVirtual) {
	for i := range bytes / s.bytes {
		vectors = append(vectors, s.vector())
		s.move(m.Offset(i*s.bytes), vectors[i])
	}
	return vectors
}

func (s isa) store(vectors []reg.VecVirtual, m operand.Mem) {
	for i, v := range vectors {
		s.move(v, m.Offset(i*s.bytes))
	}
}

func (s isa) constant(value uint64) reg.VecVirtual {
	word, v := build.GP64(), s.vector()
	build.MOVQ(operand.U64(value), word)
	low := build.XMM()
	build.VMOVQ(word, low)
	build.VPBROADCASTQ(low, v)
	return v
}

func (s isa) follow() {
	to, from, masks := elements("to"), elements("from"), s.load(pointer("mask"), bitmapBytes)
	each("edges", 4, 1, func(e operand.Mem) {
		vectors, target := s.load(at(from, e, 6), bitmapBytes), at(to, e.Offset(2), 6)
		for i, v := range vectors {
			s.and(masks[i], v, v)
			s.or(target.Offset(i*s.bytes), v, v)
		}
		s.store(vectors, target)
	})
}

func (s isa) meet() {
	b, sums := elements("b"), []reg.VecVirtual{s.constant(0), s.constant(0)}[:bitmapBytes/s.bytes]
	each("a", bitmapBytes, 1, func(a operand.Mem) {
		for i, v := range s.load(a, bitmapBytes) {
			s.and(b.Offset(i*s.bytes), v, v)
			s.or(v, sums[i], sums[i])
		}
		build.ADDQ(operand.U8(bitmapBytes), b.Base)
	})
	s.store(sums, pointer("out"))
}

func (s isa) union() {
	rows, sums := elements("rows"), s.load(pointer("first"), 4*bitmapBytes)
	each("numbers", 2, 1, func(number operand.Mem) {
		row := at(rows, number, 8)
		for i, sum := range sums {
			s.or(row.Offset(i*s.bytes), sum, sum)
		}
	})
	s.store(sums, pointer("out"))
}

func (s isa) gather() {
	const sliceBytes, ahead = 24, 4 * bitmapBytes // The processor cannot prefetch for so many tables by itself.
	square, k := pointer("s"), build.Load(build.Param("k"), build.GP64())
	build.SHLQ(operand.U8(6), k)
	each("tables", sliceBytes, 1, func(table operand.Mem) {
		bitmap := operand.Mem{Base: build.GP64(), Index: k, Scale: 1}
		build.MOVQ(table, bitmap.Base)
		build.PREFETCHT0(bitmap.Offset(ahead))
		s.store(s.load(bitmap, bitmapBytes), square)
		build.ADDQ(operand.U8(bitmapBytes), square.Base)
	})
}

// transpose does two sizes of block at a time, on four bitmaps.
func (s isa) transpose() {
	square := pointer("s")
	for size := 1; size < 64; size *= 4 {
		lows := []reg.VecVirtual{s.constant(^uint64(0) / (1<<size + 1)), s.constant(^uint64(0) / (1<<(2*size) + 1))}
		for i := range 64 {
			if i&(3*size) != 0 {
				continue
			}
			var bitmaps [4][]reg.VecVirtual
			for k := range bitmaps {
				bitmaps[k] = s.load(square.Offset((i+k*size)*bitmapBytes), bitmapBytes)
			}
			for _, pair := range [][2]int{{0, 1}, {2, 3}, {0, 2}, {1, 3}} {
				apart := pair[1] - pair[0]
				for k, a := range bitmaps[pair[0]] {
					b, swap := bitmaps[pair[1]][k], s.vector()
					build.VPSRLQ(operand.U8(apart*size), a, swap)
					s.xor(b, swap, swap)
					s.and(lows[apart-1], swap, swap)
					s.xor(swap, b, b)
					build.VPSLLQ(operand.U8(apart*size), swap, swap)
					s.xor(swap, a, a)
				}
			}
			for k := range bitmaps {
				s.store(bitmaps[k], square.Offset((i+k*size)*bitmapBytes))
			}
		}
	}
}

func upTo() {
	list, square, number, above := pointer("list"), pointer("s"), pointer("first").Base, pointer("most").Base
	build.INCQ(above)
	n, lane := build.GP64(), build.GP64()
	build.XORQ(n, n)
	build.XORQ(lane, lane)
	build.Label("next")
	for i := range 4 {
		word, place := build.GP64(), build.GP64()
		build.MOVQ(square.Idx(lane, 8).Offset(8*i), word)
		build.LEAQ(operand.Mem{Base: n, Index: n, Scale: 1}, place)
		build.MOVQ(word, list.Idx(place, 8))
		build.MOVQ(number, list.Idx(place, 8).Offset(8))
		build.INCQ(number)
		build.POPCNTQ(word, word)
		build.CMPQ(word, above)
		build.ADCQ(operand.U8(0), n)
	}
	build.ADDQ(operand.U8(4), lane)
	build.CMPQ(lane, operand.U32(512))
	build.JNE(operand.LabelRef("next"))
	build.Store(n, build.ReturnIndex(0))
}

func divide() {
	served, missed, seam := elements("items"), elements("missed"), pointer("seam").Base
	each("items", 16, 1, func(it operand.Mem) {
		whole, step := build.XMM(), build.GP64()
		build.VMOVDQU(it, whole)
		build.SHRXQ(seam, it, step)
		build.VMOVDQU(whole, served)
		build.VMOVDQU(whole, missed)
		build.ANDQ(operand.U8(1), step)
		build.SHLQ(operand.U8(4), step)
		build.ADDQ(step, served.Base)
		build.XORQ(operand.U8(16), step)
		build.ADDQ(step, missed.Base)
	})
	build.SUBQ(elements("items").Base, served.Base)
	build.SHRQ(operand.U8(4), served.Base)
	build.Store(served.Base, build.ReturnIndex(0))
}

func (s isa) disjoint() {
	zero := s.constant(0)
	left := each("items", 16, 1, func(it operand.Mem) {
		own := s.vector()
		build.VPBROADCASTQ(it, own)
		each("signatures", 8, 8, func(eight operand.Mem) {
			vectors := s.load(eight, bitmapBytes)
			if s.bytes == bitmapBytes {
				none := build.K()
				build.VPTESTNMQ(own, vectors[0], none)
				build.KORTESTW(none, none)
			} else {
				for _, v := range vectors {
					s.and(own, v, v)
					build.VPCMPEQQ(zero, v, v)
				}
				s.or(vectors[1], vectors[0], vectors[0])
				build.VPTEST(vectors[0], vectors[0])
			}
			build.JNZ(operand.LabelRef("itemsEnd"))
		})
	})
	place := build.Load(build.Param("items").Len(), build.GP64())
	build.SUBQ(left, place)
	build.Store(place, build.ReturnIndex(0))
}

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// This file has the loops that make and read tables.

const lanesBytes = 64

// union reads a program. Its lists are even, so that the loop can take two rows at a time.
func (s isa) union() {
	const rowBytes = 4 * lanesBytes
	begin("union"+s.name, "func(out *[4][8]uint64, rows *[4][8]uint64, program *uint32, groups int)")
	out, rows, program, groups := pointer("out"), pointer("rows"), pointer("program"), param("groups")
	list := func(label string, sums []reg.VecVirtual) {
		n, row := build.GP64(), build.GP64()
		build.MOVL(program, n.As32())
		advance(program, 4)
		build.TESTQ(n, n)
		build.JZ(operand.LabelRef(label + "End"))
		repeat(label, n, 2, func() {
			second := build.GP64()
			build.MOVL(program, row.As32())
			build.MOVL(program.Offset(4), second.As32())
			for i, sum := range sums {
				if s.wide() {
					first := s.load(rows.Idx(row, 8).Offset(i * s.bytes))
					build.VPTERNLOGQ(operand.U8(0xFE), rows.Idx(second, 8).Offset(i*s.bytes), first, sum)
				} else {
					s.or(rows.Idx(row, 8).Offset(i*s.bytes), sum)
					s.or(rows.Idx(second, 8).Offset(i*s.bytes), sum)
				}
			}
			advance(program, 8)
		})
		build.Label(label + "End")
	}
	repeat("group", groups, 1, func() {
		shared := []reg.VecVirtual{s.zero()}
		for len(shared) < rowBytes/s.bytes {
			shared = append(shared, s.load(shared[0]))
		}
		list("shared", shared)
		repeat("left", constant(4), 1, func() {
			var sums []reg.VecVirtual
			for _, v := range shared {
				sums = append(sums, s.load(v))
			}
			list("own", sums)
			for i, sum := range sums {
				s.move(sum, out.Offset(i*s.bytes))
			}
			advance(out, rowBytes)
		})
	})
	end()
}

// transpose copies the rows, and then takes eight at a time through three of the six rounds.
func (s isa) transpose() {
	const prefetchBytes = 4 * lanesBytes // The processor cannot follow so many rows by itself.
	begin("transpose"+s.name, "func(out *[512]uint64, first *[8]uint64, stride, n int)")
	to, from, stride, n := pointer("out"), pointer("first"), param("stride"), param("n")
	build.SHLQ(operand.U8(6), stride)
	repeat("row", n, 1, func() {
		build.PREFETCHT0(from.Offset(prefetchBytes))
		for at := 0; at < lanesBytes; at += s.bytes {
			s.move(s.load(from.Offset(at)), to.Offset(at))
		}
		build.ADDQ(stride, from.Base)
		advance(to, lanesBytes)
	})
	for _, stride := range []int{8, 1} {
		var masks [3]reg.VecVirtual
		for round := range masks {
			masks[round] = s.broadcast(constant(^uint64(0) / (1<<(stride<<round) + 1)))
		}
		out := pointer("out")
		repeat(map[int]string{8: "far", 1: "near"}[stride], constant(8), 1, func() {
			for at := 0; at < lanesBytes; at += s.bytes {
				var rows [8]reg.VecVirtual
				for i := range rows {
					rows[i] = s.load(out.Offset(i*stride*lanesBytes + at))
				}
				for round, mask := range masks {
					for i := range rows {
						if i>>round&1 == 0 {
							s.swapBits(rows[i], rows[i+1<<round], mask, stride<<round)
						}
					}
				}
				for i, row := range rows {
					s.move(row, out.Offset(i*stride*lanesBytes+at))
				}
			}
			advance(out, 8/stride*lanesBytes)
		})
	}
	end()
}

// swapBits swaps the masked bits of b with those n places higher in a.
func (s isa) swapBits(a, b, mask reg.VecVirtual, n int) {
	swap := s.vector()
	build.VPSRLQ(operand.U8(n), a, swap)
	if s.wide() {
		up := s.vector()
		build.VPSLLQ(operand.U8(n), b, up)
		build.VPTERNLOGQ(operand.U8(0xE2), up, mask, a)   // mask ? a : up
		build.VPTERNLOGQ(operand.U8(0xB8), swap, mask, b) // mask ? swap : b
		return
	}
	build.VPXOR(b, swap, swap)
	build.VPAND(mask, swap, swap)
	build.VPXOR(swap, b, b)
	build.VPSLLQ(operand.U8(n), swap, swap)
	build.VPXOR(swap, a, a)
}

func (s isa) graded() {
	begin("graded"+map[bool]string{false: "AVX2", true: "AVX512Count"}[s.wide()],
		"func(out *[8]uint64, signatures *[512]uint64, below int)")
	out, from, below := pointer("out"), pointer("signatures"), s.broadcast(param("below"))
	count := func(v reg.VecVirtual) { build.VPOPCNTQ(v, v) }
	if !s.wide() {
		nibble, table, zero := s.broadcast(constant(0x0F0F0F0F0F0F0F0F)), s.load(s.nibbleCounts), s.zero()
		count = func(v reg.VecVirtual) {
			odd := s.vector()
			build.VPSRLQ(operand.U8(4), v, odd)
			for _, half := range []reg.VecVirtual{v, odd} {
				build.VPAND(nibble, half, half)
				build.VPSHUFB(half, table, half)
			}
			build.VPADDB(odd, v, v)
			build.VPSADBW(zero, v, v)
		}
	}
	repeat("sixteen", constant(512), 16, func() {
		low := s.bits(16, func(i int) operand.Op {
			v := s.load(from.Offset(i * s.bytes))
			count(v)
			if s.wide() {
				k := build.K()
				build.VPCMPGTQ(v, below, k)
				return k
			}
			build.VPCMPGTQ(v, below, v)
			return v
		})
		build.MOVW(low.As16(), out)
		advance(out, 2)
		advance(from, 16*8)
	})
	end()
}

// bits returns a bit for each of n words, given a comparison for each vector of them.
func (s isa) bits(n int, compare func(vector int) operand.Op) (all reg.GPVirtual) {
	for i := range 8 * n / s.bytes {
		part := s.word(compare(i))
		if i == 0 {
			all = part
			continue
		}
		build.SHLQ(operand.U8(i*s.bytes/8), part)
		build.ORQ(part, all)
	}
	return all
}

// word turns a comparison into a bit for each word.
func (s isa) word(comparison operand.Op) reg.GPVirtual {
	word := build.GP64()
	if s.wide() {
		build.KMOVW(comparison, word.As32())
	} else {
		build.VMOVMSKPD(comparison, word.As32())
	}
	return word
}

// pack has no AVX2 form, which would be no faster than the plain one.
func pack() {
	s := isa{bytes: 64}
	begin("packAVX512", "func(toSignatures *uint64, toNumbers *uint32, signatures *[512]uint64, "+
		"wanted *[8]uint64, first uint32) int")
	to := cursor{param("toSignatures"), param("toNumbers"), constant(0)}
	from, wanted := pointer("signatures"), pointer("wanted")
	places := build.GLOBL("places", build.RODATA|build.NOPTR)
	for i := range 16 {
		build.DATA(4*i, operand.U32(i))
	}
	numbers, sixteen := s.vector(), s.broadcast(constant(16<<32|16))
	build.VPBROADCASTD(build.Load(build.Param("first"), build.GP32()), numbers)
	build.VPADDD(places, numbers, numbers)
	repeat("sixteen", constant(512), 16, func() {
		chosen, k, v := build.GP64(), build.K(), s.vector()
		build.KMOVW(wanted, k)
		build.VPCOMPRESSD_Z(numbers, k, v)
		s.move(v, to.number())
		for i := range 2 {
			build.MOVBQZX(wanted.Offset(i), chosen)
			build.KMOVW(chosen.As32(), k)
			build.VPCOMPRESSQ_Z(s.load(from.Offset(64*i)), k, v)
			s.move(v, to.signature())
			to.step(chosen)
		}
		build.VPADDD(sixteen, numbers, numbers)
		advance(wanted, 2)
		advance(from, 16*8)
	})
	build.Store(to.index, build.ReturnIndex(0))
	end()
}

func (s isa) intersect() {
	begin("intersect"+s.name, "func(out *[8]uint64, stride int, a, b [][8]uint64, used *uint64)")
	out, stride, used := pointer("out"), param("stride"), pointer("used")
	a, n := slice("a")
	b, _ := slice("b")
	build.SHLQ(operand.U8(6), stride)
	word := build.GP64()
	repeat("word", n, 64, func() {
		repeat("node", constant(64), 1, func() {
			var both []reg.VecVirtual
			for at := 0; at < lanesBytes; at += s.bytes {
				v := s.load(a.Offset(at))
				if s.wide() {
					build.VPANDQ(b.Offset(at), v, v)
				} else {
					build.VPAND(b.Offset(at), v, v)
				}
				s.move(v, out.Offset(at))
				both = append(both, v)
			}
			bit := constant(0)
			if s.wide() {
				k := build.K()
				build.VPTESTMQ(both[0], both[0], k)
				build.KORTESTW(k, k)
			} else {
				s.or(both[1], both[0])
				build.VPTEST(both[0], both[0])
			}
			build.SETNE(bit.As8())
			build.SHRQ(operand.U8(1), word)
			build.SHLQ(operand.U8(63), bit)
			build.ORQ(bit, word)
			advance(a, lanesBytes)
			advance(b, lanesBytes)
			build.ADDQ(stride, out.Base)
		})
		build.ORQ(word, used)
		advance(used, 8)
	})
	end()
}

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// mix keeps a biclique's eight sources in registers, so an edge costs one byte and one vector loaded.
func (s isa) mix() {
	const side, toOffset, masksOffset, bytes = 8, 16, 32, 96 // of a biclique
	begin("mix"+s.name, "(out, in, masks *[8]uint64, bicliques []struct{from, to [8]uint16; masks [8][8]uint8})")
	out, in, masks, biclique := pointer("out"), pointer("in"), pointer("masks"), sliceBase("bicliques")
	node := func(layer operand.Mem, offset int) operand.Mem {
		number := build.GP64()
		build.MOVWQZX(biclique.Offset(offset), number)
		build.SHLQ(operand.U8(6), number)
		return layer.Idx(number, 1)
	}
	each("bicliques", func() {
		for at := 0; at < lanesBytes; at += s.bytes() {
			var sources [side]operand.Op
			for i := range sources {
				sources[i] = s.load(node(in, 2*i).Offset(at))
			}
			for k := range side {
				to := node(out, toOffset+2*k).Offset(at)
				sum := s.load(to)
				for i, source := range sources {
					word := build.GP64()
					build.MOVBQZX(biclique.Offset(masksOffset+side*k+i), word)
					if mask := masks.Idx(word, 8).Offset(at); s.wide() {
						build.VPTERNLOGQ(operand.U8(0xF8), mask, source, sum) // sum | source & mask
					} else {
						sum = s.or(sum, s.and(source, mask))
					}
				}
				s.move(sum, to)
			}
		}
		build.ADDQ(operand.U8(bytes), biclique.Base)
	})
	end()
}

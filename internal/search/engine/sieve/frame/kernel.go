package frame

import (
	"errors"
	"math/rand/v2"
	"slices"
	"unsafe"
)

//go:generate go run ./asm -out kernel_amd64.s -stubs kernel_stubs_amd64.go -pkg frame

// A union sets out to the OR of some rows of a table. Rows are as long as out, which is
// a positive multiple of chunkWords.
type union func(out, table []uint64, rows []uint8)

const chunkWords = 32

// padded rounds a number of words up to whole chunks.
func padded(words int) int { return (words + chunkWords - 1) &^ (chunkWords - 1) }

// unionPortable works on eight words at a time, which stay in registers.
func unionPortable(out, table []uint64, rows []uint8) {
	for w := 0; w < len(out); w += 8 {
		var a, b, c, d, e, f, g, h uint64
		for _, row := range rows {
			r := (*[8]uint64)(table[int(row)*len(out)+w:])
			a, b, c, d, e, f, g, h = a|r[0], b|r[1], c|r[2], d|r[3], e|r[4], f|r[5], g|r[6], h|r[7]
		}
		*(*[8]uint64)(out[w:]) = [8]uint64{a, b, c, d, e, f, g, h}
	}
}

// prefetchAll is prefetch for a value of some whole words.
func prefetchAll[T any](value *T) {
	prefetch(unsafe.Slice((*uint64)(unsafe.Pointer(value)), unsafe.Sizeof(*value)/8))
}

// selfTest holds the kernel to its definition, on random input.
func (u union) selfTest(r *rand.Rand) error {
	for count := range 6 {
		width := chunkWords * (1 + count%3)
		table, rows, want := make([]uint64, values*width), make([]uint8, count), make([]uint64, width)
		for i := range table {
			table[i] = 1 << r.IntN(64)
		}
		for i := range rows {
			rows[i] = uint8(r.IntN(values))
			for w := range want {
				want[w] |= table[int(rows[i])*width+w]
			}
		}
		got := slices.Clone(table[:width])
		u(got, table, rows)
		if !slices.Equal(got, want) {
			return errors.New("the frame's union is wrong")
		}
	}
	return nil
}

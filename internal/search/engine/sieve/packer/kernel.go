package packer

import (
	"errors"
	"math/rand/v2"
	"slices"
	"unsafe"

	"eden/internal/search/engine/seam"
)

//go:generate go run ./asm -out kernel_amd64.s -stubs kernel_stubs_amd64.go -pkg packer

// A step crosses one target column. For each b and c below n, which is 16 or 32, it sets
// to[b*n+c] to the OR over a of from[a*n+b] & masks[values[(b*n+a)*n+c]/laneWords].
type step func(to, from, masks *seam.Lanes, values *uint8, n int)

// laneWords scales the values, so that each is the word at which its mask starts.
const laneWords = len(seam.Lanes{})

func stepPortable(to, from, masks *seam.Lanes, values *uint8, n int) {
	out, in, allowed, table := unsafe.Slice(to, n*n), unsafe.Slice(from, n*n), unsafe.Slice(masks, n), unsafe.Slice(values, n*n*n)
	clear(out)
	for ba := range n * n {
		b, a := ba/n, ba%n
		if x := &in[a*n+b]; *x != (seam.Lanes{}) {
			for c, value := range table[ba*n:][:n] {
				o, m := &out[b*n+c], &allowed[int(value)/laneWords]
				o[0], o[1], o[2], o[3] = o[0]|x[0]&m[0], o[1]|x[1]&m[1], o[2]|x[2]&m[2], o[3]|x[3]&m[3]
				o[4], o[5], o[6], o[7] = o[4]|x[4]&m[4], o[5]|x[5]&m[5], o[6]|x[6]&m[6], o[7]|x[7]&m[7]
			}
		}
	}
}

// selfTest holds the kernel to its definition, on random input.
func (s step) selfTest(r *rand.Rand, n int) error {
	random := func(count int) []seam.Lanes {
		lanes := make([]seam.Lanes, count)
		for i := range count * laneWords {
			lanes[i/laneWords][i%laneWords] = r.Uint64() & r.Uint64() & r.Uint64()
		}
		return lanes
	}
	got, from, masks, want, values := random(n*n), random(n*n), random(n), make([]seam.Lanes, n*n), make([]uint8, n*n*n)
	for i := range values {
		b, a, c, value := i/n/n, i/n%n, i%n, r.IntN(n)
		values[i] = uint8(value * laneWords)
		for w := range laneWords {
			want[b*n+c][w] |= from[a*n+b][w] & masks[value][w]
		}
	}
	if s(&got[0], &from[0], &masks[0], &values[0], n); !slices.Equal(got, want) {
		return errors.New("the packer's step is wrong")
	}
	return nil
}

package survival

import (
	"math"

	"eden/internal/sweep"
)

//go:generate go run ./asm -out kernel_amd64.s -stubs kernel_stubs_amd64.go -pkg survival

// kernels are the loops that gain most from vectors. All give the same bits.
type kernels struct {
	// multiply adds, for each term, the product of a lower block and an upper one
	// to eight rows of eight scores. The rows start width apart.
	multiply func(scores []float32, width int, upper, lower []block, terms []term)
	// score sums a set's chances, and finds the least of each hash of its bodies.
	score func(m *Model, set sweep.Set, salt *Salt) (float32, [8]uint32)
}

var portable = kernels{multiplyPortable, scorePortable}

// The conversions to float32 forbid a fused multiply-add, which rounds otherwise.
func multiplyPortable(scores []float32, width int, upper, lower []block, terms []term) {
	for i := range 8 {
		row := (*[8]float32)(scores[i*width:])
		s0, s1, s2, s3, s4, s5, s6, s7 := row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7]
		for _, t := range terms {
			u, l := &upper[t.upper], &lower[t.lower]
			for k := range u {
				x, v := l[k][i], &u[k]
				s0, s1, s2, s3 = s0+float32(x*v[0]), s1+float32(x*v[1]), s2+float32(x*v[2]), s3+float32(x*v[3])
				s4, s5, s6, s7 = s4+float32(x*v[4]), s5+float32(x*v[5]), s6+float32(x*v[6]), s7+float32(x*v[7])
			}
		}
		*row = [8]float32{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

func scorePortable(m *Model, set sweep.Set, salt *Salt) (score float32, least [8]uint32) {
	for i := range least {
		least[i] = math.MaxUint32
	}
	low := 2 * (m.rows - 2)
	for _, e := range set {
		top, bottom := sweep.Sides(e.Fringes)
		chance := m.body[e.Body]
		score += float32(m.top[uint8(e.Body<<4|top)] * m.bottom[uint8(e.Body>>low<<4|bottom)] * chance)
		for i, factor := range salt {
			least[i] = min(least[i], math.Float32bits(chance)*factor)
		}
	}
	return score, least
}

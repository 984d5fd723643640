//go:build amd64 || arm64

package survival

import (
	"unsafe"

	"eden/internal/cpu"
	"eden/internal/sweep"
)

func kernelFor(set cpu.Kernel) kernels {
	if set == cpu.Portable {
		return portable
	}
	return kernels{
		multiply: func(scores []float32, width int, upper, lower []block, terms []term) {
			multiplyVector(&scores[:7*width+8][0], width, &upper[0][0][0], &lower[0][0][0], &terms[0].upper, len(terms))
		},
		score: func(m *Model, set sweep.Set, salt *Salt) (score float32, least [8]uint32) {
			entries := (*uint64)(unsafe.Pointer(unsafe.SliceData(set)))
			score = scoreVector(entries, len(set), &sweep.SideTable[0], &m.body[0], &m.top[0], &m.bottom[0],
				2*(m.rows-2), &salt[0], &least[0])
			return score, least
		},
	}
}

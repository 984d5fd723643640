package certify

import (
	"os"

	"eden/internal/cpu"
)

// fastest returns the loops for this processor, or those that EDEN_KERNEL names.
func fastest() loops {
	switch name := os.Getenv("EDEN_KERNEL"); {
	case name == "portable" || !cpu.Has(cpu.AVX2):
		return plain
	case name == "avx2" || !cpu.Has(cpu.AVX512):
		return loops{followAVX2, meetAVX2, unionAVX2, gatherAVX2, transposeAVX2, upToAVX2, divideAVX2, disjointAVX2}
	}
	return loops{followAVX512, meetAVX512, unionAVX512, gatherAVX512, transposeAVX512, upToAVX2, divideAVX2, disjointAVX512}
}

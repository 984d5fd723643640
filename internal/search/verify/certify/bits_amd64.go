package certify

import "eden/internal/cpu"

// fastest returns the loops of the chosen kernel.
func fastest() loops {
	kernel, _ := cpu.Choose() // Callers refuse a bad name before they check anything.
	switch kernel {
	case cpu.Portable:
		return plain
	case cpu.AVX2:
		return loops{followAVX2, meetAVX2, unionAVX2, gatherAVX2, transposeAVX2, upToAVX2, divideAVX2, disjointAVX2}
	}
	return loops{
		followAVX512, meetAVX512, unionAVX512, gatherAVX512, transposeAVX512, upToAVX2, divideAVX2, disjointAVX512,
	}
}

package frame

import (
	"eden/internal/cpu"
	"eden/internal/search/engine/seam"
)

// unionFor follows the sweeps' choice. Every vector kernel of theirs needs AVX2.
func unionFor(sweeps *seam.Kernel) union {
	if sweeps.Kernel == cpu.Portable {
		return unionPortable
	}
	return unionAVX2
}

// prefetch asks for some words to be brought into the cache, and does not wait for them.
//
//go:noescape
func prefetch(words []uint64)

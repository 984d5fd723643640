package frame

import "eden/internal/engine/seam"

// unionFor follows the sweeps' choice. Every vector kernel of theirs needs AVX2.
func unionFor(sweeps *seam.Kernel) union {
	if sweeps.Name == "portable" {
		return unionPortable
	}
	return unionAVX2
}

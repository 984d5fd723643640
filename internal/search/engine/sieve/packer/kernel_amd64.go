package packer

import (
	"eden/internal/search/engine/seam"
)

// stepFor follows the sweeps' choice.
func stepFor(sweeps *seam.Kernel) step {
	switch sweeps.String() {
	case "avx512":
		return stepAVX512
	case "avx2":
		return stepAVX2
	}
	return stepPortable
}

package cover

import (
	"math/rand/v2"
	"testing"

	"eden/internal/search/engine/seam"
)

func TestKernels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, sweeps := range seam.Kernels() {
		for range 50 {
			if err := kernelFor(sweeps).selfTest(random); err != nil {
				t.Fatalf("%s: %v", sweeps, err)
			}
		}
	}
}

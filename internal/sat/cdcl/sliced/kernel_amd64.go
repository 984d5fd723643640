package sliced

import "eden/internal/cpu"

// kernels lists those that this processor runs, the fastest first.
func kernels() []kernel {
	switch {
	case cpu.Has(cpu.AVX512):
		return []kernel{passAVX512, passAVX2}
	case cpu.Has(cpu.AVX2):
		return []kernel{passAVX2}
	}
	return nil
}

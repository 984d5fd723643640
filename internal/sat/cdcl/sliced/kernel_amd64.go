package sliced

import "eden/internal/cpu"

// kernels lists those that the chosen kernel allows, the fastest first.
func kernels() []kernel {
	chosen, _ := cpu.Choose() // A bad name allows none.
	switch chosen {
	case cpu.AVX512:
		return []kernel{passAVX512, passAVX2}
	case cpu.AVX2:
		return []kernel{passAVX2}
	}
	return nil
}

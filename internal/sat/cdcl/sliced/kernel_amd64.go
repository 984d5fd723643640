package sliced

import "eden/internal/base/processor"

// kernels lists those that this processor runs, the fastest first.
func kernels() []kernel {
	switch {
	case processor.Has(processor.AVX512):
		return []kernel{passAVX512, passAVX2}
	case processor.Has(processor.AVX2):
		return []kernel{passAVX2}
	}
	return nil
}

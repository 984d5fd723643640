package seam

import "eden/internal/cpu"

func vectorKernels() (kernels []*Kernel) {
	// A set of height 4 is only 256 bits, so both kernels share that code.
	height4 := heightKernel{cross4AVX2, transpose4AVX2, 8}
	bitmaps := Bitmaps{countAVX2, uniteAVX2, uniteBothAVX2, meetsAVX2}
	if cpu.Has(cpu.AVX512) {
		kernels = append(kernels, &Kernel{"avx512", bitmaps, [...]heightKernel{
			height4, {cross5AVX512, transpose5AVX512, 9}, {cross6AVX512, transpose6AVX512, 9}, {cross7AVX512, transpose7AVX512, 9},
		}, spreadAVX512, meetAVX512, mixAVX512})
	}
	if cpu.Has(cpu.AVX2) {
		kernels = append(kernels, &Kernel{"avx2", bitmaps, [...]heightKernel{
			height4, {cross5AVX2, transpose5AVX2, 8}, {cross6AVX2, transpose6AVX2, 8}, {cross7AVX2, transpose7AVX2, 8},
		}, spreadAVX2, meetAVX2, mixAVX2})
	}
	return kernels
}

package seam

import "eden/internal/cpu"

func vectorKernel(set cpu.Kernel) *Kernel {
	k := &Kernel{set, Bitmaps{countAVX2, uniteAVX2, uniteBothAVX2, meetsAVX2}, [...]heightKernel{
		{cross4AVX2, transpose4AVX2, 8},
		{cross5AVX2, transpose5AVX2, 8},
		{cross6AVX2, transpose6AVX2, 8},
		{cross7AVX2, transpose7AVX2, 8},
	}, spreadAVX2, meetAVX2, mixAVX2}
	if set == cpu.AVX512 {
		// A set of height 4 is only 256 bits, so it keeps the code for AVX2.
		k.heights[5-minHeight] = heightKernel{cross5AVX512, transpose5AVX512, 9}
		k.heights[6-minHeight] = heightKernel{cross6AVX512, transpose6AVX512, 9}
		k.heights[7-minHeight] = heightKernel{cross7AVX512, transpose7AVX512, 9}
		k.spread, k.meet, k.mix = spreadAVX512, meetAVX512, mixAVX512
	}
	return k
}

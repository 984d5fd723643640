package sweep

import "eden/internal/cpu"

func kernelFor(set cpu.Kernel, words int) kernel {
	if set == cpu.Portable {
		return portable
	}
	enqueue := map[int]func(*step, []Entry) int{
		1: enqueue1AVX2, 2: enqueue2AVX2, 4: enqueue4AVX2, 8: enqueue8AVX2, 16: enqueue16AVX2, 32: enqueue32AVX2,
	}
	return kernel{enqueue[words], followAVX2}
}

package sweep

import "eden/internal/cpu"

func kernelFor(set cpu.Kernel, words int) kernel {
	if set == cpu.Portable {
		return portable
	}
	enqueue := map[int]func(*step, []Entry) int{
		1: enqueue1NEON, 2: enqueue2NEON, 4: enqueue4NEON, 8: enqueue8NEON, 16: enqueue16NEON, 32: enqueue32NEON,
	}
	return kernel{enqueue[words], followNEON}
}

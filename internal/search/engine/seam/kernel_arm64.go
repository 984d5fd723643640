package seam

import "eden/internal/cpu"

func vectorKernel(set cpu.Kernel) *Kernel {
	return &Kernel{set, Bitmaps{countNEON, uniteNEON, uniteBothNEON, meetsNEON}, [...]heightKernel{
		{cross4NEON, transpose4NEON, 7},
		{cross5NEON, transpose5NEON, 7},
		{cross6NEON, transpose6NEON, 7},
		{cross7NEON, transpose7NEON, 7},
	}, spreadNEON, meetNEON, nil}
}

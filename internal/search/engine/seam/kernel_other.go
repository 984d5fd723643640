//go:build !amd64 && !arm64

package seam

import "eden/internal/cpu"

func vectorKernel(cpu.Kernel) *Kernel { return portableKernel() }

//go:build !amd64 && !arm64

package sweep

import "eden/internal/cpu"

func kernelFor(cpu.Kernel, int) kernel { return portable }

//go:build !amd64 && !arm64

package survival

import "eden/internal/cpu"

func kernelFor(cpu.Kernel) kernels { return portable }

//go:build !amd64 && !arm64

package seam

func vectorKernels() []*Kernel { return nil }

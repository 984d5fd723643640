//go:build !amd64 && !arm64

package weights

func chooseKernel() kernels { return portable }

//go:build !amd64 && !arm64

package sweep

func chooseKernel(int) kernel { return portable }

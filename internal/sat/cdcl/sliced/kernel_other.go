//go:build !amd64

package sliced

func kernels() []kernel { return nil }

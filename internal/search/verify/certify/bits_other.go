//go:build !amd64

package certify

func fastest() loops { return plain }

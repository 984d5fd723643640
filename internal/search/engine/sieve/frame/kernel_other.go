//go:build !amd64

package frame

import "eden/internal/search/engine/seam"

func unionFor(*seam.Kernel) union { return unionPortable }

func prefetch([]uint64) {}

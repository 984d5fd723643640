//go:build !amd64

package cover

import "eden/internal/search/engine/seam"

func kernelFor(*seam.Kernel) kernel { return portable }

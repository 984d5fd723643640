//go:build !amd64

package packer

import "eden/internal/engine/seam"

func stepFor(*seam.Kernel) step { return stepPortable }

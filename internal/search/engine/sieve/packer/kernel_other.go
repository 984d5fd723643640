//go:build !amd64

package packer

import (
	"eden/internal/cpu"
	"eden/internal/search/engine/seam"
)

// stepFor returns nil beside vector sweeps, which a step in plain Go would not beat.
func stepFor(sweeps *seam.Kernel) step {
	if sweeps.Kernel == cpu.Portable {
		return stepPortable
	}
	return nil
}

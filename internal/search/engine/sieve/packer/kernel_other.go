//go:build !amd64

package packer

import "eden/internal/search/engine/seam"

// stepFor returns nil beside vector sweeps, which a step in plain Go would not beat.
func stepFor(sweeps *seam.Kernel) step {
	if sweeps.Name == "portable" {
		return stepPortable
	}
	return nil
}

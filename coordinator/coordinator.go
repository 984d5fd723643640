// Package coordinator serves a search or a hunt to workers on other machines, over gRPC.
// Packages search and hunt describe the jobs and their statuses.
package coordinator

import (
	"crypto/tls"

	"eden/internal/cluster/join"
)

// Access admits only the workers that show a secret, over TLS.
type Access struct {
	// Certificate is what the coordinator shows. Workers know it by its fingerprint.
	Certificate tls.Certificate
	// Secret is what workers show.
	Secret string
}

func (a *Access) identity() *join.Identity { return (*join.Identity)(a) }

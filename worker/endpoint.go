package worker

import (
	"context"
	"net"

	"eden/internal/cluster/client"
	"eden/internal/cluster/join"
)

// An Endpoint says where a coordinator is, and how to join it.
type Endpoint struct {
	// Address is a host and a port.
	Address string
	// Fingerprint is the SHA-256 of the coordinator's certificate, in hex. Without
	// one there is no TLS, and the secret is not sent.
	Fingerprint string
	// Secret is what the coordinator admits the worker by.
	Secret string
	// Complete says that the coordinator has finished its job, so that a worker
	// which cannot reach it has nothing to wait for.
	Complete bool
	// Dial, if not nil, connects in place of the network.
	Dial func(context.Context) (net.Conn, error)
}

// ParseJoinLine returns the endpoint of the line that a join file holds.
func ParseJoinLine(text string) (Endpoint, error) {
	line, err := join.Parse(text)
	return Endpoint{
		Address: line.Address, Fingerprint: line.Fingerprint, Secret: line.Secret, Complete: line.Complete,
	}, err
}

// Status asks the coordinator for its status, and decodes that JSON object into
// a value such as a *search.Status.
func (e Endpoint) Status(ctx context.Context, into any) error {
	return client.Endpoint(e).Status(ctx, into)
}

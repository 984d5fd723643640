package server

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/internal/cluster/join"
)

// The refusals of a caller who lacks the secret.
var (
	ErrNoSecret = status.Error(codes.Unauthenticated,
		"no secret: this coordinator admits only those who have its join line")
	ErrWrongSecret = status.Error(codes.Unauthenticated, "wrong secret: the join line is not this coordinator's")
)

// ServeJob runs one job for the workers that reach a listener, until ctx is done or the
// job fails. It closes the listener. Without an identity everyone is admitted, so a
// listener that reaches beyond loopback is refused.
func ServeJob(ctx context.Context, listener net.Listener, identity *join.Identity, job Job) error {
	address, isTCP := listener.Addr().(*net.TCPAddr)
	if isTCP && !address.IP.IsLoopback() && (identity == nil || identity.Secret == "") {
		return errors.Join(fmt.Errorf("listening on %s, beyond loopback, needs a secret", address), listener.Close())
	}
	var certificate *tls.Certificate
	if identity != nil {
		certificate = &identity.Certificate
	}
	running := Start(ctx, job)
	err := Serve(running.ctx, listener, certificate, single{running, identity})
	return errors.Join(running.Stop(), err)
}

// single is the host of one job, with one secret or none.
type single struct {
	job      *Running
	identity *join.Identity
}

func (s single) Admit(_ context.Context, secret string) (Person, error) {
	switch {
	case s.identity == nil:
	case secret == "":
		return Person{}, ErrNoSecret
	case !s.identity.Admits(secret):
		return Person{}, ErrWrongSecret
	}
	return Person{}, nil
}

func (s single) Job(string, Person) (*Running, error) { return s.job, nil }

func (s single) Status() any { return s.job.Status() }

func (s single) Log() *slog.Logger { return s.job.Log() }

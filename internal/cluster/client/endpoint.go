package client

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"

	"eden/internal/cluster/join"
	"eden/proto"
)

// An Endpoint says where a coordinator is. Package worker describes it.
type Endpoint struct {
	Address     string
	Fingerprint string
	Secret      string
	Complete    bool
	Dial        func(context.Context) (net.Conn, error)
}

// A connection is made afresh for each attempt, so gRPC's own backoff, which
// grows to two minutes, never applies.
type connection struct {
	*grpc.ClientConn
	endpoint Endpoint
	mismatch atomic.Pointer[error] // of the certificate
	dialing  atomic.Pointer[error] // why the network gave no connection
	joined   bool                  // whether a role was welcomed on it
	lastJob  string                // of a campaign, that was joined on it
}

func (e Endpoint) connect() (c *connection, err error) {
	c = &connection{endpoint: e}
	security := insecure.NewCredentials()
	if e.Fingerprint != "" {
		security = credentials.NewTLS(join.ClientTLS(e.Fingerprint, func(err error) { c.mismatch.Store(&err) }))
	}
	options := []grpc.DialOption{
		grpc.WithTransportCredentials(security),
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: 20 * time.Second, Timeout: 20 * time.Second}),
		grpc.WithContextDialer(c.dial),                                 // It uses no proxy.
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(64 << 20)), // the status of a large cluster
	}
	c.ClientConn, err = grpc.NewClient("passthrough:///"+e.Address, options...)
	return c, err
}

// dial keeps its error, of which gRPC passes on only the text.
func (c *connection) dial(ctx context.Context, address string) (conn net.Conn, err error) {
	if c.endpoint.Dial != nil {
		conn, err = c.endpoint.Dial(ctx)
	} else {
		conn, err = new(net.Dialer).DialContext(ctx, "tcp", address)
	}
	if err != nil {
		c.dialing.Store(&err)
	}
	return conn, err
}

// authorize adds the secret to a call.
func (c *connection) authorize(ctx context.Context) context.Context {
	if c.endpoint.Fingerprint == "" || c.endpoint.Secret == "" {
		return ctx
	}
	return metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+c.endpoint.Secret)
}

// explain puts the error of a call in the user's terms.
func (c *connection) explain(ctx context.Context, err error) error {
	s, ok := status.FromError(err)
	if err == nil || !ok {
		return err
	}
	address := c.endpoint.Address
	if mismatch := c.mismatch.Load(); mismatch != nil {
		return fmt.Errorf("%w to trust %s: %w. The line may be out of date, so ask whoever sent it for a new one",
			ErrRefused, address, *mismatch)
	}
	switch s.Code() {
	case codes.Unauthenticated, codes.FailedPrecondition, codes.InvalidArgument, codes.Unimplemented:
		return fmt.Errorf("%w by %s: %s", ErrRefused, address, s.Message())
	}
	if dialing := c.dialing.Load(); dialing != nil {
		return fmt.Errorf("cannot reach the coordinator at %s: %s", address, adviseOn(*dialing))
	}
	if c.endpoint.Fingerprint == "" && c.endpoint.wantsTLS(ctx) {
		return fmt.Errorf("%w by %s: no secret: this coordinator admits only those who have its join line",
			ErrRefused, address)
	}
	return fmt.Errorf("cannot reach the coordinator at %s: %s", address, s.Message())
}

// wantsTLS reports whether a coordinator that hung up on a plain connection
// shows a certificate when asked for one.
func (e Endpoint) wantsTLS(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	e.Fingerprint, e.Secret = "none", ""
	return errors.Is(e.Status(ctx, new(any)), ErrRefused)
}

// Status asks the coordinator for its status, and decodes that JSON object into a value.
func (e Endpoint) Status(ctx context.Context, into any) error {
	c, err := e.connect()
	if err != nil {
		return err
	}
	defer func() { _ = c.Close() }()
	reply, err := proto.NewCoordinatorClient(c).Status(c.authorize(ctx), &proto.StatusRequest{})
	if err != nil {
		return c.explain(ctx, err)
	}
	return json.Unmarshal([]byte(reply.Json), into)
}

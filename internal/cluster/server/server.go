// Package server is the one gRPC server of a coordinator. It admits callers, and passes
// each call to the job that it is for. It knows nothing of what jobs do.
package server

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"

	"eden/internal/cluster/join"
	"eden/proto"
)

// maxMessageBytes is twice the largest state of a hunt, which is the largest message.
const maxMessageBytes = 8 << 20

// A Host is what a server serves.
type Host interface {
	// Admit returns whose secret a caller has shown, or else its refusal. The secret may be empty.
	// ctx is that of the call.
	Admit(ctx context.Context, secret string) (Person, error)
	// Job returns the job that a call names, or else its refusal. The name may be empty.
	Job(name string, caller Person) (*Running, error)
	// Status returns what to tell a caller who asks, as a value for JSON.
	Status() any
	// Log returns where to tell of callers who are refused.
	Log() *slog.Logger
}

// A Person is the owner of a secret.
type Person struct {
	// Name is empty where one secret serves everyone.
	Name string
	// Volunteer says that nothing is to be taken on the person's word.
	Volunteer bool
	// Welcome, unless nil, ends when the person is turned away. Its cause is their refusal.
	Welcome context.Context
}

// Serve answers the calls that reach a listener until ctx is done, and then closes it.
// Without a certificate there is no TLS.
func Serve(ctx context.Context, listener net.Listener, certificate *tls.Certificate, host Host) error {
	options := []grpc.ServerOption{
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: 30 * time.Second, Timeout: 30 * time.Second}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: 10 * time.Second, PermitWithoutStream: true}),
		grpc.ConnectionTimeout(20 * time.Second),
		grpc.WaitForHandlers(true),
		grpc.MaxConcurrentStreams(16),
		grpc.MaxRecvMsgSize(maxMessageBytes),
		// Most messages are tiny, and there may be thousands of connections.
		grpc.ReadBufferSize(4096),
		grpc.WriteBufferSize(4096),
	}
	if certificate != nil {
		options = append(options, grpc.Creds(credentials.NewTLS(join.ServerTLS(*certificate))))
	}
	server := grpc.NewServer(options...)
	checks := health.NewServer()
	checks.SetServingStatus(proto.Coordinator_ServiceDesc.ServiceName, grpc_health_v1.HealthCheckResponse_SERVING)
	grpc_health_v1.RegisterHealthServer(server, checks)
	routes := &router{host: host}
	proto.RegisterCoordinatorServer(server, routes)
	proto.RegisterHuntServer(server, routes)
	proto.RegisterCampaignServer(server, routes)

	defer server.Stop() // GracefulStop would wait for ever on the open streams.
	defer context.AfterFunc(ctx, server.Stop)()
	if err := server.Serve(listener); !errors.Is(err, grpc.ErrServerStopped) {
		return err
	}
	return nil
}

// A router is a host as gRPC sees it.
type router struct {
	proto.UnimplementedCoordinatorServer
	proto.UnimplementedHuntServer
	proto.UnimplementedCampaignServer
	host Host
}

func (r *router) admit(ctx context.Context) (Person, error) {
	return r.host.Admit(ctx, strings.TrimPrefix(header(ctx, "authorization"), "Bearer "))
}

func header(ctx context.Context, key string) string {
	if values := metadata.ValueFromIncomingContext(ctx, key); len(values) > 0 {
		return values[0]
	}
	return ""
}

// route has the job that a stream is for hold the conversation.
func (r *router) route(stream grpc.ServerStream, talk func(Job, *Call) error) (err error) {
	defer func() { r.logRefusal(stream.Context(), err) }()
	caller, err := r.admit(stream.Context())
	if err != nil {
		return err
	}
	job, err := r.host.Job(header(stream.Context(), proto.JobKey), caller)
	if err != nil {
		return err
	}
	return job.converse(stream.Context(), caller, talk)
}

func (r *router) logRefusal(ctx context.Context, err error) {
	s := status.Convert(err)
	refused := s.Code() == codes.Unauthenticated || s.Code() == codes.FailedPrecondition
	if from, known := peer.FromContext(ctx); known && refused && len(s.Details()) == 0 { // A redirect is no refusal.
		r.host.Log().Warn("worker refused", "address", from.Addr.String(), "cause", s.Message())
	}
}

func (r *router) Work(stream proto.Coordinator_WorkServer) error {
	return r.route(stream, func(job Job, call *Call) error { return job.Work(call, stream) })
}

func (r *router) Trade(stream proto.Hunt_TradeServer) error {
	return r.route(stream, func(job Job, call *Call) error {
		if trader, ok := job.(Trader); ok {
			return trader.Trade(call, stream)
		}
		return status.Error(codes.Unavailable, "this coordinator runs no hunt")
	})
}

func (r *router) Attend(stream proto.Campaign_AttendServer) error {
	return r.route(stream, func(job Job, call *Call) error {
		if lobby, ok := job.(Lobby); ok {
			return lobby.Attend(call, stream)
		}
		return status.Error(codes.Unavailable, "this coordinator runs no campaign")
	})
}

func (r *router) Status(ctx context.Context, _ *proto.StatusRequest) (*proto.StatusReply, error) {
	if _, err := r.admit(ctx); err != nil {
		return nil, err
	}
	text, err := json.Marshal(r.host.Status())
	if err != nil {
		return nil, fmt.Errorf("cannot encode the status: %w", err)
	}
	return &proto.StatusReply{Json: string(text)}, nil
}

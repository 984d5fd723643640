package main

import (
	"crypto/tls"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/spf13/cobra"

	"eden/coordinator"
	"eden/hunt"
	"eden/internal/cluster/dashboard"
	"eden/internal/cluster/join"
	"eden/internal/search/store"
)

func httpFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("http", "", "serve the dashboard, /metrics and /api/status on `ADDR`, such as localhost:8080")
}

// listen opens a port. Only a command that has a secret may go beyond loopback;
// for any other, an address with no host means loopback.
func listen(flag, address string, secured bool) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, usagef("--%s %s: want HOST:PORT, such as localhost:8080", flag, address)
	}
	if !secured && host == "" {
		address = net.JoinHostPort("127.0.0.1", port)
	} else if !secured && !join.IsLoopback(host) {
		return nil, usagef("--%s %s reaches beyond loopback, which only eden coordinator --join-file may do: that adds TLS and a secret", flag, address)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	return listener, nil
}

// A dashboardServer serves --http. A nil one does nothing.
type dashboardServer struct {
	listener net.Listener
	identity *join.Identity // nil on loopback, where no secret is needed
	server   *http.Server
	store    *store.Store
}

// listenForDashboard opens the port first, so that a bad one costs no work.
func listenForDashboard(address string, identity *join.Identity) (*dashboardServer, error) {
	if address == "" {
		return nil, nil
	}
	listener, err := listen("http", address, identity != nil)
	if err != nil {
		return nil, err
	}
	if join.IsLoopback(listener.Addr().String()) {
		return &dashboardServer{listener: listener}, nil
	}
	return &dashboardServer{listener: tls.NewListener(listener, identity.ServerTLS()), identity: identity}, nil
}

func (d *dashboardServer) serve(checkpoint string, status func() (coordinator.Status, error)) (err error) {
	if d == nil {
		return nil
	}
	if d.store, err = store.Open(checkpoint); err != nil {
		return err
	}
	d.start(dashboard.New(d.store, status, d.identity))
	return nil
}

func (d *dashboardServer) serveHunt(status func() (hunt.Status, error)) {
	if d != nil {
		d.start(dashboard.NewHunt(status, d.identity))
	}
}

func (d *dashboardServer) start(handler http.Handler) {
	d.server = &http.Server{
		Handler: handler, ReadHeaderTimeout: 10 * time.Second, WriteTimeout: time.Minute, IdleTimeout: 2 * time.Minute,
		ErrorLog: slog.NewLogLogger(slog.DiscardHandler, slog.LevelError),
	}
	go func() { _ = d.server.Serve(d.listener) }()
}

func (d *dashboardServer) url() string {
	if d.identity != nil {
		return "https://" + advertised("", d.listener.Addr().String()) + "/"
	}
	return "http://" + d.listener.Addr().String() + "/"
}

func (d *dashboardServer) announce(w io.Writer) {
	if d != nil {
		fmt.Fprintln(w, "Dashboard:", d.url())
	}
}

func (d *dashboardServer) close() {
	if d == nil {
		return
	}
	if _ = d.listener.Close(); d.server != nil {
		_ = d.server.Close()
	}
	if d.store != nil {
		_ = d.store.Close()
	}
}

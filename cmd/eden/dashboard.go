package main

import (
	"fmt"
	"io"
	"net"

	"github.com/spf13/cobra"

	"eden/internal/cluster/dashboard"
	"eden/internal/cluster/join"
	"eden/internal/kinds"
)

func httpFlag(cmd *cobra.Command) *string {
	return cmd.Flags().String("http", "",
		"serve the dashboard, /metrics and /api/status on `ADDR`, such as localhost:8080")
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
		return nil, usagef("--%s %s reaches beyond loopback, which only eden coordinator --join-file may do: "+
			"that adds TLS and a secret", flag, address)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	return listener, nil
}

// listenForDashboard opens the port first, so that a bad one costs no work. Without an
// address it returns nil.
func listenForDashboard(address string, identity *join.Identity) (*dashboard.Server, error) {
	if address == "" {
		return nil, nil
	}
	listener, err := listen("http", address, identity != nil)
	if err != nil {
		return nil, err
	}
	return dashboard.NewServer(listener, identity), nil
}

// startDashboard shows a job on a server, which may be nil.
func startDashboard(server *dashboard.Server, kind *kinds.Kind, checkpoint string, status dashboard.Source) error {
	if server == nil {
		return nil
	}
	page, err := kind.Page(checkpoint, status)
	if err == nil {
		server.Start(page, status)
	}
	return err
}

func dashboardURL(server *dashboard.Server) string {
	address, secure := server.Addr()
	if secure {
		return "https://" + advertised("", address) + "/"
	}
	return "http://" + address + "/"
}

func announceDashboard(w io.Writer, server *dashboard.Server) {
	if server != nil {
		fmt.Fprintln(w, "Dashboard:", dashboardURL(server))
	}
}

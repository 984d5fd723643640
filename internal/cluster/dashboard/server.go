package dashboard

import (
	"crypto/tls"
	"log/slog"
	"net"
	"net/http"
	"sync/atomic"
	"time"

	"eden/internal/cluster/join"
)

const (
	// pollEvery is how often a page asks for the status; web/page.js has it too.
	pollEvery = 2 * time.Second
	// lastRequests is the time that a page gets to fetch what goes with its last status.
	lastRequests = 500 * time.Millisecond
)

// A Server serves one dashboard. A nil one does nothing.
type Server struct {
	listener net.Listener
	identity *join.Identity
	server   *http.Server
	page     Page
	polled   atomic.Pointer[time.Time]
}

// NewServer takes over a listener. Beyond loopback it speaks HTTPS, and needs an identity.
func NewServer(listener net.Listener, identity *join.Identity) *Server {
	if join.IsLoopback(listener.Addr().String()) {
		return &Server{listener: listener}
	}
	return NewSecureServer(listener, identity)
}

// NewSecureServer is NewServer, but speaks HTTPS on loopback too.
func NewSecureServer(listener net.Listener, identity *join.Identity) *Server {
	return &Server{listener: tls.NewListener(listener, join.ServerTLS(identity.Certificate)), identity: identity}
}

// Addr returns the address that it listens on, and whether it speaks HTTPS there.
func (s *Server) Addr() (address string, secure bool) {
	return s.listener.Addr().String(), s.identity != nil
}

// Start serves a page until Close.
func (s *Server) Start(page Page, status Source) {
	s.page = page
	handler := New(page, status, s.identity)
	s.server = &http.Server{
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			// Only a browser says how it fetches, and only a page needs to see the end.
			if r.URL.Path == "/api/status" && r.Header.Get("Sec-Fetch-Dest") == "empty" {
				s.polled.Store(new(time.Now()))
			}
			handler.ServeHTTP(w, r)
		}),
		ReadHeaderTimeout: 10 * time.Second,
		WriteTimeout:      time.Minute,
		IdleTimeout:       2 * time.Minute,
		ErrorLog:          slog.NewLogLogger(slog.DiscardHandler, slog.LevelError),
	}
	go func() { _ = s.server.Serve(s.listener) }()
}

// Close stops serving. If a page is open, it first waits a moment for that to see how the job ended.
func (s *Server) Close() {
	if s == nil {
		return
	}
	if s.server != nil {
		s.awaitPoll()
		_ = s.server.Close()
	}
	_ = s.listener.Close()
	if s.page.Close != nil {
		_ = s.page.Close()
	}
}

func (s *Server) awaitPoll() {
	last := s.polled.Load()
	if last == nil {
		return
	}
	for time.Since(*last) < 2*pollEvery {
		if s.polled.Load() != last {
			time.Sleep(lastRequests)
			return
		}
		time.Sleep(pollEvery / 40)
	}
}

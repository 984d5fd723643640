// Package dashboard serves a read-only view of a search or a hunt over HTTP: a page
// that is embedded in the binary, the JSON that the page polls, the best orphans as
// RLE, and Prometheus metrics. docs/monitoring.md lists the routes.
package dashboard

import (
	"compress/gzip"
	"embed"
	"encoding/json"
	"io/fs"
	"net/http"
	"strings"

	"eden/coordinator"
	"eden/internal/cluster/join"
	"eden/internal/search/store"
)

//go:embed web
var embedded embed.FS

var web, _ = fs.Sub(embedded, "web") // It fails only on a malformed name.

// New returns the handler for a checkpoint and the source of its status. If
// identity is not nil, every request must show its secret. If it is nil, every
// request must be addressed to loopback.
func New(s *store.Store, status func() (coordinator.Status, error), identity *join.Identity) http.Handler {
	found := &gallery{store: s}
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(web))
	mux.Handle("GET /api/status", serveJSON(status))
	mux.Handle("GET /api/gardens", serveJSON(found.recent))
	mux.Handle("GET /orphans/{file}", serveRLE(s, false))
	mux.Handle("GET /gardens/{file}", serveRLE(s, true))
	mux.Handle("GET /metrics", serveMetrics(collector(status)))
	return guard(mux, identity)
}

// serveJSON compresses if it may, since the page polls, and the status of a
// large cluster is hundreds of kilobytes.
func serveJSON[T any](read func() (T, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		value, err := read()
		var body []byte
		if err == nil {
			body, err = json.Marshal(value)
		}
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		body = append(body, '\n')
		w.Header().Set("Content-Type", "application/json")
		w.Header().Set("Vary", "Accept-Encoding")
		if !strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
			_, _ = w.Write(body)
			return
		}
		w.Header().Set("Content-Encoding", "gzip")
		packed, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
		_, _ = packed.Write(body)
		_ = packed.Close()
	}
}

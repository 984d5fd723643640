// Package page serves the page on which anyone can draw a pattern and ask about its
// past, and carries its requests to package ask over HTTP.
package page

import (
	"embed"
	"errors"
	"io"
	"mime"
	"net/http"

	"eden/internal/web"
	"eden/internal/web/ask"
	"eden/life"
)

//go:embed static
var static embed.FS

// maxRequest leaves room for the longest file in base 64.
const maxRequest = 2 * life.MaxBytes

// New returns the page's handler, which answers on so many threads, and only to loopback.
func New(workers int) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /", web.Files(static, "static"))
	mux.Handle("POST /api/ask", serveAnswers(workers))
	return web.Guard(web.LoopbackOnly(mux))
}

// serveAnswers streams a line of JSON for each answer. Closing the connection stops the work.
func serveAnswers(workers int) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		// Even an old browser lets no other site post this type.
		if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
			http.Error(w, "the request must be application/json", http.StatusUnsupportedMediaType)
			return
		}
		request, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequest))
		if errors.As(err, new(*http.MaxBytesError)) {
			http.Error(w, "the request is too large", http.StatusRequestEntityTooLarge)
			return
		} else if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		w.Header().Set("Content-Type", "application/x-ndjson")
		ask.Ask(r.Context(), request, workers, func(answer []byte) {
			// If a write fails the page has gone, and the context says so.
			_, _ = w.Write(append(answer, '\n'))
			_ = http.NewResponseController(w).Flush()
		})
	}
}

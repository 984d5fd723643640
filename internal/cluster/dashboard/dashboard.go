// Package dashboard serves a read-only view of a job over HTTP: a page that is embedded in
// the binary, the JSON that the page polls, and Prometheus metrics. It is the frame that all
// kinds of job share, and each kind adds a Page. docs/reference/monitoring.md lists the routes.
package dashboard

import (
	"compress/gzip"
	"embed"
	"encoding/json"
	"html/template"
	"mime"
	"net/http"
	"strings"
	"sync"
	"time"

	"eden/internal/cluster/join"
	"eden/internal/web"
	"eden/jobs"
	"eden/life"
)

//go:embed web pages
var embedded embed.FS

// A Source returns a job's status as of now.
type Source func() (jobs.Status, error)

// Throttle returns a function that shares one reading among all who ask, for as long as it is fresh.
func Throttle[T any](read func() (T, error), fresh time.Duration) func() (T, error) {
	var mu sync.Mutex
	var value T
	var err error
	var last time.Time
	return func() (T, error) {
		mu.Lock()
		defer mu.Unlock()
		if time.Since(last) > fresh {
			value, err = read()
			last = time.Now()
		}
		return value, err
	}
}

// A Page is what one kind of job adds to the frame.
type Page struct {
	// Kind names its sections, in pages/KIND.html, and its script, web/KIND.js.
	Kind string
	// Routes are handlers by their patterns.
	Routes map[string]http.Handler
	// Measure adds the metrics of a status of this kind.
	Measure func(jobs.Status, Metrics)
	// Public says that anyone may see it, with no secret and under any name.
	Public bool
	// Close may be nil.
	Close func() error
}

// New returns the handler of a dashboard. Unless the page is public, every request must show
// the secret of the identity, or if that is nil, be addressed to loopback.
func New(page Page, status Source, identity *join.Identity) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /", web.Files(embedded, "web"))
	mux.Handle("GET /{$}", serveFrame(page.Kind))
	mux.Handle("GET /api/status", ServeJSON(status))
	mux.Handle("GET /metrics", serveMetrics(status, page.Measure))
	for pattern, handler := range page.Routes {
		mux.Handle(pattern, handler)
	}
	return guard(mux, identity, page.Public)
}

func serveFrame(kind string) http.HandlerFunc {
	frame := template.Must(template.ParseFS(embedded, "pages/frame.html", "pages/"+kind+".html"))
	template.Must(frame.New("sections").Parse(`{{template "` + kind + `.html"}}`))
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_ = frame.Execute(w, kind) // It fails only if the reader has left.
	}
}

// Download offers a pattern as an RLE file.
func Download(w http.ResponseWriter, name string, file *life.File) {
	Attach(w, name)
	_ = file.WriteRLE(w) // It fails only if the reader has left.
}

// Attach has the browser save the text that follows, under a name.
func Attach(w http.ResponseWriter, name string) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

// ServeJSON answers with what read returns. It compresses if it may, since the page polls, and
// the status of a large cluster is hundreds of kilobytes.
func ServeJSON[T any](read func() (T, error)) http.HandlerFunc {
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

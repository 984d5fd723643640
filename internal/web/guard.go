package web

import (
	"net/http"

	"eden/internal/cluster/join"
)

// headers go on every reply. The policy lets a page load only its own files,
// and makes the browser refuse any script that would turn text into markup.
var headers = map[string]string{
	"Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; " +
		"connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; " +
		"require-trusted-types-for 'script'",
	"Cache-Control":                "no-store",
	"Cross-Origin-Resource-Policy": "same-origin",
	"Referrer-Policy":              "no-referrer",
	"X-Content-Type-Options":       "nosniff",
	"X-Frame-Options":              "DENY",
}

// Guard keeps other sites from framing a page, from reading its replies, and from posting to it.
// It does not say who may come in: put LoopbackOnly inside it, or ask for a secret.
func Guard(next http.Handler) http.Handler {
	next = http.NewCrossOriginProtection().Handler(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range headers {
			w.Header().Set(name, value)
		}
		next.ServeHTTP(w, r)
	})
}

// LoopbackOnly passes on only requests that are addressed to loopback. Listening there is
// not enough, since any web site can point its own name at 127.0.0.1.
func LoopbackOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !join.IsLoopback(r.Host) {
			const why = "This page has no secret, so it answers only to localhost and loopback addresses."
			http.Error(w, why, http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}

package dashboard

import (
	"net/http"
	"strings"

	"eden/internal/cluster/join"
	"eden/internal/web"
)

// guard passes on only reads, and only from those who may see the job.
func guard(next http.Handler, identity *join.Identity, public bool) http.Handler {
	if public {
		return web.Guard(readOnly(next))
	}
	if identity == nil {
		return web.Guard(web.LoopbackOnly(readOnly(next)))
	}
	return web.Guard(secretOnly(readOnly(next), identity))
}

func secretOnly(next http.Handler, identity *join.Identity) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !identity.Admits(shownSecret(r)) {
			w.Header().Set("WWW-Authenticate", `Basic realm="Eden: the password is the secret in the join line"`)
			http.Error(w, "This dashboard needs the secret: the part of the join line between eden:// and @.\n"+
				"Give it as the password, with any user name, or as a Bearer token.", http.StatusUnauthorized)
			return
		}
		next.ServeHTTP(w, r)
	})
}

func readOnly(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method != http.MethodGet && r.Method != http.MethodHead {
			w.Header().Set("Allow", "GET, HEAD")
			http.Error(w, "The dashboard is read-only.", http.StatusMethodNotAllowed)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// shownSecret returns a request's password or token, or "" if it has neither.
func shownSecret(r *http.Request) string {
	if _, password, ok := r.BasicAuth(); ok {
		return password
	}
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return token
	}
	return ""
}

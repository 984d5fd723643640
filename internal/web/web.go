// Package web holds what the dashboard and the page share: their look, the code that
// draws a pattern, and the guard that keeps other sites out.
package web

import (
	"embed"
	"io/fs"
	"net/http"
)

//go:embed shared
var shared embed.FS

// Files serves one folder of a page's own files, and the shared ones as if they lay there too.
func Files(own fs.FS, folder string) http.Handler {
	// Sub fails only on a malformed name.
	top, _ := fs.Sub(own, folder)
	bottom, _ := fs.Sub(shared, "shared")
	return http.FileServerFS(overlay{top, bottom})
}

type overlay struct{ top, bottom fs.FS }

func (o overlay) Open(name string) (fs.File, error) {
	if file, err := o.top.Open(name); err == nil {
		return file, nil
	}
	return o.bottom.Open(name)
}

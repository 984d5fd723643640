package results

import (
	"embed"
	"io/fs"
)

//go:embed *.rle
var patterns embed.FS

// Patterns returns the finds that are kept, as RLE files.
func Patterns() fs.FS { return patterns }

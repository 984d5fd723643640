// Package results holds what Eden has found: orphans, certificates and the record book.
package results

import _ "embed" // for the table

//go:embed boxes.tsv
var boxes string

// Boxes returns the record book, boxes.tsv, whose first lines explain its columns.
func Boxes() string { return boxes }

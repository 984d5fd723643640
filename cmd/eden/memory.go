package main

import (
	"os"
	"runtime/debug"
)

// ballast is never touched, so it takes no memory. It spares a small heap a collection
// for every few hundred kilobytes.
var ballast []byte //nolint:unused // Only its size matters.

// collectEagerly keeps a scanning thread's memory near its live data, not at
// twice that. The data is mostly large tables with no pointers, which cost the
// collector almost nothing to mark.
func collectEagerly() {
	if os.Getenv("GOGC") == "" {
		ballast = make([]byte, 32<<20)
		debug.SetGCPercent(10)
	}
}

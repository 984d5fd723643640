package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// collectEagerly keeps a scanning thread's memory near its live data, not at
// twice that. The data is mostly large tables with no pointers, which cost the
// collector almost nothing to mark.
func collectEagerly() {
	if os.Getenv("GOGC") == "" {
		paceCollector(struct{}{})
	}
}

// paceCollector lets the heap grow by a tenth, and runs again after each collection. A
// small heap may grow by some megabytes, or a short run would collect all the time.
func paceCollector(struct{}) {
	const leastPercent, mostPercent, leastGrowth = 10, 100, 4 << 20
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(max(100*leastGrowth/(live[0].Value.Uint64()+1), leastPercent), mostPercent)))
	runtime.AddCleanup(new(*byte), paceCollector, struct{}{})
}

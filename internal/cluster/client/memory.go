package client

import (
	"fmt"
	"runtime/debug"

	"github.com/dustin/go-humanize"
)

// ThreadsThatFit returns how many of the worker's threads the free memory has room for, if
// each needs so many bytes. That is at least one. If it is not all of them, the worker says so.
func (w *Worker) ThreadsThatFit(need uint64) int {
	// A tenth is left for the machine's other programs to grow into.
	room := func(free uint64) uint64 { return (free - free/10) / max(need, 1) }
	if room(w.FreeMemory()) >= uint64(w.Threads) {
		return w.Threads
	}
	w.Rest()
	debug.FreeOSMemory() // The last job's tables may be what is in the way.
	free := w.FreeMemory()
	threads := int(min(room(free), uint64(w.Threads)))
	var verdict string
	switch threads {
	case w.Threads:
		return threads
	case 0:
		verdict = "memory is short even for one thread, which starts all the same, so close some other programs"
	default:
		verdict = fmt.Sprintf("only %d of %d threads fit in memory", threads, w.Threads)
	}
	verdict += ": a thread of this job takes up to " + humanize.Bytes(need)
	if verdict != w.lastShortage { // A campaign sends a worker to one job again and again.
		w.lastShortage = verdict
		w.Warn(fmt.Sprintf("%s, and %s is free", verdict, humanize.Bytes(free)))
	}
	return max(threads, 1)
}

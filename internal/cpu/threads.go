package cpu

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"slices"
	"strings"
)

// Threads returns how many threads should work at once. That is GOMAXPROCS, which
// heeds affinity and cgroups, except that the runtime rounds a limit up to two.
func Threads() int {
	threads := runtime.GOMAXPROCS(0)
	if threads == 2 && os.Getenv("GOMAXPROCS") == "" && limitedToOne(os.DirFS("/")) {
		return 1
	}
	return threads
}

// limitedToOne reports whether the process's cgroup, or one above it, allows it
// one processor or less.
func limitedToOne(root fs.FS) bool {
	read := func(name ...string) string {
		text, _ := fs.ReadFile(root, path.Join(name...)) // No file, no limit.
		return string(text) + " "
	}
	for line := range strings.Lines(read("proc/self/cgroup")) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		// A container may see its own group at the top, whatever its path.
		for group, last := fields[2], ""; group != last; group, last = path.Dir(group), group {
			var limit string
			if fields[1] == "" { // version 2
				limit = read("sys/fs/cgroup", group, "cpu.max")
			} else if slices.Contains(strings.Split(fields[1], ","), "cpu") {
				limit = read("sys/fs/cgroup/cpu", group, "cpu.cfs_quota_us") + read("sys/fs/cgroup/cpu", group, "cpu.cfs_period_us")
			}
			var quota, period int
			if _, err := fmt.Sscan(limit, &quota, &period); err == nil && 0 < quota && quota <= period {
				return true
			}
		}
	}
	return false
}

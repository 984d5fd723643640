package checkpoint

import (
	"fmt"
	"os"
	"regexp"
	"syscall"
)

// heldHere reports whether a process of this machine has locked a file, which
// this one need not be able to open.
func heldHere(name string) bool {
	var info syscall.Stat_t
	locks, err := os.ReadFile("/proc/locks")
	if err != nil || syscall.Stat(name, &info) != nil {
		return false
	}
	return regexp.MustCompile(fmt.Sprintf(`FLOCK.*:%d `, info.Ino)).Match(locks)
}

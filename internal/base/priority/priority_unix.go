//go:build unix && !linux

package priority

import "golang.org/x/sys/unix"

func lower() error {
	const thisProcess, nicest = 0, 19
	return unix.Setpriority(unix.PRIO_PROCESS, thisProcess, nicest)
}

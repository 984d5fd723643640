package priority

import (
	"errors"
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// On Linux each thread has its own priority, which it inherits from the thread that starts
// it. One may start while the list is gone through, so that repeats until none is new.
func lower() error {
	const nicest = 19
	lowered := map[int]bool{}
	for {
		threads, err := os.ReadDir("/proc/self/task")
		if err != nil {
			return err
		}
		before := len(lowered)
		for _, thread := range threads {
			id, err := strconv.Atoi(thread.Name())
			if err == nil {
				err = unix.Setpriority(unix.PRIO_PROCESS, id, nicest)
			}
			if err != nil && !errors.Is(err, unix.ESRCH) { // The thread may have ended.
				return err
			}
			lowered[id] = true
		}
		if len(lowered) == before {
			return nil
		}
	}
}

package priority

import "golang.org/x/sys/windows"

func lower() error {
	return windows.SetPriorityClass(windows.CurrentProcess(), windows.IDLE_PRIORITY_CLASS)
}

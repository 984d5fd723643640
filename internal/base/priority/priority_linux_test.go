package priority

import (
	"os"
	"runtime"
	"strconv"
	"testing"

	"golang.org/x/sys/unix"
)

// startThreads adds some threads to the process, until the test ends.
func startThreads(t *testing.T) {
	for range 4 {
		started := make(chan struct{})
		go func() {
			runtime.LockOSThread()
			close(started)
			<-t.Context().Done()
		}()
		<-started
	}
}

func TestEveryThreadIsLowered(t *testing.T) {
	startThreads(t)
	if err := Lower(); err != nil {
		t.Fatal(err)
	}
	startThreads(t)
	threads, err := os.ReadDir("/proc/self/task")
	if err != nil || len(threads) < 8 {
		t.Fatalf("got %d threads, and %v", len(threads), err)
	}
	for _, thread := range threads {
		id, _ := strconv.Atoi(thread.Name())
		inverse, err := unix.Getpriority(unix.PRIO_PROCESS, id) // The kernel gives 20 less the niceness.
		if err != nil || 20-inverse != 19 {
			t.Errorf("thread %d has niceness %d: %v", id, 20-inverse, err)
		}
	}
}

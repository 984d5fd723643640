package checkpoint

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"
	"time"
)

// Some network file systems grant locks that hold on one node only: Lustre with localflock,
// and NFS with nolock. So the holder of a Lock also keeps a beacon in the lock file, which is
// its host's name and the time, rewritten every few seconds. A process that finds the lock free
// and another host's beacon there watches it. If it changes, the holder is alive.

// A beacon is rewritten every beatEvery, and is dead once it has missed so many beats.
const beatEvery, missedBeats = 2 * time.Second, 5

// clockSkew is more than the clocks of two hosts differ by. An older beacon needs no watching.
const clockSkew = 5 * time.Minute

// The time has a fixed width, so that each beat overwrites the whole of the last.
const beaconFormat = "Eden lock %020d %q\n"

func thisHost() string {
	host, _ := os.Hostname()
	return host
}

// beacons lists the lock files that this process holds by Lock.
var beacons struct {
	sync.Mutex
	files []fs.FileInfo
}

// Mine reports whether this process holds a checkpoint by Lock.
func Mine(path string) bool {
	beacons.Lock()
	defer beacons.Unlock()
	usual, spare := lockNames(path)
	return slices.ContainsFunc(beacons.files, func(held fs.FileInfo) bool {
		return isFile(usual, held) || isFile(spare, held)
	})
}

func isFile(name string, file fs.FileInfo) bool {
	info, err := os.Stat(name)
	return err == nil && os.SameFile(info, file)
}

// startBeacon keeps one in a lock file that this process holds, until stop.
func startBeacon(name string, held fs.FileInfo) (stop func()) {
	beacons.Lock()
	beacons.files = append(beacons.files, held)
	beacons.Unlock()
	beat(name, held)
	ticker, stopped := time.NewTicker(beatEvery), make(chan struct{})
	var beating sync.WaitGroup
	beating.Go(func() {
		for {
			select {
			case <-ticker.C:
				beat(name, held)
			case <-stopped:
				return
			}
		}
	})
	return sync.OnceFunc(func() {
		ticker.Stop()
		close(stopped)
		beating.Wait()
		beacons.Lock()
		defer beacons.Unlock()
		beacons.files = slices.DeleteFunc(beacons.files, func(other fs.FileInfo) bool { return other == held })
	})
}

// beat opens the file afresh, since NFS shows a write to other hosts once the file is closed.
// It may fail, and then there is still the lock. It never writes through a link, which
// another user may have left.
func beat(name string, held fs.FileInfo) {
	if info, err := os.Lstat(name); err != nil || !os.SameFile(info, held) || !info.Mode().IsRegular() {
		return
	}
	file, err := os.OpenFile(name, os.O_WRONLY, 0)
	if err != nil {
		return
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && os.SameFile(info, held) {
		_, _ = fmt.Fprintf(file, beaconFormat, time.Now().UnixMilli(), thisHost())
	}
}

// readBeacon returns no host if the file has no beacon.
func readBeacon(name string) (host string, millis int64) {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return "", 0
	}
	file, err := os.Open(name)
	if err != nil {
		return "", 0
	}
	defer func() { _ = file.Close() }()
	const longest = 1024
	text, _ := io.ReadAll(io.LimitReader(file, longest))
	if _, err := fmt.Fscanf(bytes.NewReader(text), beaconFormat, &millis, &host); err != nil {
		return "", 0
	}
	return host, millis
}

// checkBeacon refuses a checkpoint whose lock file has a live beacon of another host. It
// takes ten seconds to be sure that a recent one is dead.
func checkBeacon(path, name string) error {
	host, first := readBeacon(name)
	if host == "" || host == thisHost() || time.Since(time.UnixMilli(first)) > clockSkew {
		return nil
	}
	const looksPerBeat = 10
	for range missedBeats * looksPerBeat {
		time.Sleep(beatEvery / looksPerBeat)
		host, latest := readBeacon(name)
		if host == "" { // The holder has let go.
			return nil
		}
		if latest != first {
			return Refuse(path, "is in use by an Eden process on %q, and locks on this file system "+
				"do not reach from host to host", host)
		}
	}
	return nil
}

// CheckReach refuses a checkpoint that a process on another host holds, though its lock does
// not show here. SQLite's locks would not show either, so nothing here may write to the file.
func CheckReach(path string) error {
	if Locked(path) {
		return nil
	}
	usual, spare := lockNames(path)
	if err := checkBeacon(path, usual); err != nil {
		return err
	}
	return checkBeacon(path, spare)
}

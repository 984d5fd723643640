package checkpoint

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/gofrs/flock"
)

// Lock claims a checkpoint, which need not exist yet, for this process. The
// lock is on a file beside it, since SQLite needs those of the checkpoint
// itself, and the system frees it however the process ends.
func Lock(path string) (unlock func(), err error) { return lock(path, false) }

// Share is a claim that keeps Lock out, and that others who only read may make too.
func Share(path string) (unlock func(), err error) { return lock(path, true) }

// Locked reports whether some process holds a checkpoint by Lock. It writes nothing.
func Locked(path string) bool {
	usual, spare := lockNames(path)
	for _, name := range []string{usual, spare} {
		probe := flock.New(name, flock.SetFlag(os.O_RDONLY))
		free, err := probe.TryRLock()
		_ = probe.Unlock()
		if err == nil && !free {
			return true
		}
	}
	return false
}

func lockNames(path string) (usual, spare string) {
	return Resolve(path) + ".lock", Resolve(path) + ".lock2"
}

// A lock file is open to all users, since a crash leaves it behind. If one that
// is not has been left, a spare stands in for it, and everyone heeds that too.
func lock(path string, shared bool) (unlock func(), err error) {
	usual, spare := lockNames(path)
	unlock, err = lockFile(path, usual, shared)
	if errors.Is(err, fs.ErrPermission) && present(usual) {
		if heldHere(usual) {
			return nil, inUse(path)
		}
		return lockFile(path, spare, shared)
	}
	if err != nil || !present(spare) {
		return unlock, err
	}
	unlockSpare, err := lockFile(path, spare, shared)
	if err != nil {
		unlock()
		return nil, err
	}
	return func() {
		unlockSpare()
		unlock()
	}, nil
}

func inUse(path string) error { return Refuse(path, "is in use by another Eden process") }

func present(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}

// lockFile locks the file of that name, for the checkpoint at path.
func lockFile(path, name string, shared bool) (unlock func(), err error) {
	const everyone = 0o666 // On NFS, only one who may write a file can lock it.
	for tries := 0; ; tries++ {
		// Linux may refuse a plain O_CREAT on another user's file in a shared folder.
		if made, err := os.OpenFile(name, os.O_CREATE|os.O_EXCL, everyone); err == nil {
			_ = made.Chmod(everyone)
			_ = made.Close()
		} else if errors.Is(err, fs.ErrNotExist) {
			return nil, Refuse(path, "is in a folder that does not exist")
		} else if !errors.Is(err, fs.ErrExist) {
			return nil, fmt.Errorf("cannot lock the checkpoint %s: %w", path, err)
		}
		lock := flock.New(name, flock.SetFlag(os.O_RDONLY))
		try := lock.TryLock
		if shared {
			try = lock.TryRLock
		}
		if ok, err := try(); errors.Is(err, fs.ErrNotExist) && !isLink(name) {
			continue
		} else if err != nil {
			return nil, fmt.Errorf("cannot lock the checkpoint %s: %w", path, err)
		} else if !ok && tries < 5 { // A reader may be deleting it, or asking whether it is held.
			time.Sleep(20 * time.Millisecond)
			continue
		} else if !ok {
			return nil, inUse(path)
		}
		// The last holder may have deleted the file that we opened.
		held, err := lock.Stat()
		if err != nil {
			return nil, errors.Join(err, lock.Unlock())
		}
		if !isFile(name, held) {
			_ = lock.Unlock()
			continue
		}
		if err := checkBeacon(path, name); err != nil {
			_ = lock.Unlock()
			return nil, err
		}
		if !isFile(name, held) { // The beacon's holder has deleted it meanwhile.
			_ = lock.Unlock()
			continue
		}
		stopBeacon := func() {}
		if !shared {
			stopBeacon = startBeacon(name, held)
		}
		return func() {
			stopBeacon()
			release(lock, held)
		}, nil
	}
}

// release gives up a lock, and deletes its file unless another holds that too.
func release(lock *flock.Flock, held fs.FileInfo) {
	if lock.RLocked() {
		_ = lock.Unlock()
		_, _ = lock.TryLock()
	}
	if lock.Locked() && isFile(lock.Path(), held) {
		_ = os.Remove(lock.Path())
	}
	_ = lock.Unlock()
}

func isLink(name string) bool {
	_, err := os.Readlink(name)
	return err == nil
}

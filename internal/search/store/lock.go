package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
)

// Lock claims a checkpoint, which need not exist yet, for this process. The
// lock is on a file beside it, since SQLite needs those of the checkpoint
// itself, and the system frees it however the process ends.
func Lock(path string) (unlock func(), err error) { return lock(path, false) }

// lock is Lock, or if shared, a claim that others who only read may make too.
func lock(path string, shared bool) (unlock func(), err error) {
	if Exists(path) {
		forget, err := admit(path)
		if err != nil {
			return nil, err
		}
		forget()
	}
	return lockAny(path, shared)
}

// LockAny is Lock for a file of any kind, such as a hunt's checkpoint.
func LockAny(path string) (unlock func(), err error) { return lockAny(path, false) }

// A lock file is open to all users, since a crash leaves it behind. If one that
// is not has been left, a spare stands in for it, and everyone heeds that too.
func lockAny(path string, shared bool) (unlock func(), err error) {
	usual, spare := resolve(path)+".lock", resolve(path)+".lock2"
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
	return func() { unlockSpare(); unlock() }, nil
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
			_, _ = made.Chmod(everyone), made.Close()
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
		} else if !ok && shared && tries < 5 { // Another reader may be deleting it.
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
		if current, err := os.Stat(name); err == nil && os.SameFile(held, current) {
			return func() { release(lock, held) }, nil
		}
		_ = lock.Unlock()
	}
}

// release gives up a lock, and deletes its file unless another holds that too.
func release(lock *flock.Flock, held fs.FileInfo) {
	if lock.RLocked() {
		_ = lock.Unlock()
		_, _ = lock.TryLock()
	}
	if current, err := os.Stat(lock.Path()); lock.Locked() && err == nil && os.SameFile(held, current) {
		_ = os.Remove(lock.Path())
	}
	_ = lock.Unlock()
}

func isLink(name string) bool {
	_, err := os.Readlink(name)
	return err == nil
}

// resolve follows links, so that a file has one lock under all its names.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// OpenAtRest opens a checkpoint that no search is adding to, and keeps any
// from starting until release, which also closes it. Several may do so at once.
func OpenAtRest(path string) (s *Store, release func(), err error) {
	if !Exists(path) {
		_, err := Open(path) // for its refusal
		return nil, nil, err
	}
	unlock, err := lock(path, true)
	if refusal := (*RefusalError)(nil); errors.As(err, &refusal) {
		return nil, nil, err
	} else if err != nil { // The folder is read-only, as an archive's may be.
		unlock = func() {}
	}
	if s, err = Open(path); err != nil {
		unlock()
		return nil, nil, err
	}
	return s, func() { _ = s.Close(); unlock() }, nil
}

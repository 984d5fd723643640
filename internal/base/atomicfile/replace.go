package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

var rename = os.Rename // Tests make it refuse.

// Replace renames a finished draft to its target, so that the change survives a power cut.
func Replace(draft, target string) error {
	// Windows will not replace a file that a reader or a virus scanner has open, but they soon let go.
	err := rename(draft, target)
	for pause := time.Millisecond; pause < 2*time.Second && mayBeBusy(err); pause *= 2 {
		time.Sleep(pause)
		err = rename(draft, target)
	}
	if err != nil {
		return err
	}
	return syncFolder(filepath.Dir(target))
}

func mayBeBusy(err error) bool {
	const sharingViolation = syscall.Errno(32) // on Windows
	return errors.Is(err, fs.ErrPermission) || runtime.GOOS == "windows" && errors.Is(err, sharingViolation)
}

// syncFolder makes the names in a folder durable, where the system has a way to.
func syncFolder(path string) error {
	folder, err := os.Open(path)
	if err != nil {
		return nil //nolint:nilerr // A folder may take files from someone who may not read it.
	}
	defer func() { _ = folder.Close() }()
	// Windows, and some network file systems, refuse in various ways. Only a failing disk matters.
	if err := folder.Sync(); errors.Is(err, syscall.EIO) || errors.Is(err, syscall.ENOSPC) {
		return err
	}
	return nil
}

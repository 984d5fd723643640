// Package atomicfile replaces files whole or not at all.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// CheckWritable returns the error that saving a file would start with.
func CheckWritable(path string) error {
	draft, _, err := createDraft(path, false)
	if err != nil {
		return err
	}
	return errors.Join(draft.Close(), os.Remove(draft.Name()))
}

// Write writes a file whole or not at all: an older one stays as it was
// until the new one is complete. The writer is buffered.
func Write(path string, write func(io.Writer) error) error { return replace(path, false, write) }

// WritePrivate is Write for a secret: only its owner can read the file.
func WritePrivate(path string, data []byte) error {
	return replace(path, true, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func replace(path string, private bool, write func(io.Writer) error) error {
	draft, target, err := createDraft(path, private)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(draft)
	if err = write(out); err == nil {
		err = errors.Join(out.Flush(), draft.Sync())
	}
	if err = errors.Join(err, draft.Close()); err == nil {
		err = Replace(draft.Name(), target)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// createDraft opens a new file beside the target, which is the file that path names once
// links are followed. Unless it is private, it takes on an existing target's permissions.
func createDraft(path string, private bool) (draft *os.File, target string, err error) {
	target = path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	old, err := os.Stat(target)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return nil, "", fmt.Errorf("cannot write %s: it is not a regular file", path)
	}
	mode := fs.FileMode(0o666)
	if private {
		mode = 0o600
	} else if exists {
		mode = old.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(target), ".eden-"+rand.Text())
	draft, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, "", fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	if exists {
		_ = draft.Chmod(mode) // The umask may have taken some away. Not every file system keeps them.
	}
	return draft, target, nil
}

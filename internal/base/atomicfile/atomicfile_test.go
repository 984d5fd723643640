package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func write(path, text string, failure error) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, failure)
	})
}

func TestAFileKeepsItsPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has no such permissions")
	}
	path := filepath.Join(t.TempDir(), "file")
	// Every usual umask would take something from 0o666.
	err := errors.Join(write(path, "old", nil), os.Chmod(path, 0o666), write(path, "new", nil))
	if info, _ := os.Stat(path); err != nil || info.Mode().Perm() != 0o666 {
		t.Errorf("got %v, %v", info.Mode(), err)
	}
	err = WritePrivate(path, []byte("secret"))
	if info, _ := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("a secret got %v, %v", info.Mode(), err)
	}
}

func TestAFailedWriteLeavesTheOldFileAlone(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "file")
	err := errors.Join(write(path, "old", nil), write(path, "new", io.ErrShortWrite))
	text, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(folder); !errors.Is(err, io.ErrShortWrite) || string(text) != "old" || len(files) != 1 {
		t.Errorf("got %v, and %q among %v", err, text, files)
	}
}

func TestABusyTargetIsTriedAgain(t *testing.T) {
	refusals := 3
	rename = func(draft, target string) error {
		refusals--
		if refusals >= 0 {
			return fs.ErrPermission
		}
		return os.Rename(draft, target)
	}
	defer func() { rename = os.Rename }()
	path := filepath.Join(t.TempDir(), "file")
	err := write(path, "new", nil)
	if text, _ := os.ReadFile(path); err != nil || string(text) != "new" {
		t.Errorf("got %q, %v", text, err)
	}
}

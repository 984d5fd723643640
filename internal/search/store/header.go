package store

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"sync"

	"eden/internal/checkpoint"
)

// opened lists the files of this process's stores. Closing any descriptor of a
// file drops all the POSIX locks that the process has on it, SQLite's too, so
// nothing but SQLite may open one of these.
var opened struct {
	sync.Mutex
	files []fs.FileInfo
	// spent are descriptors of those files, which wait for the last store of each to close.
	spent []*os.File
}

// isOpened needs the mutex.
func isOpened(info fs.FileInfo) bool {
	return slices.ContainsFunc(opened.files, func(other fs.FileInfo) bool { return os.SameFile(info, other) })
}

// admit looks at a file before SQLite does, which might change it. If it is a
// checkpoint, it counts as opened until forget is called.
func admit(path string) (forget func(), err error) {
	opened.Lock()
	defer opened.Unlock()
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return nil, checkpoint.Refuse(path, "is not an Eden checkpoint")
	}
	if err == nil && !isOpened(info) {
		err = checkHeader(path)
	}
	if failure := (*fs.PathError)(nil); errors.Is(err, fs.ErrNotExist) {
		return nil, checkpoint.Refuse(path, "does not exist")
	} else if errors.As(err, &failure) {
		return nil, checkpoint.Refuse(path, "cannot be read: %v", failure.Err)
	} else if err != nil {
		return nil, err
	}
	opened.files = append(opened.files, info)
	return func() {
		opened.Lock()
		defer opened.Unlock()
		opened.files = slices.DeleteFunc(opened.files, func(other fs.FileInfo) bool { return other == info })
		opened.spent = slices.DeleteFunc(opened.spent, func(file *os.File) bool {
			if info, err := file.Stat(); err == nil && isOpened(info) {
				return false
			}
			_ = file.Close()
			return true
		})
	}, nil
}

// SHA256 returns that of the file, as sha256sum prints it.
func (s *Store) SHA256(ctx context.Context) (string, error) {
	file, err := os.Open(s.Path)
	if err != nil {
		return "", err
	}
	opened.Lock()
	opened.spent = append(opened.spent, file)
	opened.Unlock()
	hash := sha256.New()
	for {
		const step = 16 << 20
		_, err := io.CopyN(hash, file, step)
		if errors.Is(err, io.EOF) {
			return hex.EncodeToString(hash.Sum(nil)), nil
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return "", err
		}
	}
}

func checkHeader(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	header := make([]byte, 100)
	_, err = io.ReadFull(file, header)
	if bytes.HasPrefix(header, []byte(checkpoint.HuntPrefix)) {
		return checkpoint.Refuse(path, "is the checkpoint of a hunt, not of a search")
	}
	isSQLite := err == nil && bytes.HasPrefix(header, []byte("SQLite format 3\x00"))
	if !isSQLite || binary.BigEndian.Uint32(header[68:]) != applicationID {
		return checkpoint.Refuse(path, "is not an Eden checkpoint")
	}
	if version := binary.BigEndian.Uint32(header[60:]); version < 1 || version > checkedFormat {
		return checkpoint.Refuse(path, "has checkpoint format %d, and this release of Eden reads only formats 1 to %d: "+
			"upgrade Eden", version, checkedFormat)
	}
	return nil
}

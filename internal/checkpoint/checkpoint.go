// Package checkpoint holds what the checkpoints of all kinds of job share: their locks, their
// default names, and the errors of a file that will not do. docs/reference/checkpoints.md has the formats.
package checkpoint

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"eden/jobs"
)

// Extension ends the default name of every checkpoint.
const Extension = ".eden"

// Name returns a default name, from the words that describe a job.
func Name(words ...string) string {
	return strings.ReplaceAll(strings.Join(words, "-"), "/", "") + Extension
}

// Digest stands for a text that is too long for a name, such as a template.
func Digest(text string) string { return fmt.Sprintf("%.4x", sha256.Sum256([]byte(text))) }

// Exists reports whether there is anything at a path. An empty file, such as
// mktemp makes, counts as nothing.
func Exists(path string) bool {
	info, err := os.Stat(path)
	if err != nil {
		return !errors.Is(err, fs.ErrNotExist)
	}
	return info.Size() > 0 || !info.Mode().IsRegular()
}

// Resolve follows links, so that a file has one lock under all its names.
func Resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// A RefusalError says why a file cannot serve as the checkpoint that was asked
// for. The file is untouched.
type RefusalError struct {
	Path, Why string
}

func (e *RefusalError) Error() string { return e.Path + " " + e.Why }

// Is makes a refusal match jobs.ErrBadJob.
func (e *RefusalError) Is(target error) bool { return target == jobs.ErrBadJob }

// Refuse returns a RefusalError.
func Refuse(path, format string, args ...any) error {
	return &RefusalError{path, fmt.Sprintf(format, args...)}
}

// HuntPrefix starts the checkpoint of a hunt. That of a search is an SQLite file.
const HuntPrefix = "Eden hunt, format "

// Package journal is the checkpoint of a hunt: one small file, which each save
// replaces whole. docs/reference/checkpoints.md gives the format.
package journal

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"

	"eden/hunt/saved"
	"eden/hunt/spec"
	"eden/internal/base/atomicfile"
	"eden/internal/checkpoint"
)

const (
	// version is the latest format. Each job is written in the earliest that can hold it.
	version = 2
	// maxBytes is far more than a state and a lifetime of finds.
	maxBytes = 64 << 20
)

// A Journal is all that a hunt keeps.
type Journal struct {
	Job spec.Job `json:"-"`
	// Goal and Seed are those of the last run.
	Goal  int                  `json:"goal"`
	Seed  uint64               `json:"seed"`
	Runs  map[string]saved.Run `json:"runs"` // by a random name, so that a merge counts each once
	Finds []saved.Find         `json:"finds"`
	State []byte               `json:"-"` // the pools, as package portfolio saves them
	// Nearer is the core time at which the hunt last came nearer to a find.
	Nearer float64 `json:"nearer,omitempty"`
	// Stopped says that the last run has ended, though its process may still hold the lock.
	Stopped bool `json:"stopped,omitempty"`
}

// head is the file's line of JSON.
type head struct {
	saved.Job
	*Journal
}

// Write replaces the file at path.
func (j *Journal) Write(path string) error {
	line, err := json.Marshal(head{saved.Describe(j.Job), j})
	if err != nil {
		return err
	}
	data := append(fmt.Appendf(nil, "%s%d\n%s\n", checkpoint.HuntPrefix, j.Job.Format(), line), j.State...)
	sum := sha256.Sum256(data)
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(append(data, sum[:]...))
		return err
	})
}

// Is reports whether a file starts as a hunt's checkpoint does. It opens the file,
// which drops SQLite's locks, so the process must not have it open as a store.
func Is(path string) bool {
	data, _ := readUpTo(path, len(checkpoint.HuntPrefix))
	return string(data) == checkpoint.HuntPrefix
}

func readUpTo(path string, size int) ([]byte, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, int64(size)))
}

// Read returns what a file holds. Its errors are refusals.
func Read(path string) (*Journal, error) {
	data, err := readUpTo(path, maxBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, checkpoint.Refuse(path, "does not exist")
	} else if err != nil {
		return nil, checkpoint.Refuse(path, "cannot be read: %v", errors.Unwrap(err))
	}
	rest, ok := bytes.CutPrefix(data, []byte(checkpoint.HuntPrefix))
	if !ok {
		return nil, checkpoint.Refuse(path, "is not the checkpoint of a hunt")
	}
	number, rest, _ := bytes.Cut(rest, []byte("\n"))
	if n, err := strconv.Atoi(string(number)); err == nil && n > version {
		return nil, checkpoint.Refuse(path,
			"has hunt format %d, and this release of Eden reads up to format %d: upgrade Eden", n, version)
	}
	end := len(data) - sha256.Size
	if len(rest) < sha256.Size || sha256.Sum256(data[:end]) != [sha256.Size]byte(data[end:]) {
		return nil, checkpoint.Refuse(path, "is damaged: its checksum is wrong")
	}
	j, err := decode(rest[:len(rest)-sha256.Size])
	if err != nil {
		return nil, checkpoint.Refuse(path, "is damaged: %v", err)
	}
	return j, nil
}

func decode(body []byte) (_ *Journal, err error) {
	line, state, _ := bytes.Cut(body, []byte("\n"))
	h := head{Journal: &Journal{State: state}}
	if err := json.Unmarshal(line, &h); err != nil {
		return nil, err
	}
	if h.Runs == nil {
		return nil, errors.New("it lists no runs")
	}
	for _, f := range h.Finds {
		if f.Pattern == nil || f.Pattern.Defined() == 0 {
			return nil, errors.New("a find has no cells")
		}
	}
	h.Journal.Job, err = h.Parse()
	return h.Journal, err
}

package store

import (
	"errors"

	"eden/internal/checkpoint"
)

// Lock claims the checkpoint of a search, which need not exist yet, for this process.
func Lock(path string) (unlock func(), err error) { return claim(path, checkpoint.Lock) }

// claim looks at a file before it locks it, so that no lock is left beside a stranger's.
func claim(path string, lock func(string) (func(), error)) (unlock func(), err error) {
	if checkpoint.Exists(path) {
		forget, err := admit(path)
		if err != nil {
			return nil, err
		}
		forget()
	}
	return lock(path)
}

// OpenAtRest opens a checkpoint that no search is adding to, and keeps any
// from starting until release, which also closes it. Several may do so at once.
func OpenAtRest(path string) (s *Store, release func(), err error) {
	if !checkpoint.Exists(path) {
		_, err := Open(path) // for its refusal
		return nil, nil, err
	}
	unlock, err := claim(path, checkpoint.Share)
	if refusal := (*checkpoint.RefusalError)(nil); errors.As(err, &refusal) {
		return nil, nil, err
	} else if err != nil { // The folder is read-only, as an archive's may be.
		unlock = func() {}
	}
	return openUnder(path, unlock)
}

// OpenLocked opens a checkpoint under its Lock, until release.
func OpenLocked(path string) (s *Store, release func(), err error) {
	if !checkpoint.Exists(path) {
		_, err := Open(path) // for its refusal
		return nil, nil, err
	}
	unlock, err := Lock(path)
	if err != nil {
		return nil, nil, err
	}
	return openUnder(path, unlock)
}

func openUnder(path string, unlock func()) (s *Store, release func(), err error) {
	if s, err = Open(path); err != nil {
		unlock()
		return nil, nil, err
	}
	return s, func() {
		_ = s.Close()
		unlock()
	}, nil
}

package store

import (
	"cmp"
	"context"
	"errors"
	"time"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"eden/internal/checkpoint"
)

// A store is a guest if its process does not hold the checkpoint's Lock.
//
// SQLite takes a journal that nobody has locked for what a crash left, and rolls it back. Where
// locks do not reach from host to host, a reader would so undo half of a running search's commit.
// So a guest's connection cannot write. It rolls a journal back only if no holder is alive.

// change runs a function in a transaction that may write.
func (s *Store) change(ctx context.Context, body func(transaction) error) error {
	if !s.guest {
		return transact(ctx, s.db, body)
	}
	if err := checkpoint.CheckReach(s.Path); err != nil {
		return err
	}
	db, err := connect(s.Path, "rw")
	if err != nil {
		return err
	}
	return cmp.Or(transact(ctx, db, body), db.Close())
}

// pastJournals tries a read until no journal is in its way. It is a read's first statement
// that meets one, so nothing is read twice.
func (s *Store) pastJournals(ctx context.Context, read func() error) error {
	const pause = 50 * time.Millisecond
	for start := time.Now(); ; time.Sleep(pause) {
		err := read()
		var failure *sqlite.Error
		if !errors.As(err, &failure) || failure.Code() != sqlite3.SQLITE_READONLY_ROLLBACK {
			return err
		}
		if ctx.Err() != nil || time.Since(start) > readPatience {
			return cmp.Or(ctx.Err(), err)
		}
		if checkpoint.Locked(s.Path) || checkpoint.CheckReach(s.Path) != nil {
			continue // The holder will finish the commit, or roll it back.
		}
		if err := s.rollBack(); err != nil {
			return err
		}
	}
}

// rollBack undoes a commit that a crash cut short, which any read does if it may write.
func (s *Store) rollBack() error {
	db, err := connect(s.Path, "rw")
	if err != nil {
		return err
	}
	_, err = db.Exec("SELECT count(*) FROM job")
	return cmp.Or(err, db.Close())
}

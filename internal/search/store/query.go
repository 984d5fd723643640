package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"

	"eden/internal/checkpoint"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// code returns the primary SQLite result code of an error, or 0.
func code(err error) int {
	if e := (*sqlite.Error)(nil); errors.As(err, &e) {
		return e.Code() & 0xFF
	}
	return 0
}

// A namedError already says which file is at fault, as a merge has several.
type namedError struct{ error }

func (e namedError) Unwrap() error { return e.error }

func isNamed(err error) bool {
	var refusal *checkpoint.RefusalError
	return err == nil || errors.As(err, &namedError{}) || errors.As(err, &refusal) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

func (s *Store) damagef(format string, args ...any) error {
	return checkpoint.Refuse(s.Path, "is damaged: "+format, args...)
}

// readError names the file in an error met while reading it.
func (s *Store) readError(err error) error {
	switch c := code(err); {
	case isNamed(err):
		return err
	case c == sqlite3.SQLITE_BUSY || c == sqlite3.SQLITE_IOERR || c == sqlite3.SQLITE_FULL || c == sqlite3.SQLITE_READONLY:
		return namedError{fmt.Errorf("cannot read the checkpoint %s: %w", s.Path, err)}
	}
	return s.damagef("%v", err)
}

// writeError names the file in an error met while writing it.
func (s *Store) writeError(err error) error {
	switch c := code(err); {
	case isNamed(err):
		return err
	case c == sqlite3.SQLITE_BUSY:
		err = ErrBusy
	case c == sqlite3.SQLITE_FULL || c == sqlite3.SQLITE_IOERR || c == sqlite3.SQLITE_CANTOPEN:
		err = fmt.Errorf("the disk is full, over quota or failing; all earlier work is safe (%w)", err)
	}
	return namedError{fmt.Errorf("cannot write the checkpoint %s: %w", s.Path, err)}
}

// read runs a function on the file as it is at one moment.
func (s *Store) read(body func(*sql.Tx) error) error {
	tx, err := s.db.BeginTx(context.Background(), &sql.TxOptions{ReadOnly: true})
	if err != nil {
		return s.readError(err)
	}
	defer func() { _ = tx.Rollback() }()
	return s.readError(body(tx))
}

// transact runs a function in one transaction, and commits unless it fails.
func transact(ctx context.Context, db *sql.DB, body func(*sql.Tx) error) error {
	lasting := context.WithoutCancel(ctx)
	connection, err := db.Conn(lasting)
	if err != nil {
		return err
	}
	defer func() { _ = connection.Close() }()
	const wait = "PRAGMA busy_timeout = %d"
	if _, err := connection.ExecContext(lasting, fmt.Sprintf(wait, writePatience.Milliseconds())); err != nil {
		return err
	}
	defer func() { _, _ = connection.ExecContext(lasting, fmt.Sprintf(wait, readPatience.Milliseconds())) }()
	tx, err := connection.BeginTx(lasting, nil)
	if err != nil {
		return err
	}
	if err := cmp.Or(body(tx), ctx.Err()); err != nil {
		_ = tx.Rollback()
		return err
	}
	return tx.Commit()
}

// A querier is the database or a transaction.
type querier interface {
	Query(query string, args ...any) (*sql.Rows, error)
}

// each runs a query, and calls a function after scanning each row into the fields.
func each(db querier, query string, fields []any, use func() error, args ...any) error {
	rows, err := db.Query(query, args...)
	if err != nil {
		return err
	}
	return eachRow(rows, fields, use)
}

// eachOf is each for a prepared query.
func eachOf(query *sql.Stmt, fields []any, use func() error, args ...any) error {
	rows, err := query.Query(args...)
	if err != nil {
		return err
	}
	return eachRow(rows, fields, use)
}

func eachRow(rows *sql.Rows, fields []any, use func() error) error {
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		if err := rows.Scan(fields...); err != nil {
			return err
		}
		if err := use(); err != nil {
			return err
		}
	}
	return rows.Err()
}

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
	return err == nil || errors.As(err, &namedError{}) || errors.As(err, &refusal) ||
		errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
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

// A transaction sees the file as it is at one moment. Its queries end when its context does.
type transaction struct {
	*sql.Tx
	ctx context.Context
}

// read runs a function in a transaction that changes nothing.
func (s *Store) read(ctx context.Context, body func(transaction) error) error {
	return s.readError(s.pastJournals(ctx, func() error {
		// If database/sql saw ctx end, it might drop the connection, with its temporary tables.
		tx, err := s.db.BeginTx(context.WithoutCancel(ctx), &sql.TxOptions{ReadOnly: true})
		if err != nil {
			return err
		}
		defer func() { _ = tx.Rollback() }()
		if err := body(transaction{tx, ctx}); err != nil {
			return cmp.Or(ctx.Err(), err)
		}
		return nil
	}))
}

// transact runs a function in one transaction, and commits unless it fails.
func transact(ctx context.Context, db *sql.DB, body func(transaction) error) error {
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
	err = body(transaction{tx, ctx})
	if err = cmp.Or(ctx.Err(), err); err != nil {
		_ = tx.Rollback()
		return err
	}
	return tx.Commit()
}

// each runs a query, and calls a function after scanning each row into the fields.
func (tx transaction) each(query string, fields []any, use func() error, args ...any) error {
	rows, err := tx.Query(query, args...)
	if err != nil {
		return err
	}
	return eachRow(rows, fields, func() error { return cmp.Or(use(), tx.ctx.Err()) })
}

// each is a transaction's each, for a short query by itself.
func (s *Store) each(query string, fields []any, use func() error, args ...any) error {
	return s.read(context.Background(), func(tx transaction) error { return tx.each(query, fields, use, args...) })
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

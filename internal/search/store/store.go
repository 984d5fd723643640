// Package store keeps a job's finished work in a checkpoint: one SQLite file,
// whose format docs/reference/checkpoints.md describes.
//
// Checkpoints live on network file systems, where SQLite's WAL mode is unsafe,
// so the file has a rollback journal and callers batch their commits.
package store

import (
	"cmp"
	"context"
	"database/sql"
	_ "embed" // for the schema
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"eden/internal/base/atomicfile"
	"eden/internal/checkpoint"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
)

const (
	applicationID = 0x4544454E // "EDEN"
	// A new checkpoint has the plain format, until a campaign gives it a table of checks.
	plainFormat, checkedFormat = 2, 3

	// SQLite's wait for a lock cannot be interrupted. So a writer, whom any program
	// that reads the file can hold up, waits briefly, and its caller tries again.
	readPatience, writePatience = time.Minute, time.Second
)

//go:embed schema.sql
var schema string

// A Store is an open checkpoint. It is safe for concurrent use, but runs one
// statement at a time, so a loop over its rows must not call it.
type Store struct {
	Path  string
	Plan  *plan.Plan
	Shard tiles.Shard

	db         *sql.DB
	guest      bool // see guest.go
	forget     func()
	jobSeal    uint32
	selections atomic.Int64 // made so far
}

// Create makes a checkpoint, whole or not at all. The caller holds its Lock.
func Create(path string, p *plan.Plan, shard tiles.Shard) (*Store, error) {
	draft := checkpoint.Resolve(path) + ".new"
	_, _ = os.Remove(draft), os.Remove(draft+"-journal") // left by a crash, if there
	err := writeSchema(draft, p.Record(), shard)
	if err == nil {
		_ = os.Remove(checkpoint.Resolve(path) + "-journal") // of a deleted checkpoint, it would be played into this one
		err = atomicfile.Replace(draft, checkpoint.Resolve(path))
	}
	if err != nil {
		_ = os.Remove(draft)
		return nil, fmt.Errorf("cannot create the checkpoint %s: %w", path, err)
	}
	return Open(path)
}

func writeSchema(path string, r plan.Record, shard tiles.Shard) error {
	db, err := connect(path, "rwc")
	if err != nil {
		return err
	}
	order, _ := json.Marshal(r.Order)
	err = transact(context.Background(), db, func(tx transaction) error {
		header := fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d; ", applicationID, plainFormat)
		if _, err := tx.Exec(header + schema); err != nil {
			return err
		}
		_, err := tx.Exec("INSERT INTO job VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, 0, ?, 0)",
			r.Template, r.Symmetry, r.Rule, r.Engine, r.Turned, string(order), r.TileBits, shard.Index, shard.Count, r.Certify)
		return err
	})
	return errors.Join(err, db.Close())
}

// Open opens a checkpoint. Only a holder of its Lock may Commit to it.
func Open(path string) (*Store, error) {
	forget, err := admit(path)
	if err != nil {
		return nil, err
	}
	guest, mode := !checkpoint.Mine(path), "rw"
	if guest {
		mode = "ro"
	}
	db, err := connect(path, mode)
	if err != nil {
		forget()
		return nil, err
	}
	s := &Store{Path: path, db: db, guest: guest, forget: forget}
	if err := s.read(context.Background(), s.readJob); err != nil {
		_ = s.Close()
		return nil, err
	}
	return s, nil
}

func connect(path, mode string) (*sql.DB, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/"), RawQuery: url.Values{
		"mode":    {mode},
		"_txlock": {"exclusive"}, // A writer waits for readers before its work, not after.
		"_pragma": {
			fmt.Sprintf("busy_timeout(%d)", readPatience.Milliseconds()),
			"synchronous(EXTRA)", // Deleting the journal is what commits, and only EXTRA syncs that.
			"fullfsync(ON)",      // On macOS a plain fsync leaves the data in the drive's cache.
			"temp_store(FILE)", "cache_size(-16384)", "trusted_schema(OFF)",
		},
	}.Encode()}
	db, err := sql.Open("sqlite", uri.String())
	if err == nil {
		db.SetMaxOpenConns(1) // Temporary tables belong to one connection.
	}
	return db, err
}

func (s *Store) readJob(tx transaction) error {
	old, err := isFormat1(tx)
	if err = cmp.Or(err, s.checkLength(tx)); err != nil {
		return err
	}
	certify := "certify"
	if old {
		certify = "0"
	}
	var r plan.Record
	var order []byte
	const columns = "template, symmetry, rule, engine, turned, cell_order, tile_bits, shard, shards, "
	err = tx.QueryRow("SELECT "+columns+certify+" FROM job").Scan(&r.Template, &r.Symmetry, &r.Rule, &r.Engine,
		&r.Turned, &order, &r.TileBits, &s.Shard.Index, &s.Shard.Count, &r.Certify)
	if err != nil {
		return err
	}
	if err := errors.Join(json.Unmarshal(order, &r.Order), s.Shard.Check()); err != nil {
		return err
	}
	s.jobSeal = jobSeal(r, string(order))
	s.Plan, err = plan.Restore(r)
	return err
}

// Close closes the file.
func (s *Store) Close() error {
	defer s.forget()
	return s.db.Close()
}

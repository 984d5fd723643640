package store

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"eden/internal/search/plan"
)

// ErrBusy is the error of a commit that a reader held up for a second. Nothing
// is wrong with the checkpoint, and the commit may be tried again.
var ErrBusy = errors.New("another program is holding the checkpoint open")

// Commit stores results, whose ranges must be new, and adds to the job's wall
// time. It stores all or nothing. It returns the Gardens that were new.
func (s *Store) Commit(results []*plan.Result, seconds float64) (added Count, err error) {
	err = s.write(context.Background(), func(w *writer) error {
		for _, r := range results {
			by, err := w.rowOf(r.By)
			if err != nil {
				return err
			}
			if err := w.addRange(Range{r.Range, r.Weight, r.Seconds, by}); err != nil {
				return err
			}
			for _, g := range r.Gardens {
				if _, err := w.addGarden(s.describe(g)); err != nil {
					return err
				}
			}
			for _, c := range r.Certificates {
				if err := w.addCertificate(c); err != nil {
					return err
				}
			}
		}
		added = w.change.total()
		_, err := w.tx.Exec("UPDATE job SET seconds = seconds + ?", seconds)
		return err
	})
	return added, err
}

// describe returns the row of a Garden's class.
func (s *Store) describe(found plan.Garden) Garden {
	var g Garden
	g.Garden, g.Images = s.Plan.Class(found)
	g.Live, _ = s.Plan.Census(g.State, g.State)
	g.OrphanLive, g.OrphanDefined = s.Plan.Census(g.State, g.Core)
	return g
}

// A writer adds rows within one transaction.
type writer struct {
	store *Store
	tx    transaction

	rangesBefore, putRange, dropRange, findWorker, gardens, certificates *sql.Stmt

	rows   map[string]int64 // of the workers met, by token
	change sums             // in the Gardens
}

func (s *Store) write(ctx context.Context, body func(*writer) error) error {
	return s.writeError(s.change(ctx, func(tx transaction) error {
		if err := upgrade(tx); err != nil {
			return err
		}
		w := &writer{store: s, tx: tx, rows: map[string]int64{}, change: newSums()}
		for statement, text := range map[**sql.Stmt]string{
			&w.rangesBefore: "SELECT " + rangeColumns + " FROM ranges WHERE first <= ? ORDER BY first DESC LIMIT 2",
			&w.putRange:     "INSERT INTO ranges VALUES (?, ?, ?, ?, ?, ?)",
			&w.dropRange:    "DELETE FROM ranges WHERE first = ?",
			&w.findWorker:   "SELECT id FROM workers WHERE token = ?",
			&w.gardens:      "INSERT OR IGNORE INTO gardens VALUES (?, ?, ?, ?, ?, ?, ?)",
			&w.certificates: "INSERT OR IGNORE INTO certificates VALUES (?, ?)",
		} {
			var err error
			if *statement, err = tx.Prepare(text); err != nil {
				return err
			}
		}
		if err := body(w); err != nil {
			return err
		}
		return w.change.addTo(tx)
	}))
}

// writePatiently is write, tried again for as long as a reader would wait for a writer.
func (s *Store) writePatiently(ctx context.Context, body func(*writer) error) error {
	err := s.write(ctx, body)
	for start := time.Now(); errors.Is(err, ErrBusy) && time.Since(start) < readPatience; {
		if err = ctx.Err(); err == nil {
			err = s.write(ctx, body)
		}
	}
	return err
}

// addGarden lists a class, and reports whether it is new.
func (w *writer) addGarden(g Garden) (added bool, err error) {
	result, err := w.gardens.Exec(stateValue(g.State), stateValue(g.Core), g.Images, g.Live,
		patternValue(g.Minimal), g.OrphanDefined, g.OrphanLive)
	if err != nil {
		return false, err
	}
	n, err := result.RowsAffected()
	if n > 0 {
		w.change.add(g)
	}
	return n > 0, err
}

// dropGarden takes out a class that is listed.
func (w *writer) dropGarden(g Garden) error {
	_, err := w.tx.Exec("DELETE FROM gardens WHERE state = ?", stateValue(g.State))
	w.change.remove(g)
	return err
}

func (w *writer) addCertificate(c plan.Certificate) error {
	_, err := w.certificates.Exec(c.Tile, append([]byte{}, c.Seams...)) // nil would be NULL
	return err
}

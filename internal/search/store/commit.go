package store

import (
	"context"
	"database/sql"
	"errors"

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
				if err := w.addGarden(s.describe(g)); err != nil {
					return err
				}
			}
			for _, c := range r.Certificates {
				if err := w.addCertificate(c); err != nil {
					return err
				}
			}
		}
		added = sum(w.histogram)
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
	tx    *sql.Tx

	rangesBefore, putRange, dropRange, findWorker, gardens, certificates *sql.Stmt

	rows      map[string]int64 // of the workers met, by token
	histogram map[int]Count    // of the new Gardens
	digest    int64            // of the same
}

func (s *Store) write(ctx context.Context, body func(*writer) error) error {
	return s.writeError(transact(ctx, s.db, func(tx *sql.Tx) error {
		if err := upgrade(tx); err != nil {
			return err
		}
		w := &writer{store: s, tx: tx, rows: map[string]int64{}, histogram: map[int]Count{}}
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
		return w.sumUp()
	}))
}

// sumUp brings the histogram and the digest up to date with the Gardens.
func (w *writer) sumUp() error {
	if len(w.histogram) == 0 {
		return nil
	}
	for live, count := range w.histogram {
		if _, err := w.tx.Exec(`INSERT INTO histogram VALUES (?1, ?2, ?3)
			ON CONFLICT DO UPDATE SET classes = classes + ?2, gardens = gardens + ?3`, live, int64(count.Classes), int64(count.Gardens)); err != nil {
			return err
		}
	}
	_, err := w.tx.Exec("DELETE FROM histogram WHERE classes = 0; UPDATE job SET digest = (digest + ?) & ?", w.digest, digestModulus-1)
	return err
}

func (w *writer) addGarden(g Garden) error {
	result, err := w.gardens.Exec(stateValue(g.State), stateValue(g.Core), g.Images, g.Live, patternValue(g.Minimal), g.OrphanDefined, g.OrphanLive)
	if err != nil {
		return err
	}
	n, err := result.RowsAffected()
	if n > 0 {
		w.histogram[g.Live] = w.histogram[g.Live].Plus(Count{1, uint64(g.Images)})
		w.digest += stateDigest(g.State)
	}
	return err
}

// dropGarden takes out a class that is listed. Its counts wrap round, as negative numbers.
func (w *writer) dropGarden(g Garden) error {
	_, err := w.tx.Exec("DELETE FROM gardens WHERE state = ?", stateValue(g.State))
	w.histogram[g.Live] = w.histogram[g.Live].Plus(Count{^uint64(0), -uint64(g.Images)})
	w.digest -= stateDigest(g.State)
	return err
}

func (w *writer) addCertificate(c plan.Certificate) error {
	_, err := w.certificates.Exec(c.Tile, append([]byte{}, c.Seams...)) // nil would be NULL
	return err
}

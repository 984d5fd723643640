package store

import (
	"context"
	"errors"
	"slices"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
)

// A campaign has each tile's result derived again, and records who did that. The table has
// a format of its own, since an earlier release would strike tiles and leave their checks.
const checksSchema = `
CREATE TABLE checks (
  first   INTEGER PRIMARY KEY, -- tile
  tiles   INTEGER NOT NULL,
  worker  INTEGER NOT NULL,    -- its id
  seconds REAL NOT NULL        -- of one thread
);
PRAGMA user_version = 3;`

// A Check is neighbouring tiles whose results one worker has derived again.
type Check struct {
	gray.Range
	Seconds float64
	By      *plan.Worker
}

// KeepChecks gives the file an empty table of checks, in place of any that it has.
func (s *Store) KeepChecks(ctx context.Context) error {
	return s.writePatiently(ctx, func(w *writer) error {
		_, err := w.tx.Exec("DROP TABLE IF EXISTS checks;" + checksSchema)
		return err
	})
}

// CommitChecks stores checks, whose tiles must be finished and not yet checked.
func (s *Store) CommitChecks(checks []Check) error {
	return s.write(context.Background(), func(w *writer) error {
		for _, c := range checks {
			if err := w.addCheck(c); err != nil {
				return err
			}
		}
		return nil
	})
}

// addCheck joins a check to the one before it, if the same worker made that.
func (w *writer) addCheck(c Check) error {
	by, err := w.rowOf(c.By)
	if err != nil {
		return err
	}
	joined, err := w.tx.Exec(`UPDATE checks SET tiles = tiles + ?2, seconds = seconds + ?4
		WHERE first = (SELECT max(first) FROM checks WHERE first < ?1) AND first + tiles = ?1 AND worker = ?3`,
		c.First, c.Len(), by, c.Seconds)
	if err != nil {
		return err
	}
	if n, err := joined.RowsAffected(); n > 0 || err != nil {
		return err
	}
	_, err = w.tx.Exec("INSERT INTO checks VALUES (?, ?, ?, ?)", c.First, c.Len(), by, c.Seconds)
	return err
}

// A checkRow is a Check as the file has it.
type checkRow struct {
	gray.Range
	worker  int64
	seconds float64
}

// eachCheck passes on the rows in order, and reports whether the file keeps checks.
func (s *Store) eachCheck(tx transaction, use func(checkRow)) (kept bool, err error) {
	if format, err := formatOf(tx); format < checkedFormat || err != nil {
		return false, err
	}
	var row checkRow
	var length, end uint64
	fields := []any{&row.First, &length, &row.worker, &row.seconds}
	return true, tx.each("SELECT first, tiles, worker, seconds FROM checks ORDER BY first", fields, func() error {
		row.End = row.First + length
		if row.First < end || length == 0 || row.End > s.Plan.Tiles().End {
			return s.damagef("the check from tile %d overlaps another or lies outside the job", row.First)
		}
		end = row.End
		use(row)
		return nil
	})
}

// dropChecks takes some tiles out of the checks.
func (w *writer) dropChecks(struck *tiles.Set) error {
	var cut []checkRow
	_, err := w.store.eachCheck(w.tx, func(row checkRow) {
		if struck.CountWithin(row.Range) > 0 {
			cut = append(cut, row)
		}
	})
	if err != nil {
		return err
	}
	for _, row := range cut {
		if _, err := w.tx.Exec("DELETE FROM checks WHERE first = ?", row.First); err != nil {
			return err
		}
		for _, run := range tiles.Of(row.Range).Minus(struck).Runs() {
			seconds := row.seconds * float64(run.Len()) / float64(row.Len())
			_, err := w.tx.Exec("INSERT INTO checks VALUES (?, ?, ?, ?)", run.First, run.Len(), row.worker, seconds)
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// dropChecksBy takes out the checks of some workers.
func (w *writer) dropChecksBy(distrusted func(*Worker) bool) error {
	if format, err := formatOf(w.tx); format < checkedFormat || err != nil {
		return err
	}
	workers, err := w.store.workers(w.tx)
	for id, by := range workers {
		if err == nil && distrusted(by) {
			_, err = w.tx.Exec("DELETE FROM checks WHERE worker = ?", id)
		}
	}
	return err
}

// Disown takes out all that rests on the word of some people alone: their checks, and the
// tiles that they searched and nobody else has checked. It returns those tiles.
func (s *Store) Disown(ctx context.Context, people ...string) (struck *tiles.Set, err error) {
	distrusted := func(by *Worker) bool { return slices.Contains(people, by.identity().Person()) }
	err = s.write(ctx, func(w *writer) error {
		if err := w.dropChecksBy(distrusted); err != nil {
			return err
		}
		checked := new(tiles.Set)
		if _, err := s.eachCheck(w.tx, func(row checkRow) { checked.Add(row.Range) }); err != nil {
			return err
		}
		finished := new(tiles.Set)
		struck, err = w.strike(func(r Range, by *Worker) *tiles.Set {
			finished.Add(r.Range)
			if distrusted(by) {
				return tiles.Of(r.Range).Minus(checked)
			}
			return tiles.Of()
		})
		if err != nil {
			return err
		}
		// If a range has been lost from the file, its check must not pass for that of the next search.
		return w.dropChecks(checked.Minus(finished))
	})
	return struck, err
}

// Certificates returns those of the first tiles of a range, in order, and where those tiles
// end. It stops once it has so many certificates, or so many bytes.
func (s *Store) Certificates(r gray.Range, most, mostBytes int) (found []plan.Certificate, end uint64, err error) {
	var c plan.Certificate
	errEnough := errors.New("enough")
	end = r.End
	err = s.read(context.Background(), func(tx transaction) error {
		const query = "SELECT tile, seams FROM certificates WHERE tile >= ? AND tile < ? ORDER BY tile"
		err := tx.each(query, []any{&c.Tile, &c.Seams}, func() error {
			found = append(found, c)
			mostBytes -= len(c.Seams)
			if len(found) == most || mostBytes <= 0 {
				end = c.Tile + 1
				return errEnough
			}
			return nil
		}, r.First, r.End)
		if errors.Is(err, errEnough) {
			return nil
		}
		return err
	})
	return found, end, err
}

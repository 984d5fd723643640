package store

import (
	"context"
	"database/sql"
	"slices"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
	"eden/symmetry"
)

// A Worker is a process that has done ranges of the job, or was caught.
type Worker struct {
	plan.Worker
	// Caught says how it was found to be faulty, if it was. Its ranges were then
	// struck out: so many tiles, which had taken so many seconds.
	Caught        string
	StruckTiles   uint64
	StruckSeconds float64
	// Tiles counts those that stand to its name.
	Tiles uint64
}

// workers reads them all, by row, but for their Tiles.
func (s *Store) workers(tx *sql.Tx) (map[int64]*Worker, error) {
	workers := map[int64]*Worker{}
	if old, err := isFormat1(tx); old || err != nil {
		return workers, s.readError(err)
	}
	var id int64
	var w Worker
	return workers, each(tx, "SELECT id, token, name, machine, build, kernel, witnessed, caught, struck_tiles, struck_seconds FROM workers",
		[]any{&id, &w.Token, &w.Name, &w.Machine, &w.Build, &w.Kernel, &w.Witnessed, &w.Caught, &w.StruckTiles, &w.StruckSeconds},
		func() error { workers[id] = new(w); return nil })
}

// WorkerOf returns who did a finished tile, or nil if that is unknown.
func (s *Store) WorkerOf(tile uint64) (by *plan.Worker, err error) {
	err = s.read(func(tx *sql.Tx) error {
		workers, err := s.workers(tx)
		if len(workers) == 0 || err != nil {
			return err
		}
		var id int64
		err = tx.QueryRow("SELECT worker FROM ranges WHERE first <= ? ORDER BY first DESC LIMIT 1", tile).Scan(&id)
		if w := workers[id]; w != nil {
			by = &w.Worker
		}
		return err
	})
	return by, err
}

// rowOf returns a worker's row, which it makes if need be. That of nil is 0.
func (w *writer) rowOf(by *plan.Worker) (id int64, err error) {
	if by == nil {
		return 0, nil
	}
	if id = w.rows[by.Token]; id != 0 {
		return id, nil
	}
	if err = eachOf(w.findWorker, []any{&id}, func() error { return nil }, by.Token); err == nil && id == 0 {
		err = w.tx.QueryRow("INSERT INTO workers (token, name, machine, build, kernel, witnessed) VALUES (?, ?, ?, ?, ?, ?) RETURNING id",
			by.Token, by.Name, by.Machine, by.Build, by.Kernel, by.Witnessed).Scan(&id)
	}
	w.rows[by.Token] = id
	return id, err
}

// Catch marks a worker as faulty, and every other that is Like it. It takes out
// their ranges, with the Gardens and certificates, and returns the tiles.
func (s *Store) Catch(faulty *plan.Worker, cause string) (struck *tiles.Set, err error) {
	err = s.write(context.Background(), func(w *writer) error {
		if _, err := w.rowOf(faulty); err != nil {
			return err
		}
		workers, err := s.workers(w.tx)
		if err != nil {
			return err
		}
		for id, other := range workers {
			if other.Caught != "" || !other.Like(faulty) {
				continue
			}
			why := cause
			if other.Token != faulty.Token {
				why = "it has the machine, build and kernel of " + faulty.Name + ", which was caught"
			}
			if _, err := w.tx.Exec("UPDATE workers SET caught = ? WHERE id = ?", why, id); err != nil {
				return err
			}
		}
		struck, err = w.strike()
		return err
	})
	return struck, err
}

// strike takes out all that the caught workers have done.
func (w *writer) strike() (*tiles.Set, error) {
	const theirs = " FROM ranges WHERE worker IN (SELECT id FROM workers WHERE caught != '')"
	struck := new(tiles.Set)
	var r gray.Range
	err := each(w.tx, "SELECT first, first + tiles"+theirs+" ORDER BY first", []any{&r.First, &r.End}, func() error { struck.Add(r); return nil })
	if struck.Len() == 0 || err != nil {
		return struck, err
	}
	if _, err := w.tx.Exec(`UPDATE workers SET struck_tiles = struck_tiles + lost.tiles, struck_seconds = struck_seconds + lost.seconds
		FROM (SELECT worker, sum(tiles) AS tiles, sum(seconds) AS seconds` + theirs + ` GROUP BY worker) AS lost WHERE id = lost.worker;
		DELETE` + theirs); err != nil {
		return nil, err
	}
	for _, run := range struck.Runs() {
		if _, err := w.tx.Exec("DELETE FROM certificates WHERE tile >= ? AND tile < ?", run.First, run.End); err != nil {
			return nil, err
		}
	}
	var doubtful []Garden
	var g Garden
	if err := each(w.tx, "SELECT state, images, live FROM gardens", []any{stateField{&g.State}, &g.Images, &g.Live}, func() error {
		if foundIn(w.store.Plan, struck, g.State) {
			doubtful = append(doubtful, g)
		}
		return nil
	}); err != nil {
		return nil, err
	}
	for _, g := range doubtful {
		if err := w.dropGarden(g); err != nil {
			return nil, err
		}
	}
	return struck, nil
}

// foundIn reports whether a sound scan of some tiles would list a class of Gardens,
// given by its largest image.
func foundIn(p *plan.Plan, set *tiles.Set, largest symmetry.State) bool {
	if !p.Product {
		return set.Has(p.TileOf(largest))
	}
	return slices.ContainsFunc(p.Breakers(), func(b *symmetry.Breaker) bool {
		tile := p.TileOf(b.Apply(largest))
		return set.Has(tile) && p.TileImages(tile) > 0
	})
}

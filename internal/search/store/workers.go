package store

import (
	"context"
	"maps"
	"slices"
	"strings"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
)

// A Worker is a process that has done ranges of the job, or was caught.
type Worker struct {
	plan.Worker
	// Caught says how it was found to be faulty, if it was.
	Caught string
	// A catch or a repair has struck out so many of its tiles, which had taken so many seconds.
	StruckTiles   uint64
	StruckSeconds float64
	// Tiles counts those that stand to its name.
	Tiles uint64
}

// identity is nil for a nil worker.
func (w *Worker) identity() *plan.Worker {
	if w == nil {
		return nil
	}
	return &w.Worker
}

// workers reads them all, by row, but for their Tiles.
func (s *Store) workers(tx transaction) (map[int64]*Worker, error) {
	workers := map[int64]*Worker{}
	if old, err := isFormat1(tx); old || err != nil {
		return workers, s.readError(err)
	}
	var id int64
	var w Worker
	const query = `SELECT id, token, name, machine, build, kernel, witnessed, caught, struck_tiles, struck_seconds
		FROM workers`
	fields := []any{
		&id, &w.Token, &w.Name, &w.Machine, &w.Build, &w.Kernel, &w.Witnessed,
		&w.Caught, &w.StruckTiles, &w.StruckSeconds,
	}
	return workers, tx.each(query, fields, func() error {
		workers[id] = new(w)
		return nil
	})
}

// A Share is neighbouring tiles that one worker did.
type Share struct {
	gray.Range
	By *plan.Worker // nil if that is unknown
}

// Shares says who did the finished tiles of a set, in order.
func (s *Store) Shares(ctx context.Context, set *tiles.Set) (shares []Share, err error) {
	err = s.read(ctx, func(tx transaction) error {
		_, err := s.ranges(tx, rangeReader{skip: func(BadRange) {}, use: func(r Range, by *Worker) error {
			for _, run := range tiles.Of(r.Range).Intersect(set).Runs() {
				shares = append(shares, Share{run, by.identity()})
			}
			return nil
		}})
		return err
	})
	return shares, err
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
		const insert = `INSERT INTO workers (token, name, machine, build, kernel, witnessed)
			VALUES (?, ?, ?, ?, ?, ?) RETURNING id`
		err = w.tx.QueryRow(insert, by.Token, by.Name, by.Machine, by.Build, by.Kernel, by.Witnessed).Scan(&id)
	}
	w.rows[by.Token] = id
	return id, err
}

// byLikeness starts the cause of a worker that is caught only for being Like another.
// A merge tells the two kinds apart by it, so it is a part of the format.
const byLikeness = "it has the machine, build and kernel of "

func likenessTo(faulty *plan.Worker) string { return byLikeness + faulty.Name + ", which was caught" }

// Catch marks a worker as faulty, and every other that is Like it. It strikes out their
// ranges, and returns the tiles.
func (s *Store) Catch(faulty *plan.Worker, cause string) (struck *tiles.Set, err error) {
	err = s.write(context.Background(), func(w *writer) error {
		if err := w.mark(faulty, cause); err != nil {
			return err
		}
		workers, err := s.workers(w.tx)
		if err != nil {
			return err
		}
		for _, other := range workers {
			if !other.Like(faulty) {
				continue
			}
			if err := w.mark(&other.Worker, likenessTo(faulty)); err != nil {
				return err
			}
		}
		struck, err = w.strikeCaught()
		return err
	})
	return struck, err
}

// mark records why a worker is caught, unless it is so already.
func (w *writer) mark(faulty *plan.Worker, cause string) error {
	id, err := w.rowOf(faulty)
	if err == nil {
		_, err = w.tx.Exec("UPDATE workers SET caught = ? WHERE id = ? AND caught = ''", cause, id)
	}
	return err
}

// A roster is the workers of one checkpoint, in the order of their rows.
type roster []Worker

// markAll marks the workers that any of some checkpoints has caught, and those that are
// Like them. It spares one that a checkpoint lists as sound beside the catch, since that
// one was admitted afterwards, on a machine that is taken to be mended.
func (w *writer) markAll(rosters []roster) error {
	culprits := map[string]*plan.Worker{}
	admitted := map[[2]string]bool{} // by the tokens of a culprit and of a later worker
	for _, workers := range rosters {
		for _, faulty := range workers {
			if faulty.Caught == "" {
				continue
			}
			if err := w.mark(&faulty.Worker, faulty.Caught); err != nil {
				return err
			}
			if strings.HasPrefix(faulty.Caught, byLikeness) {
				continue
			}
			culprits[faulty.Token] = &faulty.Worker
			for _, other := range workers {
				if other.Caught == "" && other.Like(&faulty.Worker) {
					admitted[[2]string{faulty.Token, other.Token}] = true
				}
			}
		}
	}
	all := slices.Concat(rosters...)
	for _, token := range slices.Sorted(maps.Keys(culprits)) {
		for _, other := range all {
			if !other.Like(culprits[token]) || admitted[[2]string{token, other.Token}] {
				continue
			}
			if err := w.mark(&other.Worker, likenessTo(culprits[token])); err != nil {
				return err
			}
		}
	}
	return nil
}

func rosterOf(workers map[int64]*Worker) (all roster) {
	for _, id := range slices.Sorted(maps.Keys(workers)) {
		all = append(all, *workers[id])
	}
	return all
}

package store

import (
	"context"
	"database/sql"

	"eden/internal/checkpoint"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
	"eden/symmetry"
)

// absorb copies what is new in a sound checkpoint, and adds it to the tally. Shards
// run side by side, so the job's wall time is that of the longest.
func (w *writer) absorb(ctx context.Context, in *Store, tally *Tally) error {
	own, err := in.audit(ctx)
	if err != nil {
		return err
	}
	tally.Seconds = max(tally.Seconds, own.Seconds)
	// Within this, an error is the input's unless it is named as the output's.
	return in.read(func(tx *sql.Tx) error {
		workers, err := in.workers(tx)
		if err != nil {
			return err
		}
		rows, err := w.absorbWorkers(own.Workers, tally)
		if err != nil {
			return w.store.writeError(err)
		}
		trusted, fresh := new(tiles.Set), new(tiles.Set)
		if err := in.ranges(tx, func(r Range) error {
			if by := workers[r.Worker]; by != nil {
				if r.Worker = rows[by.Token]; r.Worker == 0 {
					return nil
				}
			}
			trusted.Add(r.Range)
			for _, run := range tiles.Of(r.Range).Minus(tally.Done).Runs() {
				part := r
				if run != r.Range {
					part = Range{run, in.Plan.Weight(run), r.Seconds * float64(run.Len()) / float64(r.Len()), r.Worker}
				}
				if err := w.addRange(part); err != nil {
					return w.store.writeError(err)
				}
				fresh.Add(run)
				tally.Weight.Add(tally.Weight, part.Weight)
			}
			return ctx.Err()
		}); err != nil {
			return err
		}
		if err := w.compare(in, tx, trusted.Minus(fresh)); err != nil {
			return err
		}
		tally.Done = tally.Done.Union(fresh)
		return w.copyFindings(in, tx, fresh, own.Done.Minus(trusted))
	})
}

// absorbWorkers lists an input's workers, and returns the rows of those that neither
// file has caught, by token. What the others did leaves the output and its tally.
func (w *writer) absorbWorkers(workers []Worker, tally *Tally) (rows map[string]int64, err error) {
	rows = map[string]int64{}
	news := false
	for _, by := range workers {
		id, err := w.rowOf(&by.Worker)
		if err != nil {
			return nil, err
		}
		var caught string
		if err := w.tx.QueryRow("SELECT caught FROM workers WHERE id = ?", id).Scan(&caught); err != nil {
			return nil, err
		}
		if caught == "" && by.Caught == "" {
			rows[by.Token] = id
		} else if caught == "" {
			news = true
			if _, err := w.tx.Exec("UPDATE workers SET caught = ? WHERE id = ?", by.Caught, id); err != nil {
				return nil, err
			}
		}
	}
	if !news {
		return rows, nil
	}
	if _, err := w.strike(); err != nil {
		return nil, err
	}
	for _, by := range workers {
		if _, err := w.tx.Exec("UPDATE workers SET struck_tiles = max(struck_tiles, ?), struck_seconds = max(struck_seconds, ?) WHERE token = ?",
			by.StruckTiles, by.StruckSeconds, by.Token); err != nil {
			return nil, err
		}
	}
	left, err := w.store.tally(w.tx)
	if err == nil {
		tally.Done, tally.Weight = left.Done, left.Weight
	}
	return rows, err
}

// compare refuses an input whose Gardens differ from the output's in tiles that both hold.
func (w *writer) compare(in *Store, tx *sql.Tx, shared *tiles.Set) error {
	if shared.Len() == 0 {
		return nil
	}
	var state symmetry.State
	inOne := map[symmetry.State]bool{}
	note := func() error {
		if inOne[state] {
			delete(inOne, state)
		} else if foundIn(in.Plan, shared, state) {
			inOne[state] = true
		}
		return nil
	}
	if err := each(w.tx, "SELECT state FROM gardens", []any{stateField{&state}}, note); err != nil {
		return w.store.readError(err)
	}
	if err := each(tx, "SELECT state FROM gardens", []any{stateField{&state}}, note); err != nil {
		return err
	}
	for state := range inOne {
		return checkpoint.Refuse(in.Path, "disagrees with what is merged before it, in tiles that both searched, on whether %q is a Garden: "+
			"one of them is wrong, and eden check says which", in.Plan.Pattern(state).Rows())
	}
	return nil
}

// copyFindings copies the certificates of the fresh tiles, and all Gardens but those of the struck.
func (w *writer) copyFindings(in *Store, tx *sql.Tx, fresh, struck *tiles.Set) error {
	var g Garden
	if err := each(tx, "SELECT "+gardenColumns+" FROM gardens", g.fields(), func() error {
		if struck.Len() > 0 && !foundIn(in.Plan, fresh, g.State) {
			return nil
		}
		return w.store.writeError(w.addGarden(g))
	}); err != nil {
		return err
	}
	var c plan.Certificate
	return each(tx, "SELECT tile, seams FROM certificates", []any{&c.Tile, &c.Seams}, func() error {
		if !fresh.Has(c.Tile) {
			return nil
		}
		return w.store.writeError(w.addCertificate(c))
	})
}

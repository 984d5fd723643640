package store

import (
	"fmt"
	"slices"

	"eden/internal/checkpoint"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
	"eden/symmetry"
)

// A merger adds checkpoints to the one that it writes.
type merger struct {
	*writer
	tally  *Tally          // of the output; only its tiles, weight and wall time are kept up
	caught map[string]bool // by token, for every worker of every checkpoint
}

// newMerger first strikes what the output holds of workers that any checkpoint distrusts.
func newMerger(w *writer, rosters []roster) (*merger, error) {
	for _, by := range slices.Concat(rosters...) {
		if _, err := w.rowOf(&by.Worker); err != nil {
			return nil, err
		}
	}
	if err := w.markAll(rosters); err != nil {
		return nil, err
	}
	if _, err := w.strikeCaught(); err != nil {
		return nil, err
	}
	tally, err := w.store.tally(w.tx, rangeReader{})
	if err != nil {
		return nil, err
	}
	m := &merger{writer: w, tally: tally, caught: map[string]bool{}}
	for _, by := range tally.Workers {
		m.caught[by.Token] = by.Caught != ""
	}
	return m, nil
}

// absorb copies what is new in a checkpoint, and refuses one that is damaged. Shards
// run side by side, so the job's wall time is that of the longest.
func (m *merger) absorb(in *Store) error {
	own, err := in.sound(m.tx.ctx)
	if err != nil {
		return err
	}
	m.tally.Seconds = max(m.tally.Seconds, own.Seconds)
	if err := m.copyLosses(in, own.Workers); err != nil {
		return err
	}
	// Within this, an error is the input's unless it is named as the output's.
	return in.read(m.tx.ctx, func(tx transaction) error {
		trusted, fresh, err := m.copyRanges(in, tx)
		if err != nil {
			return err
		}
		m.tally.Done = m.tally.Done.Union(fresh)
		if err := m.copyGardens(in, tx, in.newRetrial(own.Done.Minus(trusted), trusted), trusted.Minus(fresh)); err != nil {
			return err
		}
		var c plan.Certificate
		return tx.each("SELECT tile, seams FROM certificates", []any{&c.Tile, &c.Seams}, func() error {
			if !fresh.Has(c.Tile) {
				return nil
			}
			return m.store.writeError(m.addCertificate(c))
		})
	})
}

// copyLosses notes how much of the work of an input's workers is struck.
func (m *merger) copyLosses(in *Store, workers roster) error {
	const note = `UPDATE workers SET struck_tiles = max(struck_tiles, ?), struck_seconds = max(struck_seconds, ?)
		WHERE token = ?`
	for _, by := range workers {
		caught, known := m.caught[by.Token]
		if !known || by.Caught != "" && !caught {
			return checkpoint.Refuse(in.Path, "has changed during the merge")
		}
		if caught {
			by.StruckTiles += by.Tiles
		}
		if by.StruckTiles == 0 {
			continue
		}
		if _, err := m.tx.Exec(note, by.StruckTiles, by.StruckSeconds, by.Token); err != nil {
			return err
		}
	}
	return nil
}

// copyRanges returns the tiles of an input whose workers are trusted, and those of them that were new.
func (m *merger) copyRanges(in *Store, tx transaction) (trusted, fresh *tiles.Set, err error) {
	trusted, fresh = new(tiles.Set), new(tiles.Set)
	_, err = in.ranges(tx, rangeReader{use: func(r Range, by *Worker) error {
		if by != nil {
			if m.caught[by.Token] {
				return nil
			}
			r.Worker = m.rows[by.Token]
		}
		trusted.Add(r.Range)
		for _, run := range tiles.Of(r.Range).Minus(m.tally.Done).Runs() {
			part, err := in.portion(tx.ctx, r, run)
			if err != nil {
				return err
			}
			fresh.Add(run)
			m.tally.Weight.Add(m.tally.Weight, part.Weight)
			if err := m.addRange(part); err != nil {
				return m.store.writeError(err)
			}
		}
		return nil
	}})
	return trusted, fresh, err
}

// copyGardens copies those of an input that stand. It refuses the input if they differ
// from the output's in the tiles that both had.
func (m *merger) copyGardens(in *Store, tx transaction, retrial *retrial, shared *tiles.Set) error {
	disagreement := func(state symmetry.State) error {
		return checkpoint.Refuse(in.Path, "disagrees with what is merged before it, in tiles that both searched, "+
			"on whether %q is a Garden: one of them is wrong, and eden check says which", in.Plan.Pattern(state).Rows())
	}
	var g Garden
	if shared.Len() > 0 {
		err := m.tx.each("SELECT state FROM gardens", []any{stateField{&g.State}}, func() error {
			if !foundIn(in.Plan, shared, g.State) {
				return nil
			}
			if listed, err := lookup(tx, g.State); listed != nil || err != nil {
				return in.readError(err)
			}
			return disagreement(g.State)
		})
		if err != nil {
			return m.store.readError(err)
		}
	}
	return tx.each("SELECT "+gardenColumns+" FROM gardens", g.fields(), func() (err error) {
		row := &g
		if retrial.doubts(g) {
			if row, err = retrial.decide(tx.ctx, g); row == nil {
				return err
			}
		}
		added, err := m.addGarden(*row)
		if added && shared.Len() > 0 && foundIn(in.Plan, shared, g.State) {
			return disagreement(g.State)
		}
		return m.store.writeError(err)
	})
}

// conclude makes the last check of a merge, while it can still be undone.
func (m *merger) conclude() error {
	if p := m.store.Plan; m.tally.Done.Holds(p.Tiles()) && !m.tally.Complete(p) {
		return namedError{fmt.Errorf("the checkpoints cover every tile, but their weights sum to %s, not %s: "+
			"one of them is damaged", m.tally.Weight, p.States())}
	}
	_, err := m.tx.Exec("UPDATE job SET shard = 0, shards = 1, seconds = ?", m.tally.Seconds)
	return err
}

package store

import (
	"context"

	"eden/internal/checkpoint"
	"eden/internal/search/tiles"
	"eden/symmetry"
)

// Flaws are what a verifier has found wrong with a checkpoint.
type Flaws struct {
	Ranges []BadRange // of an Audit
	Tiles  tiles.Set  // whose results are wrong
	// Gardens are the classes whose rows are wrong. The tiles that find them are among Tiles.
	Gardens []symmetry.State
	// All says that the result of every other finished tile was derived again.
	All bool
}

// Repair strikes what is flawed, removes what belongs to no finished tile, and sums
// the Gardens again. It does all of that or nothing. The caller holds the Lock.
func (s *Store) Repair(ctx context.Context, flaws *Flaws) error {
	return s.writePatiently(ctx, func(w *writer) error {
		if err := w.sumAgain(flaws.All); err != nil {
			return err
		}
		if err := w.dropBadRanges(flaws.Ranges); err != nil {
			return err
		}
		for _, state := range flaws.Gardens {
			g, err := lookup(w.tx, state)
			if g != nil {
				err = w.dropGarden(*g)
			}
			if err != nil {
				return err
			}
		}
		_, kept, err := w.cutRanges(func(r Range, _ *Worker) *tiles.Set { return tiles.Of(r.Range).Intersect(&flaws.Tiles) })
		if err != nil {
			return err
		}
		_, err = w.tx.Exec("DELETE FROM certificates WHERE tile < 0 OR tile >= ? OR NOT ?",
			s.Plan.Tiles().End, s.Plan.Certified())
		if err != nil {
			return err
		}
		return w.dropFindings(tiles.Of(s.Plan.Tiles()).Minus(kept), kept)
	})
}

// sumAgain replaces the stored sums by those of the list. That would hide the loss of a
// Garden, so if one may be lost, the tiles that lack any must be known.
func (w *writer) sumAgain(lossesKnown bool) error {
	listed, stored, err := readSums(w.tx)
	if err != nil {
		return err
	}
	if !lossesKnown && (listed.digest != stored.digest || listed.total().Classes < stored.total().Classes) {
		return checkpoint.Refuse(w.store.Path, "cannot be repaired: its list of Gardens has changed, "+
			"and only a check of every certificate or of every state can tell in which tiles")
	}
	if _, err := w.tx.Exec("DELETE FROM histogram; UPDATE job SET digest = 0"); err != nil {
		return err
	}
	return listed.addTo(w.tx)
}

// dropBadRanges deletes rows, unless it may be the job that has changed and not they. That
// breaks the seal of every range, and leaves its weight as it should be.
func (w *writer) dropBadRanges(ranges []BadRange) error {
	var sealed, onlySealBroken int
	if err := w.tx.QueryRow("SELECT count(*) FROM ranges WHERE worker != 0").Scan(&sealed); err != nil {
		return err
	}
	weigh := w.store.weigher(w.tx.ctx, quickWords)
	for _, bad := range ranges {
		var row rangeRow
		err := w.tx.QueryRow("DELETE FROM ranges WHERE first = ? RETURNING "+rangeColumns, bad.key).Scan(row.fields()...)
		if err != nil {
			return err
		}
		r, flaw := w.store.parse(&row)
		if r.Worker == 0 || flaw != row.unsealed() {
			continue
		}
		if flaw, err := weigh(r); err != nil {
			return err
		} else if flaw == "" {
			onlySealBroken++
		}
	}
	if sealed > 0 && onlySealBroken == sealed {
		return checkpoint.Refuse(w.store.Path,
			"cannot be repaired: no range matches its seal, so the job itself may have changed")
	}
	return nil
}

// RebuildIndexes makes the indexes again from their tables. If the file is damaged even
// so, that is the error, and nothing changes. The caller holds the Lock.
func (s *Store) RebuildIndexes(ctx context.Context) error {
	return s.readError(s.change(ctx, func(tx transaction) error {
		if _, err := tx.Exec("REINDEX"); err != nil {
			return err
		}
		return checkIntegrity(tx, "1")
	}))
}

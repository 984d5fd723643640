package store

import (
	"context"
	"database/sql"
	"errors"
	"maps"
	"os"

	"eden/internal/search/tiles"
)

// This file finds damage that reading a checkpoint would not meet.

// checkLength refuses a file that was cut short, which SQLite would read as if it
// ended in zeros. The transaction keeps a writer from changing it meanwhile.
func (s *Store) checkLength(tx *sql.Tx) error {
	var length int64
	if err := tx.QueryRow("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size").Scan(&length); err != nil {
		return err
	}
	if info, err := os.Stat(s.Path); err == nil && info.Size() < length {
		return s.damagef("it is cut short, to %d of its %d bytes", info.Size(), length)
	}
	return nil
}

// CheckFile has SQLite check the structure of the file.
func (s *Store) CheckFile() error {
	var finding string
	err := s.db.QueryRow("PRAGMA quick_check(1)").Scan(&finding)
	if err == nil && finding != "ok" {
		err = errors.New(finding)
	}
	return s.readError(err)
}

// weighedWords bounds the ranges that CheckWeights weighs again, in words of 64
// states: about a second's work. A tile of a product costs as much as four.
const weighedWords, productWords = 1 << 25, 4

// CheckWeights weighs ranges again, as far as that is quick: all of them, or only
// those that have no seal to show a change.
func (s *Store) CheckWeights(ctx context.Context, sealedToo bool) error {
	left, tileWords := uint64(weighedWords), uint64(productWords)
	if !s.Plan.Product {
		tileWords = 1 << max(s.Plan.TileBits-6, 0)
	}
	return s.read(func(tx *sql.Tx) error {
		return s.ranges(tx, func(r Range) error {
			if r.Worker != 0 && !sealedToo || r.Len() > left/tileWords {
				return nil
			}
			if left -= r.Len() * tileWords; s.Plan.Weight(r.Range).Cmp(r.Weight) != 0 {
				return s.damagef("tiles %s weigh %s, not the %s that it says", r.Range, s.Plan.Weight(r.Range), r.Weight)
			}
			return ctx.Err()
		})
	})
}

// CheckGardens holds the list of Gardens to the histogram and to its digest.
func (s *Store) CheckGardens(ctx context.Context) error {
	return s.read(func(tx *sql.Tx) error {
		listed, stored := map[int]Count{}, map[int]Count{}
		var g Garden
		var bar Bar
		var digest, want int64
		err := each(tx, "SELECT state, images, live FROM gardens", []any{stateField{&g.State}, &g.Images, &g.Live}, func() error {
			listed[g.Live], digest = listed[g.Live].Plus(Count{1, uint64(g.Images)}), digest+stateDigest(g.State)
			return ctx.Err()
		})
		if err != nil {
			return err
		}
		if err := each(tx, "SELECT live, classes, gardens FROM histogram", []any{&bar.Live, &bar.Classes, &bar.Gardens}, func() error {
			stored[bar.Live] = bar.Count
			return nil
		}); err != nil {
			return err
		}
		if !maps.Equal(listed, stored) {
			return s.damagef("the list holds %s, which does not match the stored counts of %s", sum(listed), sum(stored))
		}
		if old, err := isFormat1(tx); old || err != nil {
			return err
		}
		if err := tx.QueryRow("SELECT digest FROM job").Scan(&want); err != nil || digest%digestModulus == want {
			return err
		}
		return s.damagef("the list of Gardens does not match its digest: it has changed since it was written")
	})
}

func sum(histogram map[int]Count) (all Count) {
	for _, count := range histogram {
		all = all.Plus(count)
	}
	return all
}

// CheckCertified refuses certificates that the finished tiles cannot have left.
func (s *Store) CheckCertified(done *tiles.Set) error {
	certified, err := s.Certified()
	if err != nil {
		return err
	}
	return s.checkNoneStray(done, certified)
}

func (s *Store) checkNoneStray(done, certified *tiles.Set) error {
	switch {
	case !s.Plan.Certified() && certified.Len() > 0:
		return s.damagef("it holds certificates, but its job keeps none")
	case certified.Minus(done).Len() > 0:
		return s.damagef("tiles %s have certificates, but are in no finished range", certified.Minus(done))
	}
	return nil
}

// audit makes every check that needs no solving, and returns the tally.
func (s *Store) audit(ctx context.Context) (*Tally, error) {
	if err := s.CheckFile(); err != nil {
		return nil, err
	}
	tally, err := s.Tally()
	if err != nil {
		return nil, err
	}
	if err := s.CheckWeights(ctx, false); err != nil {
		return nil, err
	}
	if err := s.CheckGardens(ctx); err != nil {
		return nil, err
	}
	if tally.Done.Holds(s.Plan.Tiles()) && !tally.Complete(s.Plan) {
		return nil, s.damagef("its ranges cover every tile, but their weights sum to %s, not %s", tally.Weight, s.Plan.States())
	}
	certified, err := s.Certified()
	if err != nil {
		return nil, err
	}
	return tally, errors.Join(s.checkNoneStray(tally.Done, certified), s.checkNoneUncertified(tally.Done, certified))
}

// checkNoneUncertified refuses a finished tile that has lost its certificate.
func (s *Store) checkNoneUncertified(done, certified *tiles.Set) error {
	if !s.Plan.Certified() {
		return nil
	}
	for _, run := range done.Minus(certified).Runs() {
		if s.Plan.Weight(run).Sign() > 0 {
			return s.damagef("tiles %s are finished, but lack a certificate", run)
		}
	}
	return nil
}

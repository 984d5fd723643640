package store

import (
	"context"
	"maps"
)

// The sums of a list of Gardens are stored beside it, and show if it has changed.
type sums struct {
	histogram map[int]Count // by live cells
	digest    int64
}

func newSums() sums { return sums{histogram: map[int]Count{}} }

func (s *sums) add(g Garden) {
	s.histogram[g.Live] = s.histogram[g.Live].Plus(Count{1, uint64(g.Images)})
	s.digest = (s.digest + stateDigest(g.State)) & (digestModulus - 1)
}

// remove may take the counts below zero, where they wrap round as negative numbers do.
func (s *sums) remove(g Garden) {
	s.histogram[g.Live] = s.histogram[g.Live].Plus(Count{^uint64(0), -uint64(g.Images)})
	s.digest = (s.digest - stateDigest(g.State)) & (digestModulus - 1)
}

func (s *sums) total() (all Count) {
	for _, count := range s.histogram {
		all = all.Plus(count)
	}
	return all
}

// addTo adds the sums to those that are stored.
func (s *sums) addTo(tx transaction) error {
	if len(s.histogram) == 0 {
		return nil
	}
	const add = `INSERT INTO histogram VALUES (?1, ?2, ?3)
		ON CONFLICT DO UPDATE SET classes = classes + ?2, gardens = gardens + ?3`
	for live, count := range s.histogram {
		if _, err := tx.Exec(add, live, int64(count.Classes), int64(count.Gardens)); err != nil {
			return err
		}
	}
	_, err := tx.Exec("DELETE FROM histogram WHERE classes = 0; UPDATE job SET digest = (digest + ?) & ?",
		s.digest, digestModulus-1)
	return err
}

// readSums works out the sums of the list, and reads those that are stored. Format 1
// stores no digest, so it is taken to have the list's.
func readSums(tx transaction) (listed, stored sums, err error) {
	listed, stored = newSums(), newSums()
	var g Garden
	fields := []any{stateField{&g.State}, &g.Images, &g.Live}
	err = tx.each("SELECT state, images, live FROM gardens", fields, func() error {
		listed.add(g)
		return nil
	})
	if err != nil {
		return listed, stored, err
	}
	var b Bar
	err = tx.each("SELECT live, classes, gardens FROM histogram", []any{&b.Live, &b.Classes, &b.Gardens}, func() error {
		stored.histogram[b.Live] = b.Count
		return nil
	})
	if err != nil {
		return listed, stored, err
	}
	stored.digest = listed.digest
	old, err := isFormat1(tx)
	if !old && err == nil {
		err = tx.QueryRow("SELECT digest FROM job").Scan(&stored.digest)
	}
	return listed, stored, err
}

// CheckGardens holds the list of Gardens to the histogram and to its digest.
func (s *Store) CheckGardens(ctx context.Context) error {
	return s.read(ctx, func(tx transaction) error {
		listed, stored, err := readSums(tx)
		switch {
		case err != nil:
			return err
		case !maps.Equal(listed.histogram, stored.histogram):
			return s.damagef("the list holds %s, which does not match the stored counts of %s", listed.total(), stored.total())
		case listed.digest != stored.digest:
			return s.damagef("the list of Gardens does not match its digest: it has changed since it was written")
		}
		return nil
	})
}

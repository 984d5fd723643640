package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"

	"eden/gray"
	"eden/internal/search/tiles"
)

// This file finds damage that reading a checkpoint would not meet.

// checkLength refuses a file that was cut short, which SQLite would read as if it
// ended in zeros. The transaction keeps a writer from changing it meanwhile.
func (s *Store) checkLength(tx transaction) error {
	var length int64
	const query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
	if err := tx.QueryRow(query).Scan(&length); err != nil {
		return err
	}
	if info, err := os.Stat(s.Path); err == nil && info.Size() < length {
		return s.damagef("it is cut short, to %d of its %d bytes", info.Size(), length)
	}
	return nil
}

// CheckFile has SQLite check the structure of the file, and its indexes against their
// tables. Without the certificates, which are nearly all of a large file, that is quick.
func (s *Store) CheckFile(ctx context.Context, certificatesToo bool) error {
	return s.read(ctx, func(tx transaction) error {
		if certificatesToo {
			return checkIntegrity(tx, "1")
		}
		var tables []string
		var name string
		const query = "SELECT quote(name) FROM sqlite_schema WHERE type = 'table' AND name != 'certificates'"
		err := tx.each(query, []any{&name}, func() error {
			tables = append(tables, name)
			return nil
		})
		for _, table := range tables {
			if err == nil {
				err = checkIntegrity(tx, table)
			}
		}
		return err
	})
}

// checkIntegrity takes the name of a table, or how many findings to make in the whole file.
func checkIntegrity(tx transaction, scope string) error {
	var finding string
	err := tx.QueryRowContext(tx.ctx, "PRAGMA integrity_check("+scope+")").Scan(&finding)
	if err == nil && finding != "ok" {
		err = errors.New(finding)
	}
	return err
}

// An Audit is what a checkpoint holds once its bad ranges are set aside.
type Audit struct {
	*Tally // of the good ranges
	Bad    []BadRange
	// Certified are the tiles that have a certificate.
	Certified *tiles.Set
}

// quickWords bounds the ranges that an audit weighs again, in words of 64
// states: about a second's work. A tile of a product costs as much as four.
const quickWords, productWords = 1 << 25, 4

// Audit tests every range. It weighs them again as far as that is quick, and all of them
// if their sum is wrong. A range of a worker that has been caught is bad too.
func (s *Store) Audit(ctx context.Context) (*Audit, error) {
	within := func(words uint64) (*Audit, error) {
		weigh := s.weigher(ctx, words)
		return s.audit(ctx, func(r Range, by *Worker) (string, error) {
			if by != nil && by.Caught != "" {
				return fmt.Sprintf("the worker of tiles %s was caught: %s", r.Range, by.Caught), nil
			}
			return weigh(r)
		})
	}
	a, err := within(quickWords)
	if err == nil && a.Done.Holds(s.Plan.Tiles()) && !a.Complete(s.Plan) {
		return within(math.MaxUint64)
	}
	return a, err
}

func (s *Store) audit(ctx context.Context, test func(Range, *Worker) (string, error)) (*Audit, error) {
	a := &Audit{Certified: new(tiles.Set)}
	return a, s.read(ctx, func(tx transaction) (err error) {
		a.Tally, err = s.tally(tx, rangeReader{test: test, skip: func(bad BadRange) { a.Bad = append(a.Bad, bad) }})
		if err != nil {
			return err
		}
		var tile uint64
		return tx.each("SELECT tile FROM certificates ORDER BY tile", []any{&tile}, func() error {
			a.Certified.Add(gray.Range{First: tile, End: tile + 1})
			return nil
		})
	})
}

// weigher returns a test of the weights of ranges, which passes those that would take it over so many words.
func (s *Store) weigher(ctx context.Context, words uint64) func(Range) (flaw string, err error) {
	tileWords := uint64(productWords)
	if !s.Plan.Product {
		tileWords = 1 << max(s.Plan.TileBits-6, 0)
	}
	return func(r Range) (string, error) {
		if r.Len() > words/tileWords {
			return "", nil
		}
		words -= r.Len() * tileWords
		weight, err := s.weigh(ctx, r.Range)
		if err != nil || weight.Cmp(r.Weight) == 0 {
			return "", err
		}
		return fmt.Sprintf("tiles %s weigh %s, not the %s that it says", r.Range, weight, r.Weight), nil
	}
}

// CheckCertified refuses certificates that the ranges of an audit cannot have left.
func (s *Store) CheckCertified(a *Audit) error {
	stray := a.Certified.Minus(a.Done)
	for _, bad := range a.Bad {
		stray.Remove(bad.Range)
	}
	switch {
	case !s.Plan.Certified() && a.Certified.Len() > 0:
		return s.damagef("it holds certificates, but its job keeps none")
	case stray.Len() > 0:
		return s.damagef("tiles %s have certificates, but are in no finished range", stray)
	}
	return nil
}

// sound makes every check that needs no solving, and returns the tally. It takes the
// weight of a range on trust if that is sealed.
func (s *Store) sound(ctx context.Context) (*Tally, error) {
	if err := s.CheckFile(ctx, true); err != nil {
		return nil, err
	}
	weigh := s.weigher(ctx, quickWords)
	a, err := s.audit(ctx, func(r Range, by *Worker) (string, error) {
		if by != nil {
			return "", nil
		}
		return weigh(r)
	})
	switch {
	case err != nil:
		return nil, err
	case len(a.Bad) > 0:
		return nil, s.damagef("%s", a.Bad[0].Cause)
	case a.Done.Holds(s.Plan.Tiles()) && !a.Complete(s.Plan):
		return nil, s.damagef("its ranges cover every tile, but their weights sum to %s, not %s", a.Weight, s.Plan.States())
	}
	if err := cmp.Or(s.CheckGardens(ctx), s.CheckCertified(a)); err != nil || !s.Plan.Certified() {
		return a.Tally, err
	}
	for _, run := range a.Done.Minus(a.Certified).Runs() {
		if weight, err := s.weigh(ctx, run); err != nil {
			return nil, err
		} else if weight.Sign() > 0 {
			return nil, s.damagef("tiles %s are finished, but lack a certificate", run)
		}
	}
	return a.Tally, nil
}

package store

import (
	"database/sql"
	"fmt"
	"math/big"

	"eden/gray"
)

// A Range is finished tiles, next to each other, that one worker did.
type Range struct {
	gray.Range
	Weight  *big.Int
	Seconds float64
	Worker  int64 // its row in the table of workers, or 0 if that is unknown
}

const rangeColumns = "first, tiles, weight, seconds, worker, seal"

// A rangeRow is a Range as the file has it.
type rangeRow struct {
	first, tiles, worker, seal int64
	weight                     string
	seconds                    float64
}

func (row *rangeRow) fields() []any {
	return []any{&row.first, &row.tiles, &row.weight, &row.seconds, &row.worker, &row.seal}
}

// parse returns the range of a row that is sound by itself.
func (s *Store) parse(row *rangeRow) (Range, error) {
	r := Range{gray.Range{First: uint64(row.first), End: uint64(row.first) + uint64(row.tiles)}, new(big.Int), row.seconds, row.worker}
	if _, ok := r.Weight.SetString(row.weight, 10); !ok || r.Weight.Sign() < 0 {
		return r, s.damagef("the range from tile %d has weight %q", row.first, row.weight)
	}
	if row.first < 0 || row.tiles < 1 || r.End > s.Plan.Tiles().End {
		return r, s.misplaced(row)
	}
	if row.seal != s.seal(r) {
		return r, s.damagef("the range from tile %d does not match its seal: it, or the job, has changed since it was written", row.first)
	}
	return r, nil
}

func (s *Store) misplaced(row *rangeRow) error {
	return s.damagef("the range of %d tiles from tile %d overlaps another or lies outside the job", row.tiles, row.first)
}

// ranges passes on each range in order.
func (s *Store) ranges(tx *sql.Tx, use func(Range) error) error {
	columns := rangeColumns
	if old, err := isFormat1(tx); err != nil {
		return s.readError(err)
	} else if old {
		columns = "first, tiles, weight, seconds, 0, 0"
	}
	var row rangeRow
	var end int64
	return each(tx, "SELECT "+columns+" FROM ranges ORDER BY first", row.fields(), func() error {
		if row.first < end {
			return s.misplaced(&row)
		}
		end = row.first + row.tiles
		r, err := s.parse(&row)
		if err != nil {
			return err
		}
		return use(r)
	})
}

// addRange stores tiles that are new. It joins them to any neighbour that the
// same worker did, which is what keeps the table small in a long run.
func (w *writer) addRange(r Range) error {
	var row rangeRow
	var neighbours []Range
	err := eachOf(w.rangesBefore, row.fields(), func() error {
		neighbour, err := w.store.parse(&row)
		neighbours = append(neighbours, neighbour)
		return err
	}, r.End)
	if err != nil {
		return err
	}
	for _, n := range neighbours {
		if n.First < r.End && r.First < n.End {
			return fmt.Errorf("tiles %s are in %s already", r.Range, w.store.Path)
		}
		if r.Worker == 0 || n.Worker != r.Worker || n.End != r.First && n.First != r.End {
			continue
		}
		if _, err := w.dropRange.Exec(n.First); err != nil {
			return err
		}
		r = Range{gray.Range{First: min(r.First, n.First), End: max(r.End, n.End)}, n.Weight.Add(n.Weight, r.Weight), r.Seconds + n.Seconds, r.Worker}
	}
	_, err = w.putRange.Exec(r.First, r.Len(), r.Weight.String(), r.Seconds, r.Worker, w.store.seal(r))
	return err
}

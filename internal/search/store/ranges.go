package store

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"eden/gray"
	"eden/internal/search/plan"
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

// A BadRange is a row of the table of ranges that cannot be right.
type BadRange struct {
	gray.Range              // as far as it lies in the job
	By         *plan.Worker // nil if that is unknown
	Cause      string

	key int64
}

// parse returns the range of a row, or else why the row is not sound by itself.
func (s *Store) parse(row *rangeRow) (r Range, flaw string) {
	r = Range{Weight: new(big.Int), Seconds: row.seconds, Worker: row.worker}
	r.First = uint64(row.first)
	r.End = r.First + uint64(row.tiles)
	if _, ok := r.Weight.SetString(row.weight, 10); !ok || r.Weight.Sign() < 0 {
		return r, fmt.Sprintf("the range from tile %d has weight %q", row.first, row.weight)
	}
	if row.first < 0 || row.tiles < 1 || r.End > s.Plan.Tiles().End {
		return r, row.misplaced()
	}
	if row.seal != s.seal(r) {
		return r, row.unsealed()
	}
	return r, ""
}

func (row *rangeRow) unsealed() string {
	return fmt.Sprintf("the range from tile %d does not match its seal: "+
		"it, or the job, has changed since it was written", row.first)
}

func (row *rangeRow) misplaced() string {
	return fmt.Sprintf("the range of %d tiles from tile %d overlaps another or lies outside the job", row.tiles, row.first)
}

// A rangeReader takes the ranges of a checkpoint in order. Only use is needed.
type rangeReader struct {
	// test says why a range is bad, though its row is sound, or else nothing.
	test func(r Range, by *Worker) (flaw string, err error)
	// use takes each good range. Its worker is nil if that is unknown.
	use func(r Range, by *Worker) error
	// skip takes each bad one. Without it, the first is an error.
	skip func(BadRange)
}

// ranges reads them all, and returns the workers by row.
func (s *Store) ranges(tx transaction, reader rangeReader) (map[int64]*Worker, error) {
	workers, err := s.workers(tx)
	if err != nil {
		return nil, err
	}
	columns := rangeColumns
	if old, err := isFormat1(tx); err != nil {
		return nil, s.readError(err)
	} else if old {
		columns = "first, tiles, weight, seconds, 0, 0"
	}
	var row rangeRow
	var end uint64 // of the last good range
	return workers, tx.each("SELECT "+columns+" FROM ranges ORDER BY first", row.fields(), func() (err error) {
		r, flaw := s.parse(&row)
		by := workers[r.Worker]
		switch {
		case flaw != "":
		case r.First < end:
			flaw = row.misplaced()
		case r.Worker != 0 && by == nil:
			flaw = fmt.Sprintf("the worker of tiles %s is not listed", r.Range)
		case reader.test != nil:
			flaw, err = reader.test(r, by)
		}
		switch {
		case err != nil:
			return err
		case flaw == "":
			end = r.End
			return reader.use(r, by)
		case reader.skip == nil:
			return s.damagef("%s", flaw)
		}
		all := s.Plan.Tiles().End
		r.First = min(r.First, all-1)
		r.End = min(max(r.End, r.First+1), all)
		reader.skip(BadRange{Range: r.Range, By: by.identity(), Cause: flaw, key: row.first})
		return nil
	})
}

// weigh is Plan.Weight, which may take minutes, in steps that a context can end.
func (s *Store) weigh(ctx context.Context, r gray.Range) (*big.Int, error) {
	const tilesAtOnce = 64
	weight := new(big.Int)
	for first := r.First; first < r.End && ctx.Err() == nil; first += tilesAtOnce {
		weight.Add(weight, s.Plan.Weight(gray.Range{First: first, End: min(first+tilesAtOnce, r.End)}))
	}
	return weight, ctx.Err()
}

// portion returns some neighbouring tiles of a range, with their weight and their share of its time.
func (s *Store) portion(ctx context.Context, whole Range, run gray.Range) (part Range, err error) {
	part = Range{Range: run, Seconds: whole.Seconds * float64(run.Len()) / float64(whole.Len()), Worker: whole.Worker}
	if 2*run.Len() > whole.Len() { // It is quicker to weigh the rest.
		before, errBefore := s.weigh(ctx, gray.Range{First: whole.First, End: run.First})
		after, errAfter := s.weigh(ctx, gray.Range{First: run.End, End: whole.End})
		part.Weight = new(big.Int).Sub(whole.Weight, before.Add(before, after))
		if part.Weight.Sign() >= 0 {
			return part, cmp.Or(errBefore, errAfter)
		}
	}
	part.Weight, err = s.weigh(ctx, run)
	return part, err
}

// addRange stores tiles that are new. It joins them to any neighbour that the
// same worker did, which is what keeps the table small in a long run.
func (w *writer) addRange(r Range) error {
	var row rangeRow
	var neighbours []Range
	err := eachOf(w.rangesBefore, row.fields(), func() error {
		neighbour, flaw := w.store.parse(&row)
		if flaw != "" {
			return w.store.damagef("%s", flaw)
		}
		neighbours = append(neighbours, neighbour)
		return nil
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
		r.Range = gray.Range{First: min(r.First, n.First), End: max(r.End, n.End)}
		r.Weight = n.Weight.Add(n.Weight, r.Weight)
		r.Seconds += n.Seconds
	}
	_, err = w.putRange.Exec(r.First, r.Len(), r.Weight.String(), r.Seconds, r.Worker, w.store.seal(r))
	return err
}

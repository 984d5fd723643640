package store

import (
	"context"
	"fmt"
	"math/big"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
)

// A Count counts Gardens, by class and with every image.
type Count struct {
	Classes uint64 `json:"classes"`
	Gardens uint64 `json:"gardens"`
}

// Plus returns the sum of two counts.
func (c Count) Plus(d Count) Count { return Count{c.Classes + d.Classes, c.Gardens + d.Gardens} }

func (c Count) String() string { return fmt.Sprintf("%d Gardens in %d classes", c.Gardens, c.Classes) }

// A Tally sums up a checkpoint.
type Tally struct {
	Count
	Done                 *tiles.Set
	Weight               *big.Int
	Seconds, CoreSeconds float64
	// Unwitnessed counts the finished tiles whose reports had no witnesses.
	Unwitnessed uint64
	// Workers are as they were when the tally was read.
	Workers []Worker
	// Review is nil unless the file keeps checks.
	Review *Review
}

// Add counts a result that is new to the tally.
func (t *Tally) Add(r *plan.Result) {
	t.add(r.Range, r.Weight, r.Seconds, r.By != nil && r.By.Witnessed)
	t.Review.addSearch(r.By.Person(), r.Range, r.Seconds)
}

func (t *Tally) add(r gray.Range, weight *big.Int, seconds float64, witnessed bool) {
	t.Done.Add(r)
	t.Weight.Add(t.Weight, weight)
	t.CoreSeconds += seconds
	if !witnessed {
		t.Unwitnessed += r.Len()
	}
}

// Complete reports whether every tile of the job is done and their weights sum
// to the number of states. Nothing less settles a box.
func (t *Tally) Complete(p *plan.Plan) bool {
	return t.Done.Holds(p.Tiles()) && t.Weight.Cmp(p.States()) == 0
}

// Tally sums the finished ranges. It is an error if any overlap, or have changed.
func (s *Store) Tally() (t *Tally, err error) {
	err = s.read(context.Background(), func(tx transaction) error {
		t, err = s.tally(tx, rangeReader{})
		return err
	})
	return t, err
}

// tally sums the ranges that a reader finds good.
func (s *Store) tally(tx transaction, reader rangeReader) (*Tally, error) {
	t := &Tally{Done: new(tiles.Set), Weight: new(big.Int)}
	var err error
	if t.Review, err = s.readChecks(tx); err != nil {
		return nil, err
	}
	reader.use = func(r Range, by *Worker) error {
		if by != nil {
			by.Tiles += r.Len()
		}
		t.add(r.Range, r.Weight, r.Seconds, by != nil && by.Witnessed)
		t.Review.addSearch(by.identity().Person(), r.Range, r.Seconds)
		return nil
	}
	workers, err := s.ranges(tx, reader)
	if err != nil {
		return nil, err
	}
	t.Workers = rosterOf(workers)
	for _, w := range t.Workers {
		t.CoreSeconds += w.StruckSeconds
	}
	const totals = `SELECT seconds, (SELECT coalesce(sum(classes), 0) FROM histogram),
		(SELECT coalesce(sum(gardens), 0) FROM histogram) FROM job`
	return t, tx.QueryRow(totals).Scan(&t.Seconds, &t.Classes, &t.Gardens)
}

// A Bar counts the Gardens that have so many live cells.
type Bar struct {
	Live int `json:"live"`
	Count
}

// Histogram lists the bars that are not empty, in order.
func (s *Store) Histogram() ([]Bar, error) {
	bars := []Bar{}
	var b Bar
	const query = "SELECT live, classes, gardens FROM histogram ORDER BY live"
	err := s.each(query, []any{&b.Live, &b.Classes, &b.Gardens}, func() error {
		bars = append(bars, b)
		return nil
	})
	return bars, err
}

// Certificate returns the seams of a tile, or nil if it has none.
func (s *Store) Certificate(tile uint64) (seams []byte, err error) {
	err = s.each("SELECT seams FROM certificates WHERE tile = ?", []any{&seams}, func() error { return nil }, tile)
	return seams, err
}

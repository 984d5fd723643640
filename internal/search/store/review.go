package store

import (
	"eden/gray"
	"eden/internal/campaign/credit"
	"eden/internal/search/tiles"
)

// A Review says which finished tiles are checked, and who did how much. Work that was done
// outside a campaign is that of the person "".
type Review struct {
	Checked *tiles.Set
	People  map[string]*credit.Work
	// Unchecked has the finished tiles that are not checked, by the person who searched them.
	Unchecked map[string]*tiles.Set
}

// readChecks starts a review, to which the ranges are yet to be added. It returns nil if
// the file keeps no checks.
func (s *Store) readChecks(tx transaction) (*Review, error) {
	r := &Review{Checked: new(tiles.Set), People: map[string]*credit.Work{}, Unchecked: map[string]*tiles.Set{}}
	byWorker := map[int64]credit.Work{}
	kept, err := s.eachCheck(tx, func(row checkRow) {
		r.Checked.Add(row.Range)
		byWorker[row.worker] = byWorker[row.worker].Plus(credit.Work{Checked: row.Len(), CheckSeconds: row.seconds})
	})
	if !kept || err != nil {
		return nil, err
	}
	workers, err := s.workers(tx)
	for id, work := range byWorker {
		sum := r.work(workers[id].identity().Person())
		*sum = sum.Plus(work)
	}
	return r, err
}

func (r *Review) work(person string) *credit.Work {
	if r.People[person] == nil {
		r.People[person] = new(credit.Work)
		r.Unchecked[person] = new(tiles.Set)
	}
	return r.People[person]
}

// addSearch counts finished tiles. The review may be nil.
func (r *Review) addSearch(person string, searched gray.Range, seconds float64) {
	if r == nil {
		return
	}
	work := r.work(person)
	work.Searched += searched.Len()
	work.SearchSeconds += seconds
	confirmed := r.Checked.CountWithin(searched)
	work.Confirmed += confirmed
	if confirmed == searched.Len() {
		return
	}
	for _, run := range tiles.Of(searched).Minus(r.Checked).Runs() {
		r.Unchecked[person].Add(run)
	}
}

// AddCheck counts a check of tiles that a person searched.
func (r *Review) AddCheck(searcher string, c Check) {
	r.Checked.Add(c.Range)
	r.work(searcher).Confirmed += c.Len()
	r.Unchecked[searcher].Remove(c.Range)
	work := r.work(c.By.Person())
	work.Checked += c.Len()
	work.CheckSeconds += c.Seconds
}

// Left counts the finished tiles that are not checked.
func (r *Review) Left() (left uint64) {
	for _, set := range r.Unchecked {
		left += set.Len()
	}
	return left
}

// RestsOn reports whether anything stands on a person's word alone.
func (r *Review) RestsOn(person string) bool {
	work := r.People[person]
	return work != nil && (work.Checked > 0 || work.Confirmed < work.Searched)
}

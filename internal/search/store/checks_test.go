package store_test

import (
	"database/sql"
	"errors"
	"slices"
	"testing"

	"eden/gray"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/search"
)

// checkedIn returns the tiles of a checkpoint that are checked, or nil if it keeps no checks.
func checkedIn(path string) *tiles.Set {
	s := must(store.Open(path))
	tally, err := s.Tally()
	must(0, errors.Join(err, s.Close()))
	if tally.Review == nil {
		return nil
	}
	return tally.Review.Checked
}

func wantChecked(t *testing.T, path string, want *tiles.Set) {
	t.Helper()
	if got := checkedIn(path); got == nil || !slices.Equal(got.Runs(), want.Runs()) {
		t.Errorf("tiles %v are checked, want %v", got, want)
	}
}

func TestStoredChecksAreRead(t *testing.T) {
	s := must(store.Open(copyOf(t, "v3-checked.eden")))
	defer func() { _ = s.Close() }()
	review := must(s.Tally()).Review
	alice, bob := review.People["alice"], review.People["bob"]
	if alice.Checked != 204 || bob.Searched != 236 || bob.Confirmed != 204 ||
		!slices.Equal(review.Unchecked["bob"].Runs(), []gray.Range{{First: 16, End: 48}}) {
		t.Errorf("got %+v and %+v, with %v unchecked", alice, bob, review.Unchecked)
	}
}

// A tile that is searched again must be checked again, whoever searches it.
func TestAStruckTileLosesItsCheck(t *testing.T) {
	path := copyOf(t, "v3-checked.eden")
	before, struck := checkedIn(path), tiles.Of(gray.Range{First: 40, End: 50}, gray.Range{First: 100, End: 101})
	s := must(store.Open(path))
	must(s.Strike(t.Context(), struck))
	must(0, s.Close())
	wantChecked(t, path, before.Minus(struck))
	if outcome := must(search.Run(t.Context(), nil, search.Options{Checkpoint: path, Threads: 1})); outcome.Gardens != 12 {
		t.Errorf("got %+v", outcome)
	}
	wantChecked(t, path, before.Minus(struck))
}

func TestRepairDropsTheChecksOfWhatItStrikes(t *testing.T) {
	for damage, lost := range map[string]gray.Range{
		"UPDATE certificates SET seams = x'' WHERE tile = 102": {First: 102, End: 103},
		"DELETE FROM certificates WHERE tile = 102":            {First: 102, End: 103},
		"UPDATE ranges SET seal = seal + 1 WHERE first = 234":  {First: 234, End: 238},
		"DELETE FROM ranges WHERE first = 0":                   {First: 0, End: 223},
	} {
		t.Run(damage, func(t *testing.T) {
			path := copyOf(t, "v3-checked.eden")
			before := checkedIn(path)
			db := must(sql.Open("sqlite", path))
			must(db.Exec(damage))
			must(0, db.Close())
			must(search.Verify(t.Context(), path, search.VerifyOptions{Repair: true, Threads: 1}))
			wantChecked(t, path, before.Minus(tiles.Of(lost)))
		})
	}
}

// A check is the word of one campaign's people, so it counts only in that campaign's file.
func TestMergeKeepsTheOutputsChecksAndTakesNoOthers(t *testing.T) {
	out, finished := copyOf(t, "v3-checked.eden"), copyOf(t, "v3-checked.eden")
	must(search.Run(t.Context(), nil, search.Options{Checkpoint: finished, Threads: 1}))
	struck := tiles.Of(gray.Range{First: 100, End: 110})
	want := checkedIn(out).Minus(struck)
	s := must(store.Open(out))
	must(s.Strike(t.Context(), struck))
	must(0, s.Close())
	if gaps := must(store.Merge(t.Context(), out, []string{finished})); gaps.Tiles.Len() > 0 {
		t.Errorf("it lacks tiles %v", gaps.Tiles)
	}
	wantChecked(t, out, want)

	fresh := out + ".new"
	must(store.Merge(t.Context(), fresh, []string{out}))
	if got := checkedIn(fresh); got != nil || must(search.Read(fresh)).Gardens != 12 {
		t.Errorf("a new file has the checks %v, or lacks Gardens", got)
	}
}

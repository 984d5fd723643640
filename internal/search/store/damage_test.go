package store_test

import (
	"bytes"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"eden/coordinator"
	"eden/internal/search/store"
	"eden/life"
	"eden/search"
	"eden/symmetry"
)

func connect(t *testing.T, path string) *sql.DB {
	plain := filepath.Join(t.TempDir(), "plain.eden")
	must(0, os.Link(path, plain))
	db := must(sql.Open("sqlite", plain))
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func version(path string) byte { return must(os.ReadFile(path))[63] }

func TestReadingFormat1ChangesNothing(t *testing.T) {
	for _, fixture := range []string{"v1-sieve.eden", "v1-cover.eden"} {
		path := copyOf(t, fixture)
		before, out := must(os.ReadFile(path)), filepath.Join(t.TempDir(), "out.eden")
		old := must(coordinator.ReadStatus(path))
		must(search.Verify(t.Context(), path, search.VerifyOptions{Sample: new(1), Gardens: new(1)}))
		merged := must(search.Merge(t.Context(), out, path))
		if !bytes.Equal(must(os.ReadFile(path)), before) || version(out) != 2 ||
			merged.States != old.States || merged.Gardens != old.Gardens || merged.UnwitnessedTiles == "0" {
			t.Errorf("%s changed, or merged into %+v", fixture, merged.Summary)
		}
	}
}

// The upgrade is a part of the first commit, so to stop it half-way is to fail that.
func TestAnUpgradeIsAllOrNothing(t *testing.T) {
	path := copyOf(t, "v1-sieve.eden")
	before, s := must(os.ReadFile(path)), must(store.Open(path))
	if _, err := s.Commit(result(s.Plan, 0, s.Plan.Tiles().End), 0); err == nil {
		t.Fatal("finished tiles were stored again")
	}
	must(0, s.Close())
	if !bytes.Equal(must(os.ReadFile(path)), before) {
		t.Error("a failed upgrade changed the file")
	}
	s = must(store.Open(path))
	old := must(s.Tally())
	must(s.Commit(nil, 0))
	upgraded := must(s.Tally())
	must(0, errors.Join(s.CheckGardens(t.Context()), s.Close()))
	if version(path) != 2 || upgraded.Count != old.Count || upgraded.Weight.Cmp(old.Weight) != 0 {
		t.Errorf("upgraded %+v to %+v", old, upgraded)
	}
}

func TestMergeRefusesDamageAndKeepsItsOutput(t *testing.T) {
	for _, fixture := range []string{"v1-cover.eden", "v2-certified.eden"} {
		for _, damage := range []string{
			"DELETE FROM gardens",
			"DELETE FROM certificates",
			"UPDATE ranges SET weight = weight + 1 WHERE first = (SELECT min(first) FROM ranges)",
		} {
			path, out := copyOf(t, fixture), copyOf(t, fixture)
			before := must(os.ReadFile(out))
			must(connect(t, path).Exec(damage))
			_, err := search.Merge(t.Context(), out, path)
			if err == nil || !strings.HasPrefix(err.Error(), path+" is damaged") {
				t.Errorf("%s, %s: %v", fixture, damage, err)
			}
			if !bytes.Equal(must(os.ReadFile(out)), before) {
				t.Errorf("%s, %s: the output changed", fixture, damage)
			}
		}
	}
}

func TestAReaderDoesNotHoldUpACommitForLong(t *testing.T) {
	s := newStore(t, 6)
	reader := must(connect(t, s.Path).Query("SELECT * FROM job"))
	reader.Next()
	if _, err := s.Commit(result(s.Plan, 0, 1), 0); !errors.Is(err, store.ErrBusy) {
		t.Error(err)
	}
	must(0, errors.Join(reader.Err(), reader.Close()))
	must(s.Commit(result(s.Plan, 0, 1), 0))
}

func TestALockThatCannotBeWrittenIsNoObstacle(t *testing.T) {
	path := filepath.Join(t.TempDir(), "job.eden")
	must(0, os.WriteFile(path+".lock", nil, 0))
	unlock := must(store.Lock(path))
	defer unlock()
	if _, err := store.Lock(path); err == nil {
		t.Error("it was locked twice")
	}
}

func TestReadersShareACheckpointButKeepASearchOut(t *testing.T) {
	path := filepath.Join(t.TempDir(), "job.eden")
	job := &search.Job{Template: must(symmetry.Box(3, 3)), Rule: life.Conway}
	must(search.Run(t.Context(), job, search.Options{Checkpoint: path}))
	var releases []func()
	for range 2 {
		_, release, err := store.OpenAtRest(path)
		releases = append(releases, must(release, err))
	}
	for _, release := range releases {
		if _, err := store.Lock(path); err == nil {
			t.Fatal("a search got past a reader")
		}
		release()
	}
	if _, err := os.Stat(path + ".lock"); err == nil {
		t.Error("the last reader left the lock file")
	}
	defer must(store.Lock(path))()
	if _, _, err := store.OpenAtRest(path); err == nil {
		t.Error("a reader got past a search")
	}
}

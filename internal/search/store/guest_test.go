package store_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"testing/synctest"
	"time"

	"eden/internal/search/store"
	"eden/life"
	"eden/symmetry"
)

// midCommit returns a checkpoint as another host sees it during a commit, if locks do not
// reach: half written, with a journal that nobody seems to hold.
func midCommit(t *testing.T) string {
	source, path := copyOf(t, "v2-certified.eden"), filepath.Join(t.TempDir(), "job.eden")
	db := connect(t, source)
	var sequence int
	var name, file string
	must(0, db.QueryRow("PRAGMA database_list").Scan(&sequence, &name, &file))
	tx := must(db.Begin())
	defer func() { _ = tx.Rollback() }()
	// So small a cache sends the changes to the file.
	must(tx.Exec("PRAGMA cache_size = 1; DELETE FROM ranges; INSERT INTO certificates VALUES (1 << 40, zeroblob(500000))"))
	for _, suffix := range []string{"", "-journal"} {
		must(0, os.WriteFile(path+suffix, must(os.ReadFile(file+suffix)), 0o600))
	}
	return path
}

func beatElsewhere(path string) {
	must(0, os.WriteFile(path+".lock", fmt.Appendf(nil, "Eden lock %020d \"node 7\"\n", time.Now().UnixMilli()), 0o600))
}

func TestAReaderRollsBackOnlyWhatADeadWriterLeft(t *testing.T) {
	path := midCommit(t)
	synctest.Test(t, func(t *testing.T) {
		beatElsewhere(path)
		go func() {
			for range 10 {
				time.Sleep(2*time.Second + time.Microsecond)
				if _, err := os.Stat(path + "-journal"); err != nil {
					t.Error("a live writer's journal was rolled back")
					return
				}
				beatElsewhere(path)
			}
		}()
		s := must(store.Open(path))
		defer func() { _ = s.Close() }()
		if must(s.Tally()).Done.Len() == 0 {
			t.Error("the dead writer's commit was not undone")
		}
	})
}

func TestAReaderSavesNothingBesideAWriterThatItCannotLockOut(t *testing.T) {
	path := copyOf(t, "v2-certified.eden")
	synctest.Test(t, func(t *testing.T) {
		s := must(store.Open(path))
		defer func() { _ = s.Close() }()
		beatElsewhere(path)
		time.AfterFunc(time.Second+time.Microsecond, func() { beatElsewhere(path) })
		if err := s.SetMinimal(symmetry.State{}, life.NewPattern(1, 1)); err == nil {
			t.Error("it wrote to the checkpoint")
		}
	})
}

func TestCommitsOutlastAPowerCut(t *testing.T) {
	path := copyOf(t, "v2-certified.eden")
	s, release, err := store.OpenLocked(path)
	defer must(release, err)()
	const extra = 3
	if full, synchronous := s.Pragma("fullfsync"), s.Pragma("synchronous"); full != 1 || synchronous != extra {
		t.Errorf("fullfsync is %d, and synchronous %d", full, synchronous)
	}
}

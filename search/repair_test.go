package search_test

import (
	"bytes"
	"crypto/sha256"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/search"
	"eden/symmetry"
)

// A finished is the checkpoint of a small job from the oracle.
type finished struct {
	file    []byte
	gardens uint64
}

func finish(t *testing.T, engine string, certify bool) finished {
	t.Helper()
	for _, row := range oracle.Gardens() {
		if row.Group != symmetry.None || row.GardenClasses < 5 || row.GardenClasses > 20 || row.StateClasses > 5000 {
			continue
		}
		o := search.Options{Checkpoint: filepath.Join(t.TempDir(), "job.eden"), Certify: certify}
		_, err := search.Run(t.Context(), &search.Job{Template: row.Template, Rule: row.Rule, Engine: engine}, o)
		if err != nil {
			t.Fatal(err)
		}
		return finished{contents(t, o.Checkpoint), row.Gardens}
	}
	t.Fatal("the oracle has no such job")
	return finished{}
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// spoil returns the path of a copy that some SQL has changed.
func (f finished) spoil(t *testing.T, statements string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "spoilt.eden")
	if err := os.WriteFile(path, f.file, 0o600); err != nil {
		t.Fatal(err)
	}
	db, err := sql.Open("sqlite", path)
	if err == nil {
		_, err = db.Exec(statements)
		err = errors.Join(err, db.Close())
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func verified(t *testing.T, path string, o search.VerifyOptions) search.Report {
	t.Helper()
	report, err := search.Verify(t.Context(), path, o)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

const (
	firstGarden = " WHERE state = (SELECT min(state) FROM gardens)"
	firstRange  = " WHERE first = (SELECT min(first) FROM ranges WHERE weight != '0')"
	noCore      = "core = zeroblob(16), orphan_defined = 0, orphan_live = 0"
	// staleIndex takes the Gardens out of the index, and leaves them in the table.
	staleIndex = `DROP INDEX smallest;
		CREATE INDEX smallest ON gardens (orphan_defined, orphan_live) WHERE live < 0;
		PRAGMA writable_schema = ON;
		UPDATE sqlite_schema SET sql = 'CREATE INDEX smallest ON gardens (orphan_defined, orphan_live)'
			WHERE name = 'smallest'`
)

func TestARepairedSearchEndsWithTheOraclesGardens(t *testing.T) {
	for _, engine := range []string{"cover", "sieve"} {
		sound := finish(t, engine, engine != "cover")
		for name, c := range map[string]struct {
			slip    string
			strikes bool
		}{
			"weight":         {"UPDATE ranges SET weight = weight - 1, worker = 0, seal = 0" + firstRange, true},
			"seal":           {"UPDATE ranges SET weight = weight - 1" + firstRange, true},
			"caught worker":  {"UPDATE workers SET caught = 'it owned up'", true},
			"certificates":   {"UPDATE certificates SET seams = x''", true},
			"no certificate": {"DELETE FROM certificates WHERE length(seams) > 1", true},
			"lost Garden":    {"DELETE FROM gardens" + firstGarden, true},
			"false Garden":   {"UPDATE gardens SET state = zeroblob(16)" + firstGarden, true},
			"small core":     {"UPDATE gardens SET " + noCore + firstGarden, true},
			"odd orphan":     {`UPDATE gardens SET orphan = '["O"]'` + firstGarden, true},
			"lost range":     {"DELETE FROM ranges" + firstRange, false},
			"histogram":      {"DELETE FROM histogram", false},
			"index":          {staleIndex, false},
		} {
			t.Run(engine+"/"+name, func(t *testing.T) {
				path, o := sound.spoil(t, c.slip), search.VerifyOptions{Threads: 1}
				before := contents(t, path)
				plain := verified(t, path, o)
				if plain.OK || plain.Repaired || (len(plain.Bad) > 0) != c.strikes || !bytes.Equal(contents(t, path), before) {
					t.Fatalf("a plain check changed the file, or gave %+v", plain)
				}
				o.Repair = true
				if r := verified(t, path, o); r.OK || !r.Repaired || len(r.Bad) != len(plain.Bad) {
					t.Fatalf("the repair gave %+v", r)
				}
				got, err := search.Run(t.Context(), nil, search.Options{Checkpoint: path})
				if err != nil || !got.Complete || got.Gardens != sound.gardens {
					t.Fatalf("got %+v and %v, want %d Gardens", got, err, sound.gardens)
				}
				if r := verified(t, path, o); !r.Derived || r.Repaired {
					t.Errorf("in the end it gave %+v", r)
				}
			})
		}
	}
}

func TestVerifyListsEveryBadTileAndItsWorker(t *testing.T) {
	const ends = "((SELECT min(tile) FROM certificates), (SELECT max(tile) FROM certificates))"
	path := finish(t, "cover", false).spoil(t, "UPDATE certificates SET seams = x'' WHERE tile IN "+ends)
	r := verified(t, path, search.VerifyOptions{})
	if len(r.Bad) != 2 {
		t.Fatalf("got %+v", r.Bad)
	}
	for _, bad := range r.Bad {
		if bad.WorkerID == "" || !strings.HasPrefix(bad.Cause, "tile "+bad.Tiles+": ") {
			t.Errorf("got %+v", bad)
		}
	}
}

func TestARepairThatCouldHideALossIsRefused(t *testing.T) {
	sound := finish(t, "sieve", false)
	for slip, want := range map[string]string{
		"DELETE FROM gardens" + firstGarden: "its list of Gardens has changed",
		"UPDATE job SET rule = 'B3/S23'":    "the job itself may have changed",
	} {
		path := sound.spoil(t, slip)
		before := contents(t, path)
		r, err := search.Verify(t.Context(), path, search.VerifyOptions{Sample: new(0), Repair: true})
		if err == nil || !strings.Contains(err.Error(), want) || r.OK || r.Repaired ||
			!bytes.Equal(contents(t, path), before) {
			t.Errorf("%s: the file changed, or got %v", slip, err)
		}
	}
}

func TestAShardedCheckNamesItsFileAndNeedsCertificates(t *testing.T) {
	o := search.VerifyOptions{Shard: 1, Shards: 3}
	cover := finish(t, "cover", false)
	path := cover.spoil(t, "SELECT 1")
	if r := verified(t, path, o); !r.OK || r.Shard != "1/3" || r.SHA256 != fmt.Sprintf("%x", sha256.Sum256(cover.file)) {
		t.Errorf("got %+v", r)
	}
	if r := verified(t, cover.spoil(t, staleIndex), o); r.OK {
		t.Error("it passed a damaged index")
	}
	uncertified := finish(t, "sieve", false).spoil(t, "SELECT 1")
	if _, err := search.Verify(t.Context(), uncertified, o); !errors.Is(err, search.ErrBadJob) {
		t.Errorf("with no certificates it gave %v", err)
	}
}

func TestVerifyAndMergeRefuseEmptyNames(t *testing.T) {
	path := finish(t, "sieve", false).spoil(t, "SELECT 1")
	t.Chdir(t.TempDir())
	_, verifyErr := search.Verify(t.Context(), "", search.VerifyOptions{})
	_, repairErr := search.Verify(t.Context(), "", search.VerifyOptions{Repair: true})
	_, outErr := search.Merge(t.Context(), "", path)
	_, inErr := search.Merge(t.Context(), "out.eden", "")
	_, noneErr := search.Merge(t.Context(), "out.eden")
	for i, err := range []error{verifyErr, repairErr, outErr, inErr, noneErr} {
		if !errors.Is(err, search.ErrBadJob) {
			t.Errorf("call %d gave %v", i, err)
		}
	}
	if left, _ := os.ReadDir("."); len(left) > 0 {
		t.Errorf("they left %v", left)
	}
}

package hunt

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"eden/hunt/saved"
	"eden/internal/hunt/beam"
	"eden/internal/hunt/journal"
	"eden/internal/hunt/keeper"
	"eden/internal/oracle"
	"eden/life"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// richJob's narrowest orphan is 5x4, by the oracle tables.
func richJob() *Job { return &Job{Rule: must(life.ParseRule("B2/S0")), Height: 4, Objective: Width} }

func hunted(t *testing.T, seed uint64) (path string, s *Status) {
	path = filepath.Join(t.TempDir(), "hunt.eden")
	return path, must(Run(t.Context(), richJob(), Options{Checkpoint: path, Goal: 5, Seed: &seed, Threads: 1}))
}

func TestAFindIsAnOrphanAndItsSeedRepeatsIt(t *testing.T) {
	path, s := hunted(t, 3)
	rule := richJob().Rule
	if !s.GoalMet || s.Width != 5 || !s.Minimal || oracle.Precede(rule, s.Pattern, nil) {
		t.Fatalf("%+v", s)
	}
	for i := range s.Width * s.Height {
		rest := s.Pattern.Clone()
		rest.Set(i%s.Width, i/s.Width, life.Free)
		if !rest.Equal(s.Pattern) && !oracle.Precede(rule, rest, nil) {
			t.Errorf("cell %d is not needed in\n%s", i, s.Pattern)
		}
	}
	if _, again := hunted(t, 3); !again.Pattern.Equal(s.Pattern) || again.Beams != s.Beams {
		t.Errorf("the same seed found\n%s", again.Pattern)
	}
	if read := must(Read(path)); !read.Pattern.Equal(s.Pattern) || !must(Verify(t.Context(), path, 1, nil)).Derived {
		t.Errorf("the checkpoint holds %+v", read)
	}
}

func TestAStoppedHuntSaysUnknownAndGoesOn(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	o := Options{Checkpoint: filepath.Join(t.TempDir(), "hunt.eden"), Goal: 5}
	if s := must(Run(ctx, richJob(), o)); s.Verdict != "unknown" || s.Pattern != nil {
		t.Errorf("%+v", s)
	}
	if s := must(Run(t.Context(), nil, Options{Checkpoint: o.Checkpoint})); !s.GoalMet || s.Goal != 5 {
		t.Errorf("%+v", s)
	}
	other := richJob()
	other.Height = 5
	if _, err := Run(t.Context(), other, o); !errors.Is(err, ErrBadJob) {
		t.Errorf("another job: %v", err)
	}
}

func TestMergeCountsEachRunOnce(t *testing.T) {
	first, a := hunted(t, 1)
	second, b := hunted(t, 2)
	out := filepath.Join(t.TempDir(), "all.eden")
	for range 2 {
		if s := must(Merge(t.Context(), out, first, second)); s.Beams != a.Beams+b.Beams || s.Width != 5 {
			t.Errorf("merged %d and %d beams: %+v", a.Beams, b.Beams, s)
		}
	}
}

func TestAForgedFindIsCaught(t *testing.T) {
	for want, forge := range map[string]func(*life.Pattern) *life.Pattern{
		"has a predecessor": func(p *life.Pattern) *life.Pattern { return p.Crop(1, 0, 4, 4) },
		"not minimal": func(p *life.Pattern) *life.Pattern {
			rows := p.Rows()
			for y := range rows {
				rows[y] += "."
			}
			return must(life.FromRows(rows...))
		},
	} {
		path, s := hunted(t, 1)
		j := must(journal.Read(path))
		j.Finds[len(j.Finds)-1].Pattern = forge(s.Pattern)
		must(0, j.Write(path))
		if r := must(Verify(t.Context(), path, 1, nil)); r.OK || r.Derived || !strings.Contains(r.Checks[0].Detail, want) {
			t.Errorf("%+v, want %q", r, want)
		}
		out := path + ".merged"
		if _, err := Merge(t.Context(), out, path); err == nil || journal.Is(out) {
			t.Errorf("the forgery was merged: %v", err)
		}
	}
}

func TestDamageIsRefusedAndKept(t *testing.T) {
	path, _ := hunted(t, 1)
	whole := must(os.ReadFile(path))
	for _, data := range [][]byte{whole[:len(whole)/2], bytes.Replace(whole, []byte(`"goal":5`), []byte(`"goal":6`), 1)} {
		must(0, os.WriteFile(path, data, 0o644))
		if _, err := Run(t.Context(), richJob(), Options{Checkpoint: path}); !errors.Is(err, ErrBadJob) ||
			!bytes.Equal(must(os.ReadFile(path)), data) {
			t.Errorf("damage gave %v", err)
		}
	}
}

func TestFormat1StillOpens(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.eden")
	must(0, os.WriteFile(path, must(os.ReadFile("testdata/v1.eden")), 0o644))
	old := must(Read(path))
	if old.Width != 5 || old.Height != 4 || old.Seed != 1 || !must(Verify(t.Context(), path, 1, nil)).Derived {
		t.Fatalf("%+v", old)
	}
	s := must(Run(t.Context(), richJob(), Options{Checkpoint: path, Goal: 5}))
	if len(s.Finds) != len(old.Finds) || s.Beams != old.Beams {
		t.Errorf("%+v", s)
	}
}

// poison adds to a checkpoint's pools two dead columns, marked as a Garden.
func poison(path string) {
	const firstCount = 100 // where the state says how many finds its first pool has
	j := must(journal.Read(path))
	state := append(j.State[:len(j.State)-4], 2, 0, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)
	state[firstCount]++
	j.State = binary.LittleEndian.AppendUint32(state, crc32.ChecksumIEEE(state))
	must(0, j.Write(path))
}

func TestAFalseGardenInThePoolsIsDropped(t *testing.T) {
	job := richJob()
	job.Symmetry = None
	o := Options{Checkpoint: filepath.Join(t.TempDir(), "hunt.eden"), Goal: 5, Seed: new(uint64(1)), Threads: 1}
	must(Run(t.Context(), job, o))
	poolsBest := func(path string) int { return must(keeper.Read(path)).Pools.Cost }
	poison(o.Checkpoint)
	if poolsBest(o.Checkpoint) != 2 {
		t.Fatal("the pools are not poisoned")
	}
	merged := o.Checkpoint + ".merged"
	must(Merge(t.Context(), merged, o.Checkpoint))
	if s := must(Run(t.Context(), job, o)); s.Width != 5 || poolsBest(o.Checkpoint) < 5 || poolsBest(merged) < 5 {
		t.Errorf("the pools' best are %d, and merged %d: %+v", poolsBest(o.Checkpoint), poolsBest(merged), s)
	}
}

func TestARecordIsSavedBesideTheCheckpoint(t *testing.T) {
	read := func(path string) *life.Pattern {
		return must(life.Read(bytes.NewReader(must(os.ReadFile(path))), life.ReadOptions{})).Pattern
	}
	record := read("../results/width-6.rle")
	job := &Job{Rule: life.Conway, Height: 6, Objective: Width}
	path := filepath.Join(t.TempDir(), "six.eden")
	j := journal.Journal{Job: *job, Runs: map[string]saved.Run{}, State: must(beam.New(*job)).Marshal()}
	j.Finds = []saved.Find{{Pattern: record, Minimal: true}}
	must(0, j.Write(path))
	s := must(Run(t.Context(), job, Options{Checkpoint: path, Goal: 20}))
	if got := read(s.RecordFile); !got.Equal(record) {
		t.Errorf("%s holds\n%s", s.RecordFile, got)
	}
}

func TestPick(t *testing.T) {
	s := Status{Finds: []Find{
		{Size: Size{Cost: 5, Defined: 20, Live: 12}},
		{Size: Size{Cost: 6, Defined: 19, Live: 13}},
		{Size: Size{Cost: 7, Defined: 24, Live: 8}},
	}}
	for want, q := range map[string]Query{
		"[5 6 7]": {},
		"[6 5]":   {Order: FewestDefined, Limit: new(2)},
		"[7 5]":   {Order: FewestLive, MaxLive: new(12)},
		"[5 6]":   {Order: LowestDensity, MaxDefined: new(20)},
		"[7]":     {MaxDensity: new(0.5)},
	} {
		var costs []int
		for _, f := range s.Pick(q) {
			costs = append(costs, f.Cost)
		}
		if fmt.Sprint(costs) != want {
			t.Errorf("%+v picks %v, want %s", q, costs, want)
		}
	}
}

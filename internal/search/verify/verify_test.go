package verify_test

import (
	"context"
	"database/sql"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine"
	"eden/internal/search/engine/cover"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/internal/search/verify"
	"eden/life"
	"eden/search"
	"eden/symmetry"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// searched returns the bytes of a finished checkpoint.
func searched(t *testing.T, width, height int, g symmetry.Group, rule, engine string) []byte {
	path := filepath.Join(t.TempDir(), "job.eden")
	box := must(symmetry.Box(width, height))
	job := &search.Job{Template: box, Symmetry: g, Rule: must(life.ParseRule(rule)), Engine: engine}
	must(search.Run(t.Context(), job, search.Options{Checkpoint: path, Threads: 2}))
	return must(os.ReadFile(path))
}

// recount keeps the stored counts in step with a changed list, as a bug in the search would.
const recount = "; DELETE FROM histogram; " +
	"INSERT INTO histogram SELECT live, count(*), sum(images) FROM gardens GROUP BY live"

// mismatches tampers with a copy of a checkpoint, and returns the failed checks, a line each.
func mismatches(t *testing.T, checkpoint []byte, tamper string, o verify.Options) (failed string) {
	path := filepath.Join(t.TempDir(), "copy.eden")
	if err := os.WriteFile(path, checkpoint, 0o600); err != nil {
		t.Fatal(err)
	}
	db := must(sql.Open("sqlite", path))
	must(db.Exec(tamper))
	_ = db.Close()
	s := must(store.Open(path))
	defer func() { _ = s.Close() }()
	o.Threads = 2
	if err := verify.New(s, o).Run(t.Context(), func(c verify.Check) {
		if !c.OK {
			failed += c.Name + ": " + c.Detail + "\n"
		}
	}); err != nil {
		t.Fatal(err)
	}
	return failed
}

type tampering struct{ name, sql, want string }

func try(t *testing.T, checkpoint []byte, o verify.Options, cases []tampering) {
	if failed := mismatches(t, checkpoint, "SELECT 1", o); failed != "" {
		t.Fatalf("the honest checkpoint fails: %s", failed)
	}
	for _, c := range cases {
		if failed := mismatches(t, checkpoint, c.sql, o); !strings.Contains(failed, c.want) {
			t.Errorf("%s: got %q, want %q", c.name, failed, c.want)
		}
	}
}

const anyGarden = " WHERE state = (SELECT min(state) FROM gardens)"

func TestTamperingIsCaught(t *testing.T) {
	o := verify.Options{States: 512, Gardens: verify.All}
	try(t, searched(t, 6, 6, symmetry.QuarterTurn, "B2/S0", "sieve"), o, []tampering{
		{"deleted range", "DELETE FROM ranges WHERE first = 0", "ranges: no range covers tiles 0"},
		{"overlap", "UPDATE ranges SET tiles = tiles + 1 WHERE first = 0", "overlaps another"},
		{"wrong weight", "UPDATE ranges SET weight = weight + 1 WHERE first = 0", "does not match its seal"},
		{"wrong weight and no seal", "UPDATE ranges SET weight = weight + 1, worker = 0, seal = 0 WHERE first = 0",
			"not the 513 that it says"},
		{"another rule", "UPDATE job SET rule = 'B3/S23'", "does not match its seal"},
		{"deleted row", "DELETE FROM gardens" + anyGarden, "counts: the list holds"},
		{"missed Garden", "DELETE FROM gardens" + anyGarden + recount, "is a Garden, but is not listed"},
		{"invented Garden",
			"INSERT INTO gardens VALUES (zeroblob(16), x'000000000000000000000000000001FF', 1, 0, NULL, 36, 0)" + recount,
			"gardens: "},
		{"core too small", "UPDATE gardens SET core = zeroblob(16), orphan_defined = 0, orphan_live = 0" + anyGarden,
			"but has the predecessor"},
		{"wrong images", "UPDATE gardens SET images = 7" + anyGarden + recount, "miscounted"},
	})
}

// In 2^20 states, a random sample would not meet a missed Garden. Its neighbours lead to it.
func TestASampleLooksBesideGardens(t *testing.T) {
	o := verify.Options{States: 100, Gardens: verify.All}
	try(t, searched(t, 5, 4, symmetry.None, "B2/S0", "sieve"), o, []tampering{
		{"missed Garden", "DELETE FROM gardens WHERE live = 13" + recount, "is a Garden, but is not listed"},
	})
}

func TestCertificatesAreChecked(t *testing.T) {
	o := verify.Options{Gardens: verify.All, Tiles: verify.All} // No state is sampled.
	try(t, searched(t, 5, 4, symmetry.None, "B2/S0", "cover"), o, []tampering{
		{"missing tile", "DELETE FROM certificates WHERE tile = (SELECT max(tile) FROM certificates)", "have no certificate"},
		// The last seam was made for a state that no earlier one serves. Each is 2 bytes.
		{"seams removed", "UPDATE certificates SET seams = substr(seams, 1, length(seams) - 2)", "certificates: tile "},
		{"half a seam", "UPDATE certificates SET seams = x'01' WHERE tile = 0", "certificates: tile 0"},
		{"missed Garden", "DELETE FROM gardens" + anyGarden + recount, "it is not a listed Garden"},
	})
	try(t, searched(t, 4, 7, symmetry.Horizontal, "B1/S1", "cover"), o, []tampering{
		{"missed Garden in a turned box", "DELETE FROM gardens" + anyGarden + recount, "it is not a listed Garden"},
	})
}

func TestTheSquareLayoutIsChecked(t *testing.T) {
	row, path := oracle.Squares()[0], filepath.Join(t.TempDir(), "job.eden")
	p := must(cover.SquareLayout(plan.Job{Template: row.Template, Rule: row.Rule}))
	if err := must(store.Create(path, p, tiles.Whole)).Close(); err != nil {
		t.Fatal(err)
	}
	got := must(search.Run(t.Context(), nil, search.Options{Checkpoint: path, Threads: 2}))
	if got.Gardens != row.Gardens || got.States != got.TotalStates {
		t.Fatalf("got %d Gardens in %s states, want %d in all", got.Gardens, got.States, row.Gardens)
	}
	try(t, must(os.ReadFile(path)), verify.Options{Tiles: verify.All}, []tampering{
		{"the rule of another layout", "UPDATE job SET engine = 'cover'", "does not match its seal"},
		{"missed Garden", "DELETE FROM gardens" + anyGarden + recount, "it is not a listed Garden"},
	})
}

func TestOneTileIsCheckedFromValues(t *testing.T) {
	job := plan.Job{Template: must(symmetry.Box(7, 2)), Rule: must(life.ParseRule("B3/S"))}
	p := must(engine.Layout(t.Context(), job, "cover"))
	r := plan.NewResult(0)
	for scanner := must(engine.NewScanner(p, seam.Kernels()[0])); r.Range.End < p.Tiles().End; {
		must(0, scanner.Extend(t.Context(), r))
	}
	checker := verify.NewTileChecker(p)
	certificates := map[uint64][]byte{}
	for _, c := range r.Certificates {
		certificates[c.Tile] = c.Seams
	}
	for tile := range p.Tiles().End {
		if err := checker.Check(t.Context(), tile, certificates[tile], r.Gardens); err != nil {
			t.Fatal(err)
		}
	}
	garden := r.Gardens[0]
	tile := p.TileOf(garden.State)
	coreless := plan.Garden{State: garden.State}
	invented := plan.Garden{State: p.First(tile), Core: symmetry.LowBits(p.Bits())}
	for name, err := range map[string]error{
		"no certificate": checker.Check(t.Context(), tile, nil, r.Gardens),
		"missed Garden":  checker.Check(t.Context(), tile, certificates[tile], nil),
		"false Garden":   checker.Check(t.Context(), tile, certificates[tile], append(r.Gardens, invented)),
		"small core":     checker.Check(t.Context(), tile, certificates[tile], append(r.Gardens, coreless)),
	} {
		if !errors.Is(err, verify.ErrMismatch) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	err := checker.Check(ended, tile, nil, nil)
	if !errors.Is(err, context.Canceled) || errors.Is(err, verify.ErrMismatch) {
		t.Errorf("with its context ended it gave %v", err)
	}
}

// Checked in full, such a certificate takes memory for every half of the tile.
func TestAHopelessCertificateFailsInLittleMemory(t *testing.T) {
	p := must(engine.Layout(t.Context(), plan.Job{Template: must(symmetry.Box(9, 7)), Rule: life.Conway}, "cover"))
	for _, certificate := range [][]byte{nil, make([]byte, 100*p.SeamBytes())} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := verify.NewTileChecker(p).Check(t.Context(), 0, certificate, nil)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, verify.ErrMismatch) || taken > 100<<20 {
			t.Errorf("%d bytes of seams took %d bytes, and gave %v", len(certificate), taken, err)
		}
	}
}

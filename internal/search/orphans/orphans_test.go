package orphans_test

import (
	"context"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/orphans"
	"eden/internal/search/store"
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

func TestKeyForgetsOnlyPlaceAndTurn(t *testing.T) {
	key := func(rows string) string { return orphans.Key(must(life.FromRows(strings.Fields(rows)...))) }
	if key("OO. ?.O") != key("???? ?O.? ?.O? ??O?") {
		t.Error("a turned and shifted orphan has another key")
	}
	if key("OO. ?.O") == key("OO. ..O") || key("OO") == key("OO.") {
		t.Error("a dead cell has the key of a free one")
	}
}

func TestMinimisedOrphansNeedEveryCellAndAreKept(t *testing.T) {
	rule, path := must(life.ParseRule("B2/S0")), filepath.Join(t.TempDir(), "job")
	job := &search.Job{Template: must(symmetry.Box(5, 4)), Rule: rule}
	must(search.Run(t.Context(), job, search.Options{Checkpoint: path}))
	s := must(store.Open(path))
	defer func() { _ = s.Close() }()
	all := store.Query{Order: store.FewestDefined, Limit: -1}.Unfiltered()

	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := orphans.Minimise(stopped, s, must(s.Select(all)), 2, nil); !errors.Is(err, context.Canceled) ||
		must(must(s.Select(all)).Unminimised()) != 3 {
		t.Fatalf("a stopped call gave %v, or called something minimal", err)
	}
	if err := orphans.Minimise(t.Context(), s, must(s.Select(all)), 2, nil); err != nil {
		t.Fatal(err)
	}
	for g, err := range must(s.Select(all)).All() {
		r := orphans.Describe(s, must(g, err))
		if !r.Minimal || oracle.Precede(rule, r.Orphan, nil) {
			t.Fatalf("%q is not a minimal orphan", r.Orphan.Rows())
		}
		for cell := range 20 {
			less, x, y := r.Orphan.Clone(), cell%5, cell/5
			less.Set(x, y, life.Free)
			if r.Orphan.At(x, y) != life.Free && !oracle.Precede(rule, less, nil) {
				t.Errorf("%q does not need cell %d", r.Orphan.Rows(), cell)
			}
		}
	}
}

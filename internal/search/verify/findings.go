package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
	"eden/symmetry"
)

// ErrMismatch matches the error of a result that is wrong. Any other error says nothing of the result.
var ErrMismatch = errors.New("mismatch")

type mismatch struct{ error }

func (mismatch) Is(target error) bool { return target == ErrMismatch }

func mismatchf(format string, args ...any) error { return mismatch{fmt.Errorf(format, args...)} }

// Bad is neighbouring tiles that one worker did, and whose results are wrong.
type Bad struct {
	gray.Range
	By    *plan.Worker // nil if that is unknown
	Cause string       // for the first of them
}

// keptCauses bounds the memory that a checkpoint takes whose every tile is wrong.
const keptCauses = 10_000

// findings gathers the mismatches that can be traced to tiles, from any number of goroutines.
type findings struct {
	mu      sync.Mutex
	tiles   tiles.Set
	causes  map[uint64]string // by tile
	gardens []symmetry.State  // whose rows are wrong

	// These are of the present check. Its first mismatch is that of the lowest tile.
	count     uint64
	first     string
	firstTile uint64
}

// blame notes an error against some tiles if it is a mismatch, so that the check can go
// on. It returns any other error.
func (f *findings) blame(err error, culprits ...uint64) error {
	if !errors.Is(err, ErrMismatch) {
		return err
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	cause, lowest := err.Error(), slices.Min(culprits)
	if f.count == 0 || cmp.Or(cmp.Compare(lowest, f.firstTile), cmp.Compare(cause, f.first)) < 0 {
		f.first, f.firstTile = cause, lowest
	}
	f.count++
	for _, tile := range culprits {
		f.tiles.Add(gray.Range{First: tile, End: tile + 1})
		if f.causes[tile] == "" && len(f.causes) < keptCauses {
			f.causes[tile] = cause
		}
	}
	return nil
}

// endCheck returns the mismatches of the present check as one, or nil.
func (f *findings) endCheck() error {
	count := f.count
	f.count = 0
	switch count {
	case 0:
		return nil
	case 1:
		return mismatchf("%s", f.first)
	}
	return mismatchf("%s (the first of %d mismatches)", f.first, count)
}

// blameFinders is blame for the tiles whose scan decides a state.
func (v *Verifier) blameFinders(err error, state symmetry.State) error {
	if err == nil {
		return nil
	}
	largest, _ := v.plan.Class(plan.Garden{State: state.And(symmetry.LowBits(v.plan.Bits()))})
	return v.found.blame(err, v.plan.Finders(largest.State)...)
}

// blameRow is blameFinders for a listed Garden, whose row a repair must drop.
func (v *Verifier) blameRow(err error, state symmetry.State) error {
	if errors.Is(err, ErrMismatch) {
		v.found.mu.Lock()
		v.found.gardens = append(v.found.gardens, state)
		v.found.mu.Unlock()
	}
	return v.blameFinders(err, state)
}

// Bad lists, in order, the finished tiles that Run has found to be wrong.
func (v *Verifier) Bad(ctx context.Context) ([]Bad, error) {
	if v.audit == nil {
		return nil, nil
	}
	var all []Bad
	for _, r := range v.audit.Bad {
		all = append(all, Bad{r.Range, r.By, r.Cause})
	}
	if wrong := v.found.tiles.Intersect(v.audit.Done); wrong.Len() > 0 {
		shares, err := v.store.Shares(ctx, wrong)
		if err != nil {
			return nil, err
		}
		for _, share := range shares {
			all = append(all, Bad{share.Range, share.By, cmp.Or(v.found.causes[share.First], "it failed a check")})
		}
	}
	slices.SortStableFunc(all, func(a, b Bad) int { return cmp.Compare(a.First, b.First) })
	return all, nil
}

package store

import (
	"cmp"
	"context"
	"errors"
	"os"
	"reflect"
	"slices"

	"eden/internal/checkpoint"
	"eden/internal/search/tiles"
)

// Gaps are what a merged checkpoint lacks.
type Gaps struct {
	Tiles *tiles.Set
	// Shards are those that hold the tiles, if the job was cut in just one way.
	Shards []tiles.Shard
}

// Merge adds the work of some checkpoints to the one at out, which it creates
// if need be, and which then stands for the whole job. Tiles that several of
// them hold count once, and must have the same Gardens in each. A damaged input
// is refused. On an error out is as it was.
func Merge(ctx context.Context, out string, paths []string) (gaps Gaps, err error) {
	unlock, err := Lock(out)
	if err != nil {
		return gaps, err
	}
	defer unlock()
	var merged *Store
	model := out
	if checkpoint.Exists(out) {
		paths = slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return sameFile(path, out) })
		merged, err = Open(out)
	} else {
		model = paths[0]
		merged, err = createLike(out, model)
	}
	if err != nil {
		return gaps, err
	}
	gaps, err = merged.absorbAll(ctx, paths, model)
	if err = errors.Join(err, merged.Close()); err != nil && model != out {
		_ = os.Remove(out)
	}
	return gaps, err
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

func createLike(path, model string) (*Store, error) {
	in, err := Open(model)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }()
	return Create(path, in.Plan, tiles.Whole)
}

// absorbAll opens one input at a time, since there may be thousands. It first reads the
// workers of all, so that the result does not depend on which input tells of a catch.
// An error names the model as the checkpoint that an input differs from.
func (s *Store) absorbAll(ctx context.Context, paths []string, model string) (Gaps, error) {
	tally, err := s.sound(ctx)
	if err != nil {
		return Gaps{}, err
	}
	cuts := []int{s.Shard.Count}
	rosters := []roster{tally.Workers}
	err = s.eachInput(paths, model, func(in *Store) error {
		cuts = append(cuts, in.Shard.Count)
		return in.read(ctx, func(tx transaction) error {
			workers, err := in.workers(tx)
			rosters = append(rosters, rosterOf(workers))
			return cmp.Or(err, ctx.Err())
		})
	})
	if err != nil {
		return Gaps{}, err
	}
	err = s.writePatiently(ctx, func(w *writer) error {
		m, err := newMerger(w, rosters)
		if err != nil {
			return err
		}
		tally = m.tally
		if err := s.eachInput(paths, model, m.absorb); err != nil {
			return err
		}
		return m.conclude()
	})
	gaps := Gaps{Tiles: tiles.Of(s.Plan.Tiles()).Minus(tally.Done)}
	cuts = slices.Compact(slices.DeleteFunc(cuts, func(n int) bool { return n == 1 }))
	if len(cuts) == 1 {
		gaps.Shards = tiles.ShardsOf(gaps.Tiles, cuts[0], s.Plan.Tiles().Len())
	}
	return gaps, err
}

// eachInput opens checkpoints of this one's job in turn.
func (s *Store) eachInput(paths []string, model string, use func(in *Store) error) error {
	for _, path := range paths {
		in, release, err := OpenAtRest(path)
		if err != nil {
			return err
		}
		if err = s.checkSameJob(in, model); err == nil {
			err = use(in)
		}
		release()
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) checkSameJob(in *Store, model string) error {
	want, got := s.Plan.Record(), in.Plan.Record()
	switch {
	case got.Template != want.Template || got.Symmetry != want.Symmetry || got.Rule != want.Rule:
		return checkpoint.Refuse(in.Path, "holds another job (%s) than %s (%s)", in.Plan, model, s.Plan)
	case in.Plan.Engine != s.Plan.Engine:
		return checkpoint.Refuse(in.Path, "holds another job than %s: "+
			"it was searched by the %s engine, not the %s, so their tiles differ", model, in.Plan.Engine, s.Plan.Engine)
	case got.Certify && !want.Certify:
		return checkpoint.Refuse(in.Path, "keeps certificates, and %s does not", model)
	case got.Certify != want.Certify:
		return checkpoint.Refuse(in.Path, "keeps no certificates, and %s does", model)
	case !reflect.DeepEqual(got, want):
		return checkpoint.Refuse(in.Path, "holds another job than %s: a different release cut it into other tiles", model)
	}
	return nil
}

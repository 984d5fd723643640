package keeper

import (
	"context"
	"errors"
	"maps"
	"slices"

	"eden/hunt/saved"
	"eden/internal/base/blame"
	"eden/internal/checkpoint"
	"eden/internal/hunt/journal"
	"eden/internal/hunt/portfolio"
)

// Merge adds some checkpoints of one hunt to the one at out, which it creates if
// need be. It proves their finds again, and changes nothing unless all of them hold.
func Merge(ctx context.Context, out string, inputs []string, threads int) (Snapshot, error) {
	if len(inputs) == 0 {
		return Snapshot{}, blame.Job(errors.New("there is no checkpoint to merge"))
	}
	unlock, err := checkpoint.Lock(out)
	if err != nil {
		return Snapshot{}, err
	}
	defer unlock()
	var (
		sum   *journal.Journal
		pools *portfolio.Hunt
	)
	if checkpoint.Exists(out) {
		sum, pools, err = read(out, nil)
	} else if sum, err = journal.Read(inputs[0]); err == nil {
		sum.Finds, sum.Runs = nil, map[string]saved.Run{}
		pools, err = portfolio.New(sum.Job)
	}
	for _, path := range inputs {
		if err != nil {
			break
		}
		err = add(ctx, sum, pools, path, threads)
		if errors.Is(err, ErrFalseClaim) {
			err = checkpoint.Refuse(path, "is damaged: it holds %v", err)
		}
	}
	if err != nil {
		return Snapshot{}, err
	}
	sum.State = pools.Marshal()
	return newSnapshot(sum, pools.Status(), false), sum.Write(out)
}

func add(ctx context.Context, sum *journal.Journal, pools *portfolio.Hunt, path string, threads int) error {
	j, theirs, err := read(path, &sum.Job)
	if err != nil {
		return err
	}
	for _, f := range j.Finds {
		if !slices.ContainsFunc(sum.Finds, func(other saved.Find) bool { return other.Pattern.Equal(f.Pattern) }) {
			if err := Confirm(ctx, sum.Job, f, threads); err != nil {
				return err
			}
			insert(sum, f)
		}
	}
	if err := dropFalse(ctx, sum, theirs, threads); err != nil {
		return err
	}
	maps.DeleteFunc(j.Runs, func(name string, r saved.Run) bool { return r.Seconds < sum.Runs[name].Seconds })
	maps.Copy(sum.Runs, j.Runs)
	return pools.Merge(theirs.Marshal())
}

// dropFalse takes from some pools each pattern that would beat every find, but is no Garden.
func dropFalse(ctx context.Context, j *journal.Journal, pools *portfolio.Hunt, threads int) error {
	for {
		s := pools.Status()
		if s.Best == nil || best(j) != nil && s.Cost >= j.Job.Cost(best(j).Pattern) {
			return nil
		}
		if _, err := admit(ctx, j.Job, s.Best, threads); !errors.Is(err, ErrFalseClaim) {
			return err
		}
		pools.Drop(s.Best)
	}
}

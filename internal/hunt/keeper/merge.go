package keeper

import (
	"context"
	"errors"
	"maps"
	"slices"

	"eden/internal/base/blame"
	"eden/internal/checkpoint"
	"eden/internal/hunt/beam"
	"eden/internal/hunt/journal"
)

// Merge adds some checkpoints of one hunt to the one at out, which it creates if
// need be. It proves their finds again, and changes nothing unless all of them hold.
func Merge(ctx context.Context, out string, inputs []string, threads int) (Status, error) {
	if len(inputs) == 0 {
		return Status{}, blame.Job(errors.New("there is no checkpoint to merge"))
	}
	unlock, err := checkpoint.Lock(out)
	if err != nil {
		return Status{}, err
	}
	defer unlock()
	var (
		sum   *journal.Journal
		pools *beam.Hunt
	)
	if checkpoint.Exists(out) {
		sum, pools, err = read(out, nil)
	} else if sum, err = journal.Read(inputs[0]); err == nil {
		sum.Finds, sum.Runs = nil, map[string]journal.Run{}
		pools, err = beam.New(sum.Job)
	}
	for _, path := range inputs {
		if err != nil {
			break
		}
		if err = add(ctx, sum, pools, path, threads); errors.Is(err, ErrFalseClaim) {
			err = checkpoint.Refuse(path, "is damaged: it holds %v", err)
		}
	}
	if err != nil {
		return Status{}, err
	}
	sum.State = pools.Marshal()
	return newStatus(sum, pools.Status()), sum.Write(out)
}

func add(ctx context.Context, sum *journal.Journal, pools *beam.Hunt, path string, threads int) error {
	j, theirs, err := read(path, &sum.Job)
	if err != nil {
		return err
	}
	for _, f := range j.Finds {
		if !slices.ContainsFunc(sum.Finds, func(other journal.Find) bool { return other.Pattern.Equal(f.Pattern) }) {
			if err := confirm(ctx, sum.Job, f, threads); err != nil {
				return err
			}
			insert(sum, f)
		}
	}
	if s := theirs.Status(); s.Best != nil && (best(sum) == nil || s.Cost < sum.Job.Objective.Cost(best(sum).Pattern)) {
		if err := confirm(ctx, sum.Job, journal.Find{Pattern: s.Best}, threads); err != nil {
			return err
		}
	}
	maps.DeleteFunc(j.Runs, func(name string, r journal.Run) bool { return r.Seconds < sum.Runs[name].Seconds })
	maps.Copy(sum.Runs, j.Runs)
	return pools.Merge(j.State)
}

package keeper

import (
	"context"
	"errors"
	"slices"

	"eden/hunt/saved"
	"eden/hunt/spec"
	"eden/internal/hunt/journal"
	"eden/life"
	"eden/symmetry"
)

// Adopt proves some known orphans, and adds them to a checkpoint's finds and pools. It creates
// the checkpoint if need be, and changes nothing unless all of them hold. One that does not go back
// far enough for the job is no find, but the cascade grows patterns around it.
func Adopt(ctx context.Context, o Options, orphans []*life.Pattern, threads int) error {
	job, err := jobOf(o)
	if err != nil {
		return err
	}
	var finds []saved.Find
	var seeds []*life.Pattern
	for i, p := range orphans {
		f, err := admit(ctx, job, p, threads)
		var refusal *falseClaim
		switch {
		case err == nil:
			finds = append(finds, f)
		case !errors.As(err, &refusal):
			return err
		case refusal.shallow:
			seeds = append(seeds, f.Pattern)
		default:
			return &NoFindError{i, "it " + refusal.fault}
		}
	}
	k, err := Open(o)
	if err != nil {
		return err
	}
	defer k.Close()
	for _, f := range finds {
		// A find of an earlier run may be the same, or what it shrank to.
		known := func(g saved.Find) bool { return g.Given && job.Cost(g.Pattern) <= job.Cost(f.Pattern) }
		if !slices.ContainsFunc(k.journal.Finds, known) {
			insert(k.journal, f)
		}
		k.Pools.Adopt(f.Pattern)
	}
	for _, p := range seeds {
		k.Pools.Seed(p)
	}
	k.Stop()
	return k.Save()
}

// A NoFindError says which of the orphans that a hunt was given does not suit it, and why.
type NoFindError struct {
	Index int
	Cause string
}

func (e *NoFindError) Error() string { return e.Cause }

func jobOf(o Options) (spec.Job, error) {
	if o.Job != nil {
		return *o.Job, checkJob(*o.Job, o.Goal)
	}
	j, err := journal.Read(o.Checkpoint)
	if err != nil {
		return spec.Job{}, err
	}
	return j.Job, nil
}

// admit proves an orphan, which it turns on its side if only then it fits.
func admit(ctx context.Context, job spec.Job, p *life.Pattern, threads int) (f saved.Find, err error) {
	f = saved.Find{Pattern: p.Trim(life.Free), Given: true}
	if err := fits(job, f.Pattern); err != nil {
		f.Pattern = symmetry.Transpose.Pattern(f.Pattern)
		if fits(job, f.Pattern) != nil {
			return f, &falseClaim{pattern: p, fault: "does not fit: " + err.Error()}
		}
	}
	if f.Ancestor, err = ancestorOf(ctx, job, f.Pattern); err != nil {
		return f, err
	}
	return f, refute(ctx, job, f.Pattern, threads)
}

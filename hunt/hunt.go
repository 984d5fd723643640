// Package hunt looks for small orphans in boxes far too large to search, and for patterns that go
// back only so many generations. It has two methods. One fixes a height, and grows patterns a column
// at a time, by a beam search that learns as it goes. The other mutates symmetric squares of any size.
// A fresh solver proves each new best before it is stored or shown.
//
// A hunt is a heuristic: it never shows that there is no orphan, or none smaller.
// To spread one over many machines, see coordinator.OpenHunt.
package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"eden/hunt/spec"
	"eden/internal/base/blame"
	"eden/internal/base/progress"
	"eden/internal/checkpoint"
	"eden/internal/cpu"
	"eden/internal/hunt/keeper"
	"eden/jobs"
	"eden/life"
)

type (
	// A Job is what to hunt for: a Rule, an Objective, and perhaps a Height, a Size, Generations,
	// a Symmetry and a Template. Package spec describes them.
	Job = spec.Job
	// An Objective is what a hunt makes small.
	Objective = spec.Objective
	// A Symmetry says which patterns a hunt tries.
	Symmetry = spec.Symmetry
	// Progress says how far Verify is.
	Progress = jobs.Steps
)

// The objectives, the symmetries and the limits.
const (
	Width   = spec.Width
	Defined = spec.Defined
	Live    = spec.Live

	Either = spec.Either // both of the others, as each pays
	None   = spec.None
	Mirror = spec.Mirror // patterns that stay the same upside down

	MaxHeight      = spec.MaxHeight
	MaxSize        = spec.MaxSize
	MaxGenerations = spec.MaxGenerations
)

// ErrBadJob matches the error of a job that cannot be run as asked, or of a
// file that is not the checkpoint it should be. Nothing on disk has changed.
var ErrBadJob = jobs.ErrBadJob

// Options say how to run a hunt. All may be left out.
type Options struct {
	// Checkpoint is the file to resume or create. The default is named after the
	// job and the seed, in the current folder.
	Checkpoint string
	// Goal, unless 0, ends the hunt at a find that costs so much or less.
	Goal int
	// Seed is by default the checkpoint's, or else random. One thread and one seed
	// give the same finds again.
	Seed *uint64
	// Threads is by default the processors that the process may use.
	Threads int
	// Progress is called once the checkpoint is open, a few times a second, and at the end.
	Progress func(Status)
}

// File returns the checkpoint that Run uses for a job, such as hunt-6-width-B3S23.eden.
func (o Options) File(job *Job) string {
	if o.Checkpoint != "" || job == nil {
		return o.Checkpoint
	}
	words := []string{"hunt"}
	if job.Height != 0 {
		words = append(words, fmt.Sprint(job.Height))
	}
	if job.Size != 0 {
		words = append(words, fmt.Sprint("size", job.Size))
	}
	if job.Depth() > 1 {
		words = append(words, fmt.Sprint("generations", job.Generations))
	}
	words = append(words, string(job.Objective), job.Rule.String())
	if job.Symmetry != Either {
		words = append(words, string(job.Symmetry))
	}
	if job.Template != nil {
		words = append(words, "template"+checkpoint.Digest(job.String()))
	}
	if o.Seed != nil {
		words = append(words, fmt.Sprint("seed", *o.Seed))
	}
	return checkpoint.Name(words...)
}

// Run starts or resumes a hunt, and returns when it meets its goal or ctx is done.
// Unlike in other calls, neither is an error, since that is how most hunts end. It may
// then take a few seconds more, to prove its last find. A find that beats a published
// record is also saved as RLE, beside the checkpoint.
//
// The job may be nil if the checkpoint exists; a goal that the last run did not
// meet then stands. With an error, the status is nil unless the checkpoint opened.
func Run(ctx context.Context, job *Job, o Options) (*Status, error) {
	options, err := o.forKeeper(job)
	if err != nil {
		return nil, err
	}
	k, err := keeper.Open(options)
	if err != nil {
		return nil, err
	}
	defer k.Close()
	status := func() Status { return newStatus(k.Snapshot()) }
	err = progress.Follow(status, o.Progress, func() error { return k.Run(ctx, threadCount(o.Threads)) })
	return new(status()), err
}

func (o Options) forKeeper(job *Job) (keeper.Options, error) {
	path := o.File(job)
	if path == "" {
		return keeper.Options{}, blame.Job(errors.New("a hunt needs a job or a checkpoint"))
	}
	return keeper.Options{Checkpoint: path, Job: job, Goal: o.Goal, Seed: o.Seed}, nil
}

// StartFrom proves some known orphans, and puts them in the checkpoint that Run would use, which it
// creates if need be. The hunt then tries to improve them. An orphan is turned on its side if only then
// it fits the job. One that does not go back far enough becomes the centre of larger patterns.
// If one has too old an ancestor, or does not fit, the error matches ErrBadJob and holds a
// *StartError. If ctx is done first, it returns ctx's error and changes nothing.
func StartFrom(ctx context.Context, job *Job, o Options, orphans ...*life.Pattern) error {
	options, err := o.forKeeper(job)
	if err != nil {
		return err
	}
	err = keeper.Adopt(ctx, options, orphans, threadCount(o.Threads))
	if refusal, ok := errors.AsType[*keeper.NoFindError](err); ok {
		return blame.Job(&StartError{refusal.Index, refusal.Cause})
	}
	return err
}

// A StartError says why a hunt cannot start from one of the orphans that it was given.
type StartError struct {
	// Index is the orphan's place among them, from 0.
	Index int
	// Cause is a clause such as "it has a grandparent".
	Cause string
}

func (e *StartError) Error() string {
	return fmt.Sprintf("the hunt cannot start from pattern %d: %s", e.Index+1, e.Cause)
}

// Read returns the status of a checkpoint, which a hunt may be adding to.
func Read(checkpoint string) (Status, error) { return describe(keeper.Read(checkpoint)) }

// Merge adds the finds, pools and lessons of some checkpoints of one job to the one
// at out, which it creates if need be. It proves their finds again first.
func Merge(ctx context.Context, out string, inputs ...string) (Status, error) {
	return describe(keeper.Merge(ctx, out, inputs, cpu.Threads()))
}

func describe(s keeper.Snapshot, err error) (Status, error) {
	if err != nil {
		return Status{}, err
	}
	return newStatus(s), nil
}

func threadCount(wanted int) int { return cmp.Or(max(wanted, 0), cpu.Threads()) }

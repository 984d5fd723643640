// Package hunt looks for small orphans in boxes far too large to search. It fixes
// a height, and grows patterns a column at a time, by a beam search that learns as
// it goes. A fresh solver proves each new best before it is stored or shown.
//
// A hunt is a heuristic: it never shows that there is no orphan, or none smaller.
// To spread one over many machines, see coordinator.OpenHunt.
package hunt

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"strings"
	"time"

	"eden/internal/base/blame"
	"eden/internal/base/progress"
	"eden/internal/cpu"
	"eden/internal/hunt/beam"
	"eden/internal/hunt/keeper"
	"eden/jobs"
)

type (
	// A Job is what to hunt for: a Rule, a Height from 1 to MaxHeight, an Objective,
	// and perhaps a Symmetry and a Template. A template is a *life.Pattern of that
	// height: finds define only cells that it defines, in whichever state.
	Job = beam.Job
	// An Objective is what a hunt makes small.
	Objective = beam.Objective
	// A Symmetry says which patterns a hunt tries.
	Symmetry = beam.Symmetry
	// A Status is what a hunt has found: its Verdict, its best Pattern or nil, that
	// one's Width, Height, Defined and Live, and all its Finds, the best first.
	// docs/hunt.md lists the fields.
	Status = keeper.Status
	// A Find is a proved orphan that was the best in its time, and its measures.
	Find = keeper.Find
	// A Report says whether a checkpoint is OK, and has one of its Checks for each find.
	Report = keeper.Report
	// Progress says how far Verify is.
	Progress = progress.Steps
)

// The objectives, the symmetries and the greatest height.
const (
	Width   = beam.Width
	Defined = beam.Defined
	Live    = beam.Live

	Either = beam.Either // both of the others, as each pays
	None   = beam.None
	Mirror = beam.Mirror // patterns that stay the same upside down

	MaxHeight = beam.MaxHeight
)

// ErrBadJob matches the error of a job that cannot be run as asked, or of a
// file that is not the checkpoint it should be. Nothing on disk has changed.
var ErrBadJob = jobs.ErrBadJob

// tellEvery spaces the calls of Options.Progress.
const tellEvery = 200 * time.Millisecond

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
	// Progress is called once the checkpoint is open, and then a few times a second.
	Progress func(Status)
}

// File returns the checkpoint that Run uses for a job, such as hunt-6-width-B3S23.eden.
func (o Options) File(job *Job) string {
	if o.Checkpoint != "" || job == nil {
		return o.Checkpoint
	}
	words := []string{"hunt", fmt.Sprint(job.Height), string(job.Objective), strings.ReplaceAll(job.Rule.String(), "/", "")}
	if job.Symmetry != Either {
		words = append(words, string(job.Symmetry))
	}
	if job.Template != nil {
		words = append(words, fmt.Sprintf("template%.4x", sha256.Sum256([]byte(job.String()))))
	}
	if o.Seed != nil {
		words = append(words, fmt.Sprint("seed", *o.Seed))
	}
	return strings.Join(words, "-") + ".eden"
}

// Run starts or resumes a hunt, and returns when it meets its goal or ctx is done.
// Neither is an error. It may then take a few seconds more, to prove its last find.
//
// The job may be nil if the checkpoint exists; a goal that the last run did not
// meet then stands. With an error, the status is nil unless the checkpoint opened.
func Run(ctx context.Context, job *Job, o Options) (*Status, error) {
	if o.Checkpoint = o.File(job); o.Checkpoint == "" {
		return nil, blame.Job(errors.New("a hunt needs a job or a checkpoint"))
	}
	k, err := keeper.Open(keeper.Options{Checkpoint: o.Checkpoint, Job: job, Goal: o.Goal, Seed: o.Seed})
	if err != nil {
		return nil, err
	}
	defer k.Close()
	tell := func() {
		if o.Progress != nil {
			o.Progress(k.Status())
		}
	}
	tell()
	ended := make(chan error)
	go func() { ended <- k.Run(ctx, threadCount(o.Threads)) }()
	for ticks := time.Tick(tellEvery); ; tell() {
		select {
		case <-ticks:
		case err := <-ended:
			return new(k.Status()), err
		}
	}
}

// Read returns the status of a checkpoint, which a hunt may be adding to.
func Read(checkpoint string) (Status, error) { return keeper.Read(checkpoint) }

// Verify proves each find of a checkpoint again, and that it is minimal if it says
// so. A mismatch is no error: the report says so. Threads and tell may be zero.
func Verify(ctx context.Context, checkpoint string, threads int, tell func(Progress)) (Report, error) {
	return keeper.Verify(ctx, checkpoint, threadCount(threads), tell)
}

// Merge adds the finds, pools and weights of some checkpoints of one job to the one
// at out, which it creates if need be. It proves their finds again first.
func Merge(ctx context.Context, out string, inputs ...string) (Status, error) {
	return keeper.Merge(ctx, out, inputs, cpu.Threads())
}

func threadCount(wanted int) int { return cmp.Or(max(wanted, 0), cpu.Threads()) }

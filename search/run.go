package search

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"eden/internal/base/blame"
	"eden/internal/base/progress"
	"eden/internal/checkpoint"
	"eden/internal/cluster/local"
	"eden/internal/cpu"
	"eden/internal/search/crew"
	"eden/internal/search/dispatch"
	"eden/internal/search/engine"
	"eden/internal/search/engine/seam"
)

// Options say how to run a search. All may be left out.
type Options struct {
	// Checkpoint is the file to resume or create. The default is named after the
	// job, in the current folder.
	Checkpoint string
	// If Shards is not 0, only part Shard of so many is searched, counting from 0.
	Shard, Shards int
	// Certify keeps certificates for a new job, so that Verify can derive its result
	// again. The cover always does.
	Certify bool
	// Threads is by default the processors that the process may use. Fewer are started
	// if they would not fit in the memory that is free.
	Threads int
	// Warn, unless nil, hears that memory is short, in words for the user.
	Warn func(text string)
	// Progress is called once the checkpoint is open, a few times a second, and at the end.
	Progress func(Status)
}

// File returns the checkpoint that Run uses for a job, such as 10x10-90-B3S23.eden.
func (o Options) File(job *Job) string {
	if o.Checkpoint != "" || job == nil {
		return o.Checkpoint
	}
	t := job.Template
	words := []string{fmt.Sprintf("%dx%d", t.Width(), t.Height()), job.Symmetry.String(), job.Rule.String()}
	if !t.IsBox() {
		words = append(words, "template"+checkpoint.Digest(t.String()))
	}
	if name, _ := engine.ParseName(job.Engine); name != engine.Auto {
		words = append(words, name)
	}
	if o.Certify {
		words = append(words, "certified")
	}
	if o.Shards > 1 {
		words = append(words, fmt.Sprintf("shard%dof%d", o.Shard, o.Shards))
	}
	return checkpoint.Name(words...)
}

// An Outcome is where a run has left its checkpoint.
type Outcome struct {
	Summary
	// Checkpoint is the path of the file.
	Checkpoint string `json:"checkpoint"`
	// Stats say where the work of this run went.
	Stats []Stage `json:"stats,omitempty"`
}

// Run searches a job to its end, or resumes it. The job may be nil if the
// checkpoint exists.
//
// If ctx is done first, Run saves the finished tiles and returns ctx's error. With
// any error, the outcome is nil unless the checkpoint could be opened.
func Run(ctx context.Context, job *Job, o Options) (_ *Outcome, err error) {
	if o.Checkpoint = o.File(job); o.Checkpoint == "" {
		return nil, blame.Job(errors.New("a search needs a job or a checkpoint"))
	}
	if _, err := kernel(); err != nil {
		return nil, err
	}
	opening, opened := pastDeadline(ctx)
	c, err := dispatch.Open(opening, dispatch.Options{
		Checkpoint: o.Checkpoint,
		Job:        (*dispatch.Job)(job),
		Shard:      o.Shard,
		Shards:     o.Shards,
		Certify:    o.Certify,
	})
	opened()
	if errors.Is(err, context.Canceled) {
		return nil, fmt.Errorf("stopped before the checkpoint was ready, so no work was done: %w", ctx.Err())
	} else if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, c.Close()) }()
	status := func() Status { return c.Status().(Status) }
	err = progress.Follow(status, o.Progress, func() error {
		return local.Run(ctx, c, o.Threads, o.Warn, crew.NewRole)
	})
	outcome := &Outcome{status().Summary, o.Checkpoint, c.Stats()}
	if err == nil && !outcome.Finished() {
		err = ctx.Err()
	}
	return outcome, err
}

// openingGrace is how long a checkpoint may take to open, once the time is up. Tests shorten it.
var openingGrace = 1500 * time.Millisecond

// pastDeadline returns a context that ends at once if ctx is cancelled, but only after a
// grace if its time runs out. So a very short time limit still leaves a checkpoint to
// resume, unless the job's states are so hard that choosing an engine takes seconds.
func pastDeadline(ctx context.Context) (context.Context, func()) {
	patient, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() {
		if errors.Is(ctx.Err(), context.Canceled) {
			cancel()
		}
		time.AfterFunc(openingGrace, cancel)
	})
	return patient, func() {
		stop()
		cancel()
	}
}

func threads(wanted int) int { return cmp.Or(max(wanted, 0), cpu.Threads()) }

func kernel() (*seam.Kernel, error) {
	k, err := seam.ChooseKernel()
	if err != nil {
		return nil, blame.Job(err)
	}
	return k, nil
}

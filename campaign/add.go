package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"eden/hunt"
	"eden/internal/base/atomicfile"
	"eden/internal/base/blame"
	"eden/internal/campaign/folder"
	"eden/internal/checkpoint"
	"eden/internal/hunt/keeper"
	"eden/internal/kinds"
	"eden/internal/search/dispatch"
	"eden/life"
	"eden/search"
)

// ErrDuplicate matches the error of a job that the campaign has already. It matches ErrBadJob too.
var ErrDuplicate = errors.New("it is in the campaign already")

// AddOptions say what a campaign asks of a job.
type AddOptions struct {
	// Uncertified has a search keep no certificates, unless its engine always does. Such a
	// search cannot be checked, so only trusted people get it.
	Uncertified bool
	// Goal and Budget end a hunt: at a find that costs so much or less, or after so much
	// processor time. It needs at least one of them. To add a hunt again changes them.
	Goal   int
	Budget time.Duration
	// Seed is where the seeds of a hunt's workers start. It is random by default.
	Seed *uint64
	// From are known orphans for a new hunt to start from.
	From []*life.Pattern
}

// AddSearch adds a search to the end of the list, and makes the campaign if need be.
func AddSearch(ctx context.Context, dir string, job *search.Job, o AddOptions) (JobStatus, error) {
	return add(dir, kinds.Search, search.Options{}.File(job), o, func(path string) error {
		s, err := dispatch.Open(ctx, dispatch.Options{Checkpoint: path, Job: (*dispatch.Job)(job), Certify: !o.Uncertified})
		if err != nil {
			return err
		}
		return s.Close()
	})
}

// AddHunt adds a hunt to the end of the list, and makes the campaign if need be.
func AddHunt(ctx context.Context, dir string, job *hunt.Job, o AddOptions) (JobStatus, error) {
	return add(dir, kinds.Hunt, hunt.Options{}.File(job), o, func(path string) error {
		k, err := keeper.Open(keeper.Options{Checkpoint: path, Job: job, Goal: o.Goal, Seed: o.Seed})
		if err != nil {
			return err
		}
		k.Close()
		if len(o.From) == 0 {
			return nil
		}
		return hunt.StartFrom(ctx, job, hunt.Options{Checkpoint: path, Goal: o.Goal}, o.From...)
	})
}

// Adopt adds a copy of a checkpoint of either kind, and makes the campaign if need be. It
// proves the copy's finds again, and a shard becomes its whole job. The campaign then
// finishes the job, and checks every certificate that the copy came with.
func Adopt(ctx context.Context, dir, checkpoint string, o AddOptions) (JobStatus, error) {
	kind := kinds.Of(checkpoint)
	if _, err := kind.Read(checkpoint); err != nil {
		return JobStatus{}, err
	}
	return add(dir, kind, filepath.Base(checkpoint), o, func(path string) error {
		return kind.Adopt(ctx, checkpoint, path)
	})
}

// add makes a job's checkpoint under another name, and then gives it its own and lists it in one step.
func add(dir string, kind *kinds.Kind, fileName string, o AddOptions, create func(string) error) (JobStatus, error) {
	if fileName == "" || o.Goal < 0 || o.Budget < 0 {
		return JobStatus{}, blame.Job(errors.New("there is no job to add, or its goal or budget is negative"))
	}
	f := folder.Folder(dir)
	if err := f.Make(); err != nil {
		return JobStatus{}, err
	}
	drafts, err := os.MkdirTemp(dir, ".new-")
	if err != nil {
		return JobStatus{}, err
	}
	defer func() { _ = os.RemoveAll(drafts) }()
	draft := filepath.Join(drafts, "job"+checkpoint.Extension)
	if err := create(draft); err != nil {
		return JobStatus{}, err
	}
	job, err := entryOf(kind, draft, o)
	if err != nil {
		return JobStatus{}, err
	}
	err = f.Update(func(list *folder.List) error {
		if i := slices.IndexFunc(list.Jobs, func(other folder.Job) bool { return other.ID == job.ID }); i >= 0 {
			job.Name = list.Jobs[i].Name
			if job == list.Jobs[i] {
				return blame.Job(fmt.Errorf("%s is not added: %w", job.Name, ErrDuplicate))
			}
			list.Jobs[i] = job
			return nil
		}
		job.Name = freeName(f, list, fileName)
		list.Jobs = append(list.Jobs, job)
		return atomicfile.Replace(draft, f.Checkpoint(job.Name))
	})
	if err != nil {
		return JobStatus{}, err
	}
	l := readLook(f, job, nil)
	return newJobStatus(f, l, l.standing), l.failure
}

// entryOf returns a checkpoint's line of the list, but for its name.
func entryOf(kind *kinds.Kind, path string, o AddOptions) (folder.Job, error) {
	status, err := kind.Read(path)
	if err != nil {
		return folder.Job{}, err
	}
	overview := status.Overview()
	job := folder.Job{Kind: kind.Name, ID: overview.JobID, TrustedOnly: !kind.Report(status).Checkable, Goal: o.Goal}
	switch limited := o.Goal > 0 || o.Budget > 0; {
	case overview.OpenEnded && !limited:
		return job, blame.Job(fmt.Errorf("a %s in a campaign needs a goal or a budget of core time, "+
			"or the jobs after it would never start", kind.Name))
	case !overview.OpenEnded && limited:
		return job, blame.Job(fmt.Errorf("a %s runs to its end, so it takes no goal and no budget", kind.Name))
	case o.Budget > 0:
		job.Budget = overview.CoreSeconds + o.Budget.Seconds()
	}
	return job, nil
}

var unfitForName = regexp.MustCompile(`^[^A-Za-z0-9]+|[^\w.+=-]`)

// freeName returns a job's name that is like a file's. Some file systems take no notice of case.
func freeName(f folder.Folder, list *folder.List, fileName string) string {
	base := unfitForName.ReplaceAllString(strings.TrimSuffix(fileName, checkpoint.Extension), "")
	base = cmp.Or(base[:min(len(base), 150)], "job")
	name := base
	taken := func(job folder.Job) bool { return strings.EqualFold(job.Name, name) }
	for n := 2; slices.ContainsFunc(list.Jobs, taken) || checkpoint.Exists(f.Checkpoint(name)); n++ {
		name = fmt.Sprintf("%s-%d", base, n)
	}
	return name
}

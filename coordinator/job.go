package coordinator

import (
	"context"
	"errors"

	"eden/internal/base/blame"
	"eden/internal/checkpoint"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/jobs"
	"eden/life"
	"eden/symmetry"
)

// A Job is a space of patterns to search for Gardens.
type Job struct {
	Template symmetry.Template
	Symmetry symmetry.Group
	Rule     life.Rule
	// Engine is "auto" or empty, "sat", "sieve" or "cover".
	Engine string
}

// ErrBadJob matches the error of a job that cannot be run as asked, or of a
// file that cannot be its checkpoint. Nothing on disk has changed.
var ErrBadJob = jobs.ErrBadJob

// openStore resumes a checkpoint or creates it. The caller holds its lock.
func openStore(ctx context.Context, o Options) (*store.Store, error) {
	shard := tiles.Whole
	if o.Shards != 0 {
		shard = tiles.Shard{Index: o.Shard, Count: o.Shards}
	}
	if err := shard.Check(); err != nil {
		return nil, blame.Job(err)
	}
	if checkpoint.Exists(o.Checkpoint) {
		s, err := store.Open(o.Checkpoint)
		if err != nil {
			return nil, err
		}
		if err = o.Job.checkAgainst(s); err == nil && o.Shards != 0 && shard != s.Shard {
			held := "shard " + s.Shard.String()
			if s.Shard == tiles.Whole {
				held = "all shards"
			}
			err = checkpoint.Refuse(s.Path, "holds another job: %s, not %s", held, shard)
		}
		if err == nil && o.Certify && !s.Plan.Certified() {
			err = checkpoint.Refuse(s.Path, "was started without --certify, so its tiles have no certificates: name another checkpoint")
		}
		if err != nil {
			return nil, errors.Join(err, s.Close())
		}
		return s, nil
	}
	if o.Job == nil {
		return nil, checkpoint.Refuse(o.Checkpoint, "does not exist, and no job was given to start it with")
	}
	p, err := engine.Layout(ctx, plan.Job{Template: o.Job.Template, Group: o.Job.Symmetry, Rule: o.Job.Rule}, o.Job.Engine)
	if err != nil {
		return nil, err
	}
	p.Certify = o.Certify && !p.Product
	return store.Create(o.Checkpoint, p, shard)
}

// checkAgainst returns an error unless a checkpoint holds the job. Any holds a nil job.
func (j *Job) checkAgainst(s *store.Store) error {
	if j == nil {
		return nil
	}
	name, err := engine.ParseName(j.Engine)
	switch p := s.Plan; {
	case err != nil:
		return blame.Job(err)
	case p.Template().String() != j.Template.String() || p.Group() != j.Symmetry || p.Rule != j.Rule:
		return checkpoint.Refuse(s.Path, "holds another job (%s): name another checkpoint, or leave the job out to resume that one", p)
	case name != engine.Auto && name != p.Engine:
		return checkpoint.Refuse(s.Path, "holds another job: it was started with the %s engine, not %s", p.Engine, name)
	}
	return nil
}

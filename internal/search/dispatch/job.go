package dispatch

import (
	"context"
	"errors"

	"eden/internal/base/blame"
	"eden/internal/checkpoint"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/life"
	"eden/symmetry"
)

// A Job is a space of patterns to search. Package search describes it.
type Job struct {
	Template symmetry.Template
	Symmetry symmetry.Group
	Rule     life.Rule
	Engine   string
}

// Layout cuts the job into tiles. A nil or empty job is refused.
func (j *Job) Layout(ctx context.Context) (*plan.Plan, error) {
	if j == nil || j.Template.Width() == 0 {
		return nil, blame.Job(errors.New("the job has no box or template to search"))
	}
	return engine.Layout(ctx, plan.Job{Template: j.Template, Group: j.Symmetry, Rule: j.Rule}, j.Engine)
}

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
		if err := o.checkAgainst(s, shard); err != nil {
			return nil, errors.Join(err, s.Close())
		}
		return s, nil
	}
	if o.Job == nil {
		return nil, checkpoint.Refuse(o.Checkpoint, "does not exist, and no job was given to start it with")
	}
	p, err := o.Job.Layout(ctx)
	if err != nil {
		return nil, err
	}
	p.Certify = o.Certify && !p.Product
	return store.Create(o.Checkpoint, p, shard)
}

// checkAgainst returns an error unless a checkpoint is what the options ask for.
func (o Options) checkAgainst(s *store.Store, shard tiles.Shard) error {
	if err := o.Job.checkAgainst(s); err != nil {
		return err
	}
	switch otherShard := o.Shards != 0 && shard != s.Shard; {
	case otherShard && s.Shard == tiles.Whole:
		return checkpoint.Refuse(s.Path, "holds another job: all shards, not %s", shard)
	case otherShard:
		return checkpoint.Refuse(s.Path, "holds another job: shard %s, not %s", s.Shard, shard)
	case o.Certify && !s.Plan.Certified():
		return checkpoint.Refuse(s.Path, "was started without certificates, so its tiles have none: name another checkpoint")
	}
	return nil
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
		return checkpoint.Refuse(s.Path,
			"holds another job (%s): name another checkpoint, or leave the job out to resume that one", p)
	case name != engine.Auto && name != p.Engine:
		return checkpoint.Refuse(s.Path, "holds another job: it was started with the %s engine, not %s", p.Engine, name)
	}
	return nil
}

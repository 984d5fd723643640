// Package verify checks a checkpoint without trusting the search that made it.
//
// It imports no engine, which the linter enforces. States are decided by plain SAT on
// solvers of its own, and certificates by package certify.
package verify

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"golang.org/x/sync/errgroup"

	"eden/internal/base/progress"
	"eden/internal/checkpoint"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
)

// All is the size of a sample that takes everything.
const All = -1

// Options say how much to check.
type Options struct {
	States, Gardens, Tiles int // how many of each
	// Shard, unless it is zero, limits the certificates to one part of the tiles.
	Shard    tiles.Shard
	Seed     uint64
	Threads  int
	Progress func(progress.Steps)
	// Reindex has a damaged index built again, so that the checks can go on. It needs the checkpoint's Lock.
	Reindex bool
}

// A Check is one thing that was verified, wholly or by a sample. search.Check describes its fields.
type Check struct {
	Name        string
	OK, Sampled bool
	Checked     uint64
	Detail      string
}

// The names of the checks that others depend on.
const (
	gardensCheck      = "gardens"
	statesCheck       = "states"
	certificatesCheck = "certificates"
)

// A Verifier checks one checkpoint, once.
type Verifier struct {
	Options
	store  *store.Store
	plan   *plan.Plan
	random *rand.Rand
	steps  *progress.Counter

	audit  *store.Audit
	count  store.Count // of the list itself, since the stored counts may be the thing that is wrong
	checks []Check     // so far
	found  findings

	untidy     bool // Something is wrong that no finished tile is to blame for, such as the sums.
	reindexed  bool
	unreadable bool
}

// New returns a verifier for a checkpoint that no search is adding to.
func New(s *store.Store, o Options) *Verifier {
	return &Verifier{
		Options: o,
		store:   s,
		plan:    s.Plan,
		random:  rand.New(rand.NewPCG(o.Seed, 0)),
		steps:   progress.NewCounter(o.Progress),
		found:   findings{causes: map[uint64]string{}},
	}
}

// Run makes the checks, and passes on each as it ends. An error means that it
// could not finish them, and says nothing of the checkpoint.
func (v *Verifier) Run(ctx context.Context, report func(Check)) error {
	type step struct {
		name string
		run  func(context.Context, *Check) error
	}
	steps := []step{
		{"ranges", v.checkRanges},
		{"counts", v.checkCounts},
		{gardensCheck, v.proveGardens},
		{statesCheck, v.sampleStates},
	}
	if v.plan.Product {
		steps = append(steps, step{"tiles", v.checkTiles})
	}
	if v.plan.Certified() {
		steps = append(steps, step{certificatesCheck, v.checkCertificates})
	}
	for _, step := range steps {
		check := Check{Name: step.name}
		v.steps.Begin(step.name, 0)
		err := step.run(ctx, &check)
		v.unreadable = isDamage(err)
		if err != nil && !v.unreadable && !errors.Is(err, ErrMismatch) {
			if wrong := v.found.endCheck(); wrong != nil { // What it has found stands.
				check.Sampled, check.Detail = true, wrong.Error()
				report(check)
			}
			return err
		}
		err = cmp.Or(err, v.found.endCheck())
		check.OK = err == nil
		if !check.OK {
			check.Detail = err.Error()
		}
		v.checks = append(v.checks, check)
		report(check)
		if v.unreadable { // The later checks could not read it either.
			break
		}
	}
	return nil
}

func isDamage(err error) bool {
	var damage *checkpoint.RefusalError
	return errors.As(err, &damage)
}

// Derived reports whether Run derived the verdict of every state of the whole job
// again, with no sampling.
func (v *Verifier) Derived() bool {
	if slices.ContainsFunc(v.checks, func(c Check) bool { return !c.OK }) {
		return false
	}
	return v.tookAll(gardensCheck) && (v.tookAll(certificatesCheck) || v.tookAll(statesCheck)) && v.audit.Complete(v.plan)
}

// tookAll reports whether a check has been made with no sampling.
func (v *Verifier) tookAll(name string) bool {
	return slices.ContainsFunc(v.checks, func(c Check) bool { return c.Name == name && !c.Sampled })
}

// A chooser picks so many items of a sequence, each as likely as any other.
type chooser struct {
	random       *rand.Rand
	wanted, left uint64
}

func (v *Verifier) choose(sample int, of uint64) *chooser {
	if sample < 0 {
		return &chooser{v.random, of, of}
	}
	return &chooser{v.random, min(uint64(sample), of), of}
}

// next reports whether the next item is picked.
func (c *chooser) next() bool {
	if c.left == 0 {
		return false
	}
	picked := c.random.Uint64N(c.left) < c.wanted
	c.left--
	if picked {
		c.wanted--
	}
	return picked
}

// inParallel has the verifier's threads work on the items that feed gives. Each
// thread has a work function of its own.
func inParallel[T any](
	ctx context.Context,
	v *Verifier,
	newWork func() func(context.Context, T) error,
	feed func(give func(T) bool) error,
) error {
	group, running := errgroup.WithContext(ctx)
	items := make(chan T)
	for range max(v.Threads, 1) {
		group.Go(func() error {
			work := newWork()
			for item := range items {
				if err := work(running, item); err != nil {
					return err
				}
				v.steps.Add(1)
			}
			return nil
		})
	}
	group.Go(func() error {
		defer close(items)
		return feed(func(item T) bool {
			select {
			case items <- item:
				return true
			case <-running.Done():
				return false
			}
		})
	})
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

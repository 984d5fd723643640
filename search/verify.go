package search

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"eden/internal/base/blame"
	"eden/internal/cpu"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/internal/search/verify"
)

// DefaultSample states take Verify a second in a small box, and a minute or so
// in the largest.
const DefaultSample = 1000

// VerifyOptions say how much to check. All may be left out.
type VerifyOptions struct {
	// Sample is how many random states to decide, in place of DefaultSample, and
	// how many certificates to check, in place of all.
	Sample *int
	// Gardens is how many of them to prove, in place of all.
	Gardens *int
	// If Shards is not 0, only the certificates of part Shard of so many are checked.
	// That is refused for a job that keeps no certificates.
	Shard, Shards int
	// Repair strikes the tiles that fail, so that the next run of the job does them again.
	Repair bool
	// Seed repeats the samples of an earlier Report.
	Seed *uint64
	// Threads is all the processors by default.
	Threads int
	// Progress is told of each check, whose name is the stage.
	Progress func(Progress)
}

// A Check is one thing that was verified, wholly or by a sample.
type Check struct {
	// Name is ranges, counts, gardens, states, tiles or certificates. docs/reference/verify.md describes each.
	Name string `json:"name"`
	// OK says that it found no mismatch.
	OK bool `json:"ok"`
	// Sampled says that it left some things out.
	Sampled bool `json:"sampled"`
	// Checked counts the things that it took.
	Checked uint64 `json:"checked"`
	// Detail says what was found to hold, or else the first mismatch.
	Detail string `json:"detail"`
}

// A BadRange is neighbouring tiles that one worker did, and whose results are wrong.
type BadRange struct {
	// Tiles is one tile's number, or the first and the last, as in "12-15".
	Tiles string `json:"tiles"`
	// These say who did them, and are empty if the checkpoint does not say. WorkerID is unique,
	// and Worker is the name that the worker gave itself.
	WorkerID string `json:"worker_id"`
	Worker   string `json:"worker"`
	Machine  string `json:"machine"`
	Build    string `json:"build"`
	Kernel   string `json:"kernel"`
	// Cause says what is wrong with the first of the tiles.
	Cause string `json:"cause"`
}

// A Report is what Verify found.
type Report struct {
	// OK says that no check found a mismatch.
	OK bool `json:"ok"`
	// Derived says that the verdict of every state of the job was derived again.
	Derived bool `json:"derived"`
	// Sampled says that some check took only a sample.
	Sampled bool `json:"sampled"`
	// Seed chose the samples.
	Seed uint64 `json:"seed"`
	// Seconds is the wall time of the checks.
	Seconds float64 `json:"seconds"`
	// Checks are in the order in which they were made.
	Checks []Check `json:"checks"`
	// Bad lists all the finished tiles that failed a check, in order.
	Bad []BadRange `json:"bad"`
	// Repaired says that the checkpoint was changed: the Bad tiles are struck, and its sums and
	// indexes are sound.
	Repaired bool `json:"repaired"`
	// Job describes the job in a few words, and Engine names the one that searched it.
	Job    string `json:"job"`
	Engine string `json:"engine"`
	// For one part of a sharded check, Shard is I/N, and SHA256 is that of the file before any
	// repair. The parts make a whole only if they all checked the same file.
	Shard  string `json:"shard,omitempty"`
	SHA256 string `json:"sha256,omitempty"`
}

// Verify checks a checkpoint with none of the engines' code. A mismatch is no
// error: the report says so. An error means that the checks or the repair could not be
// finished. The report then has the checks that were, and is not OK, and nothing is struck.
func Verify(ctx context.Context, checkpoint string, o VerifyOptions) (Report, error) {
	options, err := o.internal()
	if err != nil {
		return Report{}, blame.Job(err)
	}
	open := store.OpenAtRest
	if o.Repair {
		open = store.OpenLocked
	}
	s, release, err := open(checkpoint)
	if err != nil {
		return Report{}, err
	}
	defer release()
	start := time.Now()
	r := Report{Job: s.Plan.String(), Engine: s.Plan.Engine, Seed: options.Seed, Checks: []Check{}, Bad: []BadRange{}}
	if o.Shards != 0 {
		if !s.Plan.Certified() {
			return Report{}, blame.Job(fmt.Errorf("%s keeps no certificates, so its check cannot be cut into shards: "+
				"together they would still be only a sample", checkpoint))
		}
		r.Shard = options.Shard.String()
		if r.SHA256, err = s.SHA256(ctx); err != nil {
			return r, err
		}
	}
	verifier := verify.New(s, options)
	err = r.fill(ctx, verifier)
	if err == nil && o.Repair {
		r.Repaired, err = verifier.Repair(ctx)
	}
	r.Seconds = time.Since(start).Seconds()
	return r, err
}

func (o VerifyOptions) internal() (verify.Options, error) {
	options := verify.Options{
		States:   DefaultSample,
		Tiles:    bound(o.Sample),
		Gardens:  bound(o.Gardens),
		Shard:    tiles.Shard{Index: o.Shard, Count: o.Shards},
		Seed:     rand.Uint64N(math.MaxInt32),
		Threads:  threads(o.Threads),
		Progress: o.Progress,
		Reindex:  o.Repair,
	}
	if options.Tiles >= 0 {
		options.States = options.Tiles
	}
	if o.Seed != nil {
		options.Seed = *o.Seed
	}
	if o.Shards != 0 {
		if err := options.Shard.Check(); err != nil {
			return options, err
		}
	}
	_, err := cpu.Choose()
	return options, err
}

// fill runs a verifier.
func (r *Report) fill(ctx context.Context, verifier *verify.Verifier) error {
	ok := true
	runErr := verifier.Run(ctx, func(c verify.Check) {
		ok = ok && c.OK
		r.Sampled = r.Sampled || c.Sampled
		r.Checks = append(r.Checks, Check(c))
	})
	// What was found before an interruption is worth listing.
	bad, err := verifier.Bad(context.WithoutCancel(ctx))
	for _, b := range bad {
		by := cmp.Or(b.By, new(plan.Worker))
		r.Bad = append(r.Bad, BadRange{
			Tiles: b.String(), Cause: b.Cause,
			WorkerID: by.Token, Worker: by.Name, Machine: by.Machine, Build: by.Build, Kernel: by.Kernel,
		})
	}
	err = cmp.Or(runErr, err)
	r.OK = ok && err == nil
	r.Derived = r.OK && verifier.Derived()
	return err
}

package search

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"eden/internal/base/blame"
	"eden/internal/cpu"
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
	Shard, Shards int
	// Seed repeats the samples of an earlier Report.
	Seed     *uint64
	Threads  int
	Progress func(Progress)
}

// A Check is one thing that was verified, wholly or by a sample: its Name,
// whether it is OK, and a Detail that says what holds, or the first mismatch.
type Check = verify.Check

// A Report is what Verify found.
type Report struct {
	// OK says that no check found a mismatch.
	OK bool `json:"ok"`
	// Derived says that the verdict of every state of the job was derived again.
	Derived bool `json:"derived"`
	// Sampled says that some check took only a sample.
	Sampled bool    `json:"sampled"`
	Seed    uint64  `json:"seed"`
	Seconds float64 `json:"seconds"`
	Checks  []Check `json:"checks"`
	Job     string  `json:"job"`
	Engine  string  `json:"engine"`
}

// Verify checks a checkpoint with none of the engines' code. A mismatch is no
// error: the report says so. An error means that the checks could not be finished;
// the report then has those that were, and is not OK.
func Verify(ctx context.Context, checkpoint string, o VerifyOptions) (Report, error) {
	options := verify.Options{
		States: DefaultSample, Tiles: bound(o.Sample), Gardens: bound(o.Gardens), Shard: tiles.Shard{Index: o.Shard, Count: o.Shards},
		Seed: rand.Uint64N(math.MaxInt32), Threads: threads(o.Threads), Progress: o.Progress,
	}
	if options.Tiles >= 0 {
		options.States = options.Tiles
	}
	if o.Seed != nil {
		options.Seed = *o.Seed
	}
	if err := options.Shard.Check(); o.Shards != 0 && err != nil {
		return Report{}, blame.Job(err)
	}
	if _, err := cpu.Choose(); err != nil {
		return Report{}, blame.Job(err)
	}
	s, release, err := store.OpenAtRest(checkpoint)
	if err != nil {
		return Report{}, err
	}
	defer release()
	r, start := Report{Job: s.Plan.String(), Engine: s.Plan.Engine, OK: true, Seed: options.Seed, Checks: []Check{}}, time.Now()
	verifier := verify.New(s, options)
	err = verifier.Run(ctx, func(c Check) {
		r.OK, r.Sampled, r.Checks = r.OK && c.OK, r.Sampled || c.Sampled, append(r.Checks, c)
	})
	r.OK, r.Seconds = r.OK && err == nil, time.Since(start).Seconds()
	r.Derived = r.OK && verifier.Derived()
	return r, err
}

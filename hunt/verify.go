package hunt

import (
	"context"
	"errors"
	"fmt"
	"time"

	"eden/internal/base/progress"
	"eden/internal/hunt/keeper"
	"eden/preimage"
)

// A Check is the verdict on one find.
type Check struct {
	// Name is "find".
	Name string `json:"name"`
	// OK says that the find holds, and Detail says what holds, or else the mismatch.
	OK     bool   `json:"ok"`
	Detail string `json:"detail"`
}

// A Report is what Verify found.
type Report struct {
	// OK says that every find was checked, and none failed.
	OK bool `json:"ok"`
	// Derived says that there are finds, and each was proved again.
	Derived bool `json:"derived"`
	// Job describes the hunt.
	Job string `json:"job"`
	// Seconds is the wall time of the checks.
	Seconds float64 `json:"seconds"`
	// Checks has one for each find, the best first.
	Checks []Check `json:"checks"`
}

// Verify proves each find of a checkpoint again, and that it is minimal if it says so.
// A mismatch is no error: the report says so. With an error, the report holds the checks
// that were finished. Unlike newer calls it takes its threads and its progress callback
// as arguments, and both may be zero.
func Verify(ctx context.Context, checkpoint string, threads int, tell func(Progress)) (Report, error) {
	snapshot, err := keeper.Read(checkpoint)
	if err != nil {
		return Report{}, err
	}
	status, start := newStatus(snapshot), time.Now()
	r := Report{OK: true, Job: "a hunt at " + status.Name(), Checks: []Check{}}
	steps := progress.NewCounter(tell)
	steps.Begin("finds", uint64(len(status.Finds)))
	for _, f := range status.Finds {
		c := Check{Name: "find", OK: true, Detail: f.String() + ": it has no predecessor"}
		if n := status.Generations; n > 1 {
			c.Detail = fmt.Sprintf("%s: it %s", f.Size, preimage.Depth{Has: n - 1, Lacks: n})
		}
		if f.Minimal {
			c.Detail += ", and needs every defined cell"
		}
		mismatch := keeper.Confirm(ctx, snapshot.Journal.Job, f.Find, threadCount(threads))
		if errors.Is(mismatch, keeper.ErrFalseClaim) {
			c.OK = false
			c.Detail = fmt.Sprintf("%s: %v", f.Size, mismatch)
		} else if mismatch != nil {
			err = mismatch
			break
		}
		r.OK = r.OK && c.OK
		r.Checks = append(r.Checks, c)
		steps.Add(1)
	}
	r.OK = r.OK && err == nil
	r.Derived = r.OK && len(r.Checks) > 0
	r.Seconds = time.Since(start).Seconds()
	return r, err
}

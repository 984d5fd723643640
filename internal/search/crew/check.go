package crew

import (
	"context"
	"time"

	"eden/internal/base/cputime"
	"eden/internal/search/verify"
	"eden/internal/search/wire"
	"eden/proto"
)

// check derives what the certificates of a task leave uncovered. It finishes at least one,
// unless it is stopped.
func (t *task) check(ctx context.Context, deadline time.Time) {
	report := &proto.Report{Lease: t.id, End: t.tiles.End}
	named := 0
	for i, c := range t.asked.Certificates {
		if i > 0 && (named >= wire.EnoughLeftover || time.Now().After(deadline)) {
			report.End = c.Tile
			break
		}
		var left verify.Leftover
		var err error
		seconds := cputime.Measure(func() {
			left, err = t.thread.checker.Leftover(ctx, c.Tile, c.Seams, int(min(t.asked.Limit, wire.MaxLeftover)))
		})
		if err != nil {
			report.End = c.Tile
			break
		}
		report.Seconds += seconds
		if len(left.States) > 0 || left.Partial {
			leftover := &proto.Leftover{Tile: c.Tile, States: left.States, Partial: left.Partial}
			report.Leftovers = append(report.Leftovers, leftover)
			named += len(left.States)
		}
	}
	t.checked = report
}

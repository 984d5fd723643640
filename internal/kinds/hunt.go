package kinds

import (
	"context"

	"eden/hunt"
	"eden/jobs"
)

func adoptHunt(ctx context.Context, from, to string) error {
	_, err := hunt.Merge(ctx, to, from) // That proves its finds.
	return err
}

func reportHunt(status jobs.Status) Report {
	s := status.(hunt.Status)
	report := Report{Summary: s, Outcome: "no orphan found", Checkable: true}
	if s.Pattern != nil {
		report.Outcome = s.Finds[0].String()
	}
	return report
}

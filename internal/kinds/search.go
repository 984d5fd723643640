package kinds

import (
	"context"
	"errors"

	"github.com/dustin/go-humanize"

	"eden/internal/checkpoint"
	"eden/internal/search/store"
	"eden/jobs"
	"eden/search"
)

// adoptSearch proves the Gardens of the copy, and strikes the ranges that are plainly wrong.
// Its certificates are left for the campaign to check.
func adoptSearch(ctx context.Context, from, to string) error {
	if err := store.Copy(ctx, from, to); err != nil {
		return err
	}
	_, err := search.Verify(ctx, to, search.VerifyOptions{Sample: new(0), Repair: true})
	if errors.Is(err, jobs.ErrBadJob) { // A Garden is lost, and only the certificates can say from which tile.
		_, err = search.Verify(ctx, to, search.VerifyOptions{Repair: true})
	}
	if refusal := (*checkpoint.RefusalError)(nil); errors.As(err, &refusal) {
		return checkpoint.Refuse(from, "%s", refusal.Why)
	}
	return err
}

func reportSearch(status jobs.Status) Report {
	s := status.(search.Status).Summary
	report := Report{Summary: s, Outcome: "no Garden so far", Checkable: s.Certified}
	switch {
	case s.Gardens == 1:
		report.Outcome = "1 Garden"
	case s.Gardens > 1:
		report.Outcome = humanize.Comma(int64(s.Gardens)) + " Gardens"
	case s.Complete:
		report.Outcome = "no Garden"
	}
	return report
}

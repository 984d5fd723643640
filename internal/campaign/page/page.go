// Package page is what a campaign adds to the dashboard. It is safe to show in public.
package page

import (
	"io"
	"net/http"
	"time"

	"eden/campaign"
	"eden/internal/checkpoint"
	"eden/internal/cluster/dashboard"
	"eden/jobs"
)

// New returns the page of a campaign, and the source of its status.
func New(c *campaign.Campaign) (dashboard.Page, dashboard.Source) {
	// Anyone may ask as often as they like, so they share one reading.
	status := dashboard.Throttle(func() (jobs.Status, error) { return c.Status().Public(), nil }, 500*time.Millisecond)
	return dashboard.Page{
		Kind:    campaign.Kind,
		Routes:  map[string]http.Handler{"GET /orphans/{file}": serveFind(status)},
		Measure: measure,
		Public:  true,
	}, status
}

func serveFind(source dashboard.Source) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		status, _ := source() // It reads no file.
		for _, job := range status.(campaign.Status).Jobs {
			if job.Best != nil && job.Name+".rle" == r.PathValue("file") {
				dashboard.Attach(w, "orphan-"+job.Name+"-"+checkpoint.Digest(job.Best.Pattern.String())+".rle")
				_, _ = io.WriteString(w, job.Best.RLE) // It fails only if the reader has left.
				return
			}
		}
		http.NotFound(w, r)
	}
}

func measure(status jobs.Status, m dashboard.Metrics) {
	s := status.(campaign.Status)
	for _, job := range s.Jobs {
		m.Gauge("campaign_searched_ratio", "The share of a job that is searched.", job.SearchedShare, "name", job.Name)
		m.Gauge("campaign_checked_ratio", "The share of a job that is checked.", job.CheckedShare, "name", job.Name)
	}
	for _, person := range s.People {
		m.Gauge("campaign_credit_seconds", "The worth of a person's checked work.", person.Credit, "name", person.Name)
		m.Flag("campaign_caught", "1 if a person has been caught.", person.Caught, "name", person.Name)
	}
}

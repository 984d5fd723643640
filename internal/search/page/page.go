// Package page is what a search adds to the dashboard: its Gardens, its best orphans as
// RLE, and its metrics.
package page

import (
	"fmt"
	"net/http"
	"strconv"

	"eden/internal/cluster/dashboard"
	"eden/internal/search/store"
	"eden/jobs"
	"eden/search"
)

// Open returns the page of a checkpoint, which a search may be adding to.
func Open(checkpoint string, _ dashboard.Source) (dashboard.Page, error) {
	s, err := store.Open(checkpoint)
	if err != nil {
		return dashboard.Page{}, err
	}
	return newPage(s), nil
}

func newPage(s *store.Store) dashboard.Page {
	found := dashboard.Throttle(func() (findings, error) { return readFindings(s) }, freshFor)
	return dashboard.Page{
		Kind: "search",
		Routes: map[string]http.Handler{
			"GET /api/gardens":    dashboard.ServeJSON(found),
			"GET /orphans/{file}": serveRLE(s, false),
			"GET /gardens/{file}": serveRLE(s, true),
		},
		Measure: measure,
		Close:   s.Close,
	}
}

func measure(status jobs.Status, m dashboard.Metrics) {
	s := status.(search.Status)
	shard := "0/1"
	if s.Shard != nil {
		shard = fmt.Sprintf("%d/%d", s.Shard.Index, s.Shard.Count)
	}
	decided, _ := strconv.ParseFloat(s.States, 64)
	all, _ := strconv.ParseFloat(s.TotalStates, 64)
	m.Gauge("job_info", "The job, in its labels.", 1,
		"size", s.Size, "symmetry", s.Symmetry, "rule", s.Rule, "engine", s.Engine, "shard", shard)
	m.Flag("complete", "1 if every state of the whole job is decided.", s.Complete)
	m.Gauge("progress_ratio", "The share of the job, or of its shard, that is done.", s.Fraction())
	m.Gauge("job_states", "States in the whole job.", all)
	m.Gauge("states", "States decided, images included.", decided)
	m.Gauge("gardens", "Gardens found, every image counted.", float64(s.Gardens))
	m.Gauge("garden_classes", "Gardens found, images of each other counted once.", float64(s.GardenClasses))
	m.Counter("states_total", "The most that eden_states has been.", decided)
	m.Counter("gardens_total", "The most that eden_gardens has been.", float64(s.Gardens))
	m.Counter("garden_classes_total", "The most that eden_garden_classes has been.", float64(s.GardenClasses))
	m.Gauge("states_per_second", "The recent rate.", s.Rate)
	if s.SecondsLeft != nil {
		m.Gauge("time_left_seconds", "Time left at that rate; absent if there is no rate.", *s.SecondsLeft)
	}
}

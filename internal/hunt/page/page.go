// Package page is what a hunt adds to the dashboard: its finds as RLE, and its metrics.
package page

import (
	"net/http"
	"strconv"
	"strings"

	"eden/hunt"
	"eden/internal/checkpoint"
	"eden/internal/cluster/dashboard"
	"eden/jobs"
)

// Open returns the page of a hunt, whose status holds all that it shows.
func Open(_ string, status dashboard.Source) (dashboard.Page, error) {
	return dashboard.Page{
		Kind:    "hunt",
		Routes:  map[string]http.Handler{"GET /orphans/{file}": serveFind(status)},
		Measure: measure,
	}, nil
}

func serveFind(source dashboard.Source) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		status, err := source()
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		s := status.(hunt.Status)
		for _, f := range s.Finds {
			// Merged hunts may have finds of one size, so the page names the pattern too.
			rows := r.URL.Query().Get("rows")
			if f.FileName() == r.PathValue("file") && (rows == "" || rows == strings.Join(f.Pattern.Rows(), "-")) {
				name := strings.TrimSuffix(f.FileName(), ".rle") + "-" + checkpoint.Digest(f.Pattern.String()) + ".rle"
				dashboard.Download(w, name, s.File(f, name))
				return
			}
		}
		http.NotFound(w, r)
	}
}

func measure(status jobs.Status, m dashboard.Metrics) {
	s := status.(hunt.Status)
	m.Gauge("hunt_info", "The hunt, in its labels.", 1,
		"height", strconv.Itoa(s.MaxHeight), "objective", s.Objective, "rule", s.Rule,
		"size", strconv.Itoa(s.MaxSize), "generations", strconv.Itoa(s.Generations))
	m.Gauge("hunt_idle_core_seconds", "The work since the last gain.", s.IdleCoreSeconds)
	m.Counter("hunt_beams_total", "Steps that have been run: beams, or turns of the cascade.", float64(s.Beams))
	if s.Pattern != nil {
		m.Gauge("hunt_best", "The cost of the best find; absent if there is none.", float64(s.Cost))
	}
	if s.Left > 0 {
		m.Gauge("hunt_frontiers_left", "How near the next step is; absent if that is unknown.", float64(s.Left))
	}
}

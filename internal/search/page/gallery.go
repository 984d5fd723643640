package page

import (
	"fmt"
	"math"
	"net/http"
	"time"

	"eden/internal/checkpoint"
	"eden/internal/cluster/dashboard"
	"eden/internal/search/orphans"
	"eden/internal/search/store"
	"eden/symmetry"
)

const (
	// gallerySize fills whole rows of two, three, four or six.
	gallerySize = 12
	// batchSize bounds how many Gardens are read whose orphans have one size.
	// Millions may share an orphan, and differ only in its free cells.
	batchSize = 200
	// freshFor spaces the reads of the checkpoint, each of which makes commits wait.
	freshFor = 2 * time.Second
	// fileFormat names a class of Gardens by the two halves of its state.
	fileFormat = "%016x%016x.rle"
)

// findings are what a checkpoint holds of Gardens.
type findings struct {
	Histogram []store.Bar `json:"histogram"`
	// These count every image, and are 0 if there are no Gardens.
	MeanLive      float64   `json:"mean_live"`
	DeviationLive float64   `json:"deviation_live"`
	Orphans       []exhibit `json:"orphans"`
}

// An exhibit is an orphan, and its name under /orphans/ and /gardens/.
type exhibit struct {
	orphans.Result
	File string `json:"file"`
}

func readFindings(s *store.Store) (f findings, err error) {
	if f.Histogram, err = s.Histogram(); err != nil {
		return f, err
	}
	f.MeanLive, f.DeviationLive = moments(f.Histogram)
	f.Orphans, err = bestOrphans(s)
	return f, err
}

// moments returns the mean and standard deviation of the Gardens' live cells.
func moments(bars []store.Bar) (mean, deviation float64) {
	var gardens, cells, squares float64
	for _, bar := range bars {
		gardens += float64(bar.Gardens)
		cells += float64(bar.Gardens) * float64(bar.Live)
	}
	if gardens == 0 {
		return 0, 0
	}
	mean = cells / gardens
	for _, bar := range bars {
		off := float64(bar.Live) - mean
		squares += float64(bar.Gardens) * off * off
	}
	return mean, math.Sqrt(squares / gardens)
}

// bestOrphans returns distinct orphans, those with the fewest defined cells
// first. Each batch starts at a new size, so it adds at least one.
func bestOrphans(s *store.Store) ([]exhibit, error) {
	best, seen := []exhibit{}, orphans.Seen{}
	gardens, err := s.Smallest(batchSize)
	for err == nil && len(gardens) > 0 {
		for _, g := range gardens {
			if seen.Add(s.Plan, g) {
				best = append(best, exhibit{orphans.Describe(s, g), fileOf(g.State)})
			}
			if len(best) == gallerySize {
				return best, nil
			}
		}
		last := gardens[len(gardens)-1]
		gardens, err = s.SmallestAfter(last.OrphanDefined, last.OrphanLive, batchSize)
	}
	return best, err
}

func fileOf(state symmetry.State) string { return fmt.Sprintf(fileFormat, state.Hi, state.Lo) }

// serveRLE offers the orphan of a class for download, or its whole Garden.
func serveRLE(s *store.Store, whole bool) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var state symmetry.State
		file := r.PathValue("file")
		if _, err := fmt.Sscanf(file, fileFormat, &state.Hi, &state.Lo); err != nil || file != fileOf(state) {
			http.NotFound(w, r)
			return
		}
		g, err := s.Lookup(state)
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		} else if g == nil {
			http.NotFound(w, r)
			return
		}
		name := fmt.Sprintf("orphan-%s-%d-defined-%d-live", s.Plan.Size(), g.OrphanDefined, g.OrphanLive)
		if whole {
			name = fmt.Sprintf("garden-%s-%d-live", s.Plan.Size(), g.Live)
		}
		rle := orphans.Describe(s, *g).File(whole)
		dashboard.Download(w, name+"-"+checkpoint.Digest(rle.Pattern.String())+".rle", rle)
	}
}

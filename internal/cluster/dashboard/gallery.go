package dashboard

import (
	"fmt"
	"math"
	"mime"
	"net/http"
	"sync"
	"time"

	"eden/internal/search/orphans"
	"eden/internal/search/store"
	"eden/life"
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

// A gallery shares one reading of a checkpoint among all who ask.
type gallery struct {
	store *store.Store

	mu   sync.Mutex
	last findings
	err  error
	read time.Time
}

func (g *gallery) recent() (findings, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if time.Since(g.read) > freshFor {
		g.last, g.err = readFindings(g.store)
		g.read = time.Now()
	}
	return g.last, g.err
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
	best, seen := []exhibit{}, map[string]bool{}
	gardens, err := s.Smallest(batchSize)
	for err == nil && len(gardens) > 0 {
		for _, g := range gardens {
			result := orphans.Describe(s, g)
			if key := orphans.Key(result.Orphan); !seen[key] {
				seen[key] = true
				best = append(best, exhibit{result, fileOf(g.State)})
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
		name := fmt.Sprintf("orphan-%s-%d-defined-%d-live.rle", s.Plan.Size(), g.OrphanDefined, g.OrphanLive)
		if whole {
			name = fmt.Sprintf("garden-%s-%d-live.rle", s.Plan.Size(), g.Live)
		}
		download(w, name, orphans.Describe(s, *g).File(whole))
	}
}

func download(w http.ResponseWriter, name string, file *life.File) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	_ = file.WriteRLE(w) // It fails only if the reader has left.
}

package estimate

import (
	"math"
	"sync"

	"eden/internal/search/plan"
)

const (
	// A sample tells the cost within a factor of two if it has so many tiles, and at most this spread.
	leastTiles, mostSpread = 16, 0.2
	// What a checkpoint takes when empty, for each class of Gardens, and for each certificate besides its seams.
	emptyBytes, gardenBytes, certificateBytes = 40 << 10, 87, 10
)

// A tile is what was measured of one.
type tile struct {
	result  *plan.Result
	seconds float64
	// checkSeconds is what its certificate took to check, or 0 if it was not.
	checkSeconds float64
	cold         bool // It was its thread's first, which also makes tables and touches memory.
	cut          bool // It was not finished.
}

// sums are those of the seconds t and weights w of some tiles.
type sums struct {
	tiles             int
	t, w, tt, tw, ww  float64
	checked, checking float64 // the seconds to scan some of them, and to check those
	bytes             float64
}

func (s *sums) add(t tile, w float64) {
	s.t, s.w = s.t+t.seconds, s.w+w
	s.tt, s.tw, s.ww = s.tt+t.seconds*t.seconds, s.tw+t.seconds*w, s.ww+w*w
	if w > 0 {
		s.tiles++
	}
	if t.checkSeconds > 0 {
		s.checked, s.checking = s.checked+t.seconds, s.checking+t.checkSeconds
	}
	s.bytes += gardenBytes * float64(len(t.result.Gardens))
	for _, c := range t.result.Certificates {
		s.bytes += float64(certificateBytes + len(c.Seams))
	}
}

// A sample is the tiles so far. Any goroutine may use it.
type sample struct {
	sync.Mutex
	states    float64 // of the job
	all, warm sums
	cut       bool
	stats     plan.Stats
}

func (s *sample) add(t tile) {
	s.Lock()
	defer s.Unlock()
	w, _ := t.result.Weight.Float64()
	s.stats.AddAll(t.result.Stats)
	s.all.add(t, w)
	if !t.cold {
		s.warm.add(t, w)
	}
	s.cut = s.cut || t.cut
}

// project returns the estimate so far, unless no state has been timed.
func (s *sample) project() (e Estimate, ok bool) {
	s.Lock()
	defer s.Unlock()
	timed := s.all
	e.Sampled = s.all.w / s.states
	if s.warm.tiles >= s.all.tiles-s.warm.tiles && s.warm.t > 0 && e.Sampled < 1 && !s.cut {
		timed = s.warm
	}
	if timed.w == 0 || timed.t == 0 {
		return Estimate{}, false
	}
	each := timed.t / timed.w
	variance := (timed.tt - 2*each*timed.tw + each*each*timed.ww) * (1 - e.Sampled)
	e.CoreSeconds, e.Spread, e.AtLeast = each*s.states, math.Sqrt(max(variance, 0))/timed.t, s.cut
	e.Tiles, e.Rough = s.all.tiles, e.Sampled < 1 && (timed.tiles < leastTiles || e.Spread > mostSpread || s.cut)
	e.CheckpointBytes = math.Round(emptyBytes + s.all.bytes/e.Sampled)
	if timed.checked == 0 {
		timed = s.all
	}
	if timed.checked > 0 {
		e.VerifyCoreSeconds = e.CoreSeconds * timed.checking / timed.checked
	}
	return e, true
}

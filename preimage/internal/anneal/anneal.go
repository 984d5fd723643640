// Package anneal looks for an ancestor whose descendant differs from a target in few
// cells. It mends one window of the ancestor at a time, around a cell that comes
// out wrong, by simulated annealing. A window that ends worse is put back, so the
// time grows with the picture's area and no faster. It proves nothing.
package anneal

import (
	"context"
	"image"
	"math"
	"math/rand/v2"
	"sync"

	"eden/internal/sat"
	"eden/life"
)

// The tuning, measured on a word three generations back. None of it is delicate.
const (
	hot, cold = 0.9, 0.25
	// penalty is what a cell that breaks a limit costs while a window is hot, in changed cells.
	penalty = 1.5
	side    = 12 // of a window, give or take 2
	// Sweeps grow with the work so far, for a quick first answer and a better late one.
	fewestSweeps, mostSweeps, growth = 50, 100_000, 0.1
)

// A Problem asks for an ancestor that stays within Target's box for so many
// Generations. The last may differ from Target only within Box.
type Problem struct {
	Rule        life.Rule
	Edge        life.Edge
	Target      *life.Pattern
	Box         image.Rectangle
	Generations int
}

// A Search is the best ancestor so far. Any number of threads may Run it.
type Search struct {
	found func(ancestor *life.Pattern, distance int)

	mu    sync.Mutex
	world *world
	tried int // flips
}

// New returns a search that tells found, one call at a time, of the empty ancestor
// and then of each better one.
func New(p Problem, found func(ancestor *life.Pattern, distance int)) *Search {
	s := &Search{found: found, world: newWorld(newGrid(p))}
	found(s.world.ancestor(), int(s.world.score))
	return s
}

// Run mends windows until no cell is wrong, or ctx is done, or between two windows it has had enough.
func (s *Search) Run(ctx context.Context, r *rand.Rand, enough func() bool) {
	for w := newWorld(s.world.grid); ctx.Err() == nil && !enough(); {
		s.mu.Lock()
		w.copy(s.world)
		sweeps := min(fewestSweeps+int(growth*float64(s.tried))/int(w.beyond+1), mostSweeps)
		s.mu.Unlock()
		if w.score == 0 {
			return
		}
		cells := w.pickWindow(r)
		s.merge(cells, w.anneal(ctx, r, cells, sweeps), sweeps)
	}
}

// merge keeps a window's changes, unless other threads' have made them harmful.
func (s *Search) merge(cells []int32, states []bool, sweeps int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.tried += len(cells) * sweeps
	w := s.world
	before, old := w.score, w.read(cells)
	w.write(cells, states)
	if w.score > before {
		w.write(cells, old)
	} else if w.score < before {
		s.found(w.ancestor(), int(w.score))
	}
}

// pickWindow returns the cells around one that is wrong.
func (w *world) pickWindow(r *rand.Rand) []int32 {
	var wrong []int32
	for i := range w.beyond {
		if w.fault(w.Generations, i, w.alive(w.Generations, i)) > 0 {
			wrong = append(wrong, i)
		}
	}
	jitter := func(x, y int) image.Point { return image.Pt(x-2+r.IntN(5), y-2+r.IntN(5)) }
	size := jitter(side, side)
	corner := jitter(w.place(wrong[r.IntN(len(wrong))])).Sub(size.Div(2))
	return w.window(image.Rectangle{corner, corner.Add(size)})
}

// anneal sweeps some cells of the ancestor so many times, ever colder. It returns
// their states in the last of the best ancestors that it met.
func (w *world) anneal(ctx context.Context, r *rand.Rand, cells []int32, sweeps int) (states []bool) {
	best, states := w.score, w.read(cells)
	energy := func() float64 { return float64(w.score%broken) + penalty*float64(w.score/broken) }
	for sweep := 0; sweep < sweeps && best > 0 && ctx.Err() == nil; sweep++ {
		sat.Yield()
		temperature := hot * math.Pow(cold/hot, float64(sweep)/float64(sweeps))
		for _, i := range cells {
			before := energy()
			w.flip(i)
			if rise := energy() - before; rise > 0 && rise > temperature*r.ExpFloat64() {
				w.undo()
			}
		}
		if w.score <= best {
			best, states = w.score, w.read(cells)
		}
	}
	return states
}

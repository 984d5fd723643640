package preimage

import (
	"iter"
	"math/rand/v2"
	"slices"

	"eden/life"
	"eden/symmetry"
)

// A nearMiss is a pattern that evolves into all the defined cells of an orphan but
// one, its fault. It proves that cell needed. Finding one costs a solver call, but
// a few flips often move the fault to a neighbour, and so prove that needed too:
// model rotation (Marques-Silva and Lynce, 2011), here as a random walk.
type nearMiss struct {
	Past
	history []*life.Pattern // from the ancestor on, each a ring smaller than the last
	faults  []point
}

// The tuning of the walk, which saves about half of the solver's calls.
const (
	// patience is how many flips a walk tries after its last discovery. They cost
	// about a tenth of a solver call.
	patience = 4000
	// uphillOdds is the odds against a flip, for each fault that it adds.
	uphillOdds = 3
	// A walk seldom comes back from more faults than mostFaults, or from more flips
	// than longestDetour, so it refuses the one and undoes the other.
	mostFaults, longestDetour = 4, 30
)

// neededCells yields cells of an orphan that are needed and not yet known to be,
// starting from one near miss. Its mirror images serve a symmetric orphan.
func (p Past) neededCells(ancestor *life.Pattern, known func(point) bool) iter.Seq[point] {
	return func(yield func(point) bool) {
		for _, transform := range symmetry.Full.Transforms() {
			image := transform.Pattern(ancestor)
			if image.Width() != ancestor.Width() {
				continue
			}
			w := p.newNearMiss(image)
			if len(w.faults) != 1 || known(w.faults[0]) && transform != 0 {
				continue
			}
			// The walk does not follow a flip around a board.
			if !yield(w.faults[0]) || p.Edge == life.NoEdge && !w.walk(known, yield) {
				return
			}
		}
	}
}

func (p Past) newNearMiss(ancestor *life.Pattern) *nearMiss {
	w := &nearMiss{Past: p, history: []*life.Pattern{ancestor}}
	for t := range p.Generations {
		w.history = append(w.history, p.step(w.history[t]))
	}
	for _, c := range definedCells(p.Target) {
		if w.history[p.Generations].At(c.x, c.y) != p.Target.At(c.x, c.y) {
			w.faults = append(w.faults, c)
		}
	}
	return w
}

func (w *nearMiss) walk(known, yield func(point) bool) bool {
	rng := rand.New(rand.NewPCG(uint64(w.faults[0].x), uint64(w.faults[0].y)))
	// A flip lies in the fault's light cone, or makes room just beside it.
	near := func(fault, size int) int { return min(max(fault-1+rng.IntN(2*w.Generations+3), 0), size-1) }
	var detour []point // the flips since the walk last stood on a near miss
	for idle := 0; idle < patience && len(w.faults) > 0; idle++ {
		if len(w.faults) == 1 && !known(w.faults[0]) {
			idle = 0
			if !yield(w.faults[0]) {
				return false
			}
		}
		before := len(w.faults)
		fault := w.faults[rng.IntN(before)]
		c := point{near(fault.x, w.history[0].Width()), near(fault.y, w.history[0].Height())}
		w.flip(0, c)
		keep := len(w.faults) <= mostFaults
		for range len(w.faults) - before {
			keep = keep && rng.IntN(uphillOdds) == 0
		}
		switch {
		case !keep:
			w.flip(0, c)
		case len(w.faults) == 1:
			detour = detour[:0]
		case len(detour) < longestDetour:
			detour = append(detour, c)
		default:
			for _, c := range append(detour, c) {
				w.flip(0, c)
			}
			detour = detour[:0]
		}
	}
	return true
}

// flip changes a cell of generation t, and brings the later ones and the faults up to date.
func (w *nearMiss) flip(t int, c point) {
	now := w.history[t]
	now.Set(c.x, c.y, life.Alive-now.At(c.x, c.y))
	if t == w.Generations {
		if i := slices.Index(w.faults, c); i >= 0 {
			w.faults = slices.Delete(w.faults, i, i+1)
		} else if w.Target.At(c.x, c.y) != life.Free {
			w.faults = append(w.faults, c)
		}
		return
	}
	next := w.history[t+1]
	for y := max(c.y-2, 0); y <= min(c.y, next.Height()-1); y++ {
		for x := max(c.x-2, 0); x <= min(c.x, next.Width()-1); x++ {
			block := 0
			for row := y; row < y+3; row++ {
				block = block<<3 | int(now.At(x, row)<<2|now.At(x+1, row)<<1|now.At(x+2, row))
			}
			if w.Rule.Cell(block) != (next.At(x, y) == life.Alive) {
				w.flip(t+1, point{x, y})
			}
		}
	}
}

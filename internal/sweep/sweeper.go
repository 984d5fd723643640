package sweep

import (
	"context"
	"math/bits"
	"slices"
)

// A Sweeper moves sets across columns. It holds scratch space, so each
// goroutine needs its own.
type Sweeper struct {
	*Automaton
	// Work counts the entries read and written so far: a clock that is the same
	// on every run.
	Work int64

	step  step
	dense *dense
}

// NewSweeper returns a sweeper, which takes 6 bytes for each body.
func (a *Automaton) NewSweeper() *Sweeper {
	s := &Sweeper{Automaton: a, step: step{
		words:   uint32(a.words),
		low:     uint32(a.rows - 2),
		fringes: make([]uint16, a.Bodies()),
		touched: make([]uint32, a.Bodies()+1),
		queue:   &queue{widened: widened, asNewer: asNewer},
	}}
	for i := range s.step.tables {
		b := &a.bands[min(i, len(a.bands)-1)]
		s.step.shifts[i], s.step.masks[i] = b.shift, b.mask
	}
	return s
}

func (s *Sweeper) prepare(c Column) {
	for i := range s.bands {
		s.step.tables[i] = s.table(&s.bands[i], c)
	}
	s.step.tables[2] = s.step.tables[len(s.bands)-1]
	s.step.top, s.step.bottom = &s.top[c.cell(0)], &s.bottom[c.cell(s.rows-1)]
}

// Advance appends to out the frontiers that follow those of from across a column.
func (s *Sweeper) Advance(out, from Set, c Column) Set {
	c = s.padded(c)
	before := len(out)
	// Each free cell doubles the edges that a list must follow, and costs a bitmap nothing.
	if inner := c.Free >> 1 & (1<<(s.rows-2) - 1); inner != 0 && len(from)<<bits.OnesCount16(inner) > 2*s.Bodies() {
		out = s.advanceDense(out, from, c)
		s.Work += int64(2 * s.Bodies())
	} else {
		out = s.advanceSparse(out, from, c)
	}
	s.Work += int64(len(from) + len(out) - before)
	return out
}

func (s *Sweeper) advanceSparse(out, from Set, c Column) Set {
	s.prepare(c)
	n := 0
	for batch := (queueSize - 1) / s.words; len(from) > 0; from = from[min(batch, len(from)):] {
		if tail := s.kernel.enqueue(&s.step, from[:min(batch, len(from))]); tail > 0 {
			n = s.kernel.follow(&s.step, tail, n)
		}
	}
	out = slices.Grow(out, n)
	added, fringes := out[len(out):][:n], s.step.fringes
	for i, body := range s.step.touched[:n] {
		added[i] = Entry{body, uint32(fringes[body])}
		fringes[body] = 0
	}
	return out[:len(out)+n]
}

// Common appends to out the frontiers that are in both sets, in the order of
// the first. If turn is set, it takes the second set as turned.
func (s *Sweeper) Common(out, first, second Set, turn bool) Set {
	fringes := s.step.fringes
	for _, e := range second {
		if turn {
			e = e.Turned()
		}
		fringes[e.Body] = uint16(e.Fringes)
	}
	for _, e := range first {
		if both := e.Fringes & uint32(fringes[e.Body]); both != 0 {
			out = append(out, Entry{e.Body, both})
		}
	}
	for _, e := range second {
		if turn {
			e = e.Turned()
		}
		fringes[e.Body] = 0
	}
	s.Work += int64(len(first)+len(second)) / 4
	return out
}

// Garden reports whether the columns have no predecessor. It fails only when
// ctx ends.
func (s *Sweeper) Garden(ctx context.Context, columns []Column) (bool, error) {
	var sets [2]Set
	set := s.All()
	for x, c := range columns {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		sets[x%2] = s.Advance(sets[x%2][:0], set, c)
		set = sets[x%2]
	}
	return len(set) == 0, nil
}

package beam

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"eden/hunt/spec"

	"eden/internal/hunt/survival"
	"eden/internal/sweep"
)

// A Hunter is one thread of a hunt.
type Hunter struct {
	hunt    *Hunt
	job     spec.Job
	rand    *rand.Rand
	sweeper *sweep.Sweeper
	notes   *survival.Notes
	search  search
	spare   [4]sweep.Set
}

// Hunter returns a thread of the hunt. Its choices follow from the seed, the
// thread's number and the work done so far, so a hunt that goes on from a saved
// state does not repeat itself.
func (h *Hunt) Hunter(seed uint64, thread int) *Hunter {
	t := &Hunter{
		hunt:    h,
		job:     h.job,
		rand:    rand.New(rand.NewPCG(seed, uint64(h.Status().Work)<<16+uint64(thread))),
		sweeper: h.automaton.NewSweeper(),
		notes:   survival.NewNotes(h.automaton.Rows()),
	}
	t.search = search{job: h.job, rand: t.rand, sweeper: t.sweeper, seen: map[uint64]struct{}{}}
	return t
}

// Step runs one beam, which takes from milliseconds to seconds, and learns from
// it. It fails only when ctx ends.
func (t *Hunter) Step(ctx context.Context) error {
	if err := t.takeOffers(ctx); err != nil {
		return err
	}
	start, p := t.sweeper.Work, t.plan()
	f, err := t.grow(ctx, p)
	if err != nil {
		return err
	}
	grown := t.sweeper.Work
	if err := t.learn(ctx, p, f, grown-start); err != nil {
		return err
	}
	t.settle(p, f, t.sweeper.Work-start, t.sweeper.Work-grown)
	return nil
}

// Work counts the entries that the thread has swept.
func (t *Hunter) Work() int64 { return t.sweeper.Work }

// grow runs a plan's beam, and puts its line in the form that the pool keeps.
func (t *Hunter) grow(ctx context.Context, p *plan) (*find, error) {
	roots, err := t.roots(ctx, p)
	if err != nil {
		return nil, err
	}
	f, err := t.search.run(ctx, p, roots)
	if err != nil {
		return nil, err
	}
	if f.cost != unfinished && t.job.Objective != spec.Width {
		if shrunk, err := t.shrink(ctx, f.line, p.strain.mirror); err != nil {
			return nil, err
		} else if shrunk != nil {
			f.line = shrunk
		}
	}
	if f.cost != unfinished {
		f.cost = costOf(t.job, f.line)
	}
	return f, nil
}

// roots sweeps a plan's stumps, as far as their share of the beam's work goes,
// and returns them the shortest first.
func (t *Hunter) roots(ctx context.Context, p *plan) (roots []root, _ error) {
	limit := t.sweeper.Work + int64(stumpShare*p.room(t.sweeper.Bodies()/4))
	for i, stump := range p.stumps {
		if i > 0 && t.sweeper.Work > limit {
			break
		}
		set, err := t.sweep(ctx, t.spare[:2], stump)
		if err != nil {
			return nil, err
		}
		roots = append(roots, root{stump, slices.Clone(set)})
	}
	slices.SortStableFunc(roots, func(a, b root) int { return len(a.line) - len(b.line) })
	return roots, nil
}

// sweep returns the set that a line leaves, in one of two buffers.
func (t *Hunter) sweep(ctx context.Context, buffers []sweep.Set, l line) (sweep.Set, error) {
	set := t.sweeper.All()
	for x, c := range l {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		set = t.sweeper.Advance(buffers[x%2][:0], set, c)
		buffers[x%2] = set
	}
	return set, ctx.Err()
}

// learn notes, at places along a find, which frontiers outlive the next columns.
// Each place takes a sweep from the right, so it tries as many as the beam's work pays for.
func (t *Hunter) learn(ctx context.Context, p *plan, f *find, work int64) error {
	l := f.line.trimmed(blankOf(t.job))
	if f.cost != unfinished && t.rand.IntN(2) == 0 {
		l = l.turned()
	}
	places := len(l)
	if f.cost == unfinished {
		places -= p.horizon - 1
	}
	share := (learnShare*float64(work) + float64(p.credit)) / float64(4*t.sweeper.Bodies()*max(places, 1))
	if share*float64(places) < 1 {
		return nil
	}
	met, due := t.sweeper.All(), t.rand.Float64()
	for x := 1; x < places; x++ {
		met = t.sweeper.Advance(t.spare[x%2][:0], met, l[x-1])
		t.spare[x%2] = met
		due += min(share, 1)
		if due < 1 {
			if err := ctx.Err(); err != nil {
				return err
			}
			continue
		}
		due--
		able, err := t.sweep(ctx, t.spare[2:], l[x:min(x+p.horizon, len(l))].turned())
		if err != nil {
			return err
		}
		t.notes.Observe(p.model, met, able)
	}
	return nil
}

// settle files a step's find and lessons.
func (t *Hunter) settle(p *plan, f *find, work, learning int64) {
	h, s := t.hunt, p.strain
	f.line = h.stored(f.line, p.turned)
	h.mu.Lock()
	defer h.mu.Unlock()
	s.Beams++
	s.untaught++
	s.Work += work
	s.Learning += learning
	t.notes.File(s.lessons)
	s.Stalled++
	if f.cost < s.pool.best().cost {
		s.Stalled = 0
	}
	if p.parent == nil {
		s.fresh = min(s.fresh, f.cost)
	}
	// The best mirrored finds may gain by losing their symmetry.
	if other := h.strains[0]; s != other && compare(f, h.best()) < 0 {
		other.pool.add(f, nil, t.job.Height)
	}
	s.pool.add(f, p.parent, t.job.Height)
}

// stored puts a line the way round that the template is, and at its length.
func (h *Hunt) stored(l line, turned bool) line {
	if h.shape == nil {
		if trimmed := l.trimmed(blankOf(h.job)); len(trimmed) > 0 {
			return trimmed
		}
		return l
	}
	l = slices.Concat(l, slices.Repeat(line{blankOf(h.job)}, len(h.shape)-len(l)))
	if turned {
		return l.turned()
	}
	return l
}

// takeOffers sweeps a few of the lines that were offered, and pools the Gardens.
func (t *Hunter) takeOffers(ctx context.Context) error {
	h := t.hunt
	for start := t.sweeper.Work; t.sweeper.Work-start < stepWork/8; {
		h.mu.Lock()
		if len(h.offers) == 0 {
			h.mu.Unlock()
			break
		}
		l := h.offers[0]
		h.offers = h.offers[1:]
		h.mu.Unlock()
		set, err := t.sweep(ctx, t.spare[:2], l)
		h.mu.Lock()
		if err != nil {
			h.offers = append(h.offers, l)
		} else if len(set) == 0 {
			h.adopt(&find{line: l, cost: costOf(t.job, l), left: math.MaxInt32})
		}
		h.mu.Unlock()
		if err != nil {
			return err
		}
	}
	return nil
}

// adopt adds a find from elsewhere to each pool that it suits.
func (h *Hunt) adopt(f *find) {
	for _, s := range h.strains {
		if h.admits(f.line, s.mirror) {
			s.pool.add(f, nil, h.job.Height)
		}
	}
}

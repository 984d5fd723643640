package beam

import (
	"math"
	"slices"

	"eden/internal/hunt/survival"
	"eden/internal/sweep"
)

// A plan is the choices for one beam.
type plan struct {
	strain *strain
	model  *survival.Model
	// The beam grows from stumps: the start of a parent, perhaps turned, and then the
	// same part of its siblings.
	parent *find
	stumps []line
	turned bool
	// shape gives the free cells of the first columns, and width the most columns.
	shape line
	width int
	// budget is the entries that the beam holds at each column.
	budget int
	// price is what a unit of cost adds to the logarithm of a score.
	price float64
	// horizon is the columns that a frontier must outlive, and credit the work owed to lessons.
	horizon int
	credit  int64
}

// room is the entries that a level may hold, if its sets have about so many.
func (p *plan) room(entries int) int {
	return min(int(float64(p.budget)*math.Sqrt(float64(entries+overhead)/usualSet)), maxRoom)
}

func (t *Hunter) plan() *plan {
	h := t.hunt
	h.mu.Lock()
	defer h.mu.Unlock()
	s := h.nextStrain()
	s.restartIfStalled()
	beams, work := s.Beams-s.StartBeams, s.Work-s.StartWork
	if s.model == nil || s.untaught >= min(lessonBeams, 1+beams/4) {
		s.model, s.untaught = survival.NewModel(h.automaton, s.lessons), 0
		s.lessons.Blend(decay, s.lessons, 0)
	}
	best := s.best()
	p := &plan{strain: s, model: s.model, stumps: []line{nil}, shape: h.shape, width: widthOf(t.job), credit: int64(learnShare*float64(s.Work)) - s.Learning}
	p.horizon = min(max(int(horizonShare*float64(len(best.line))+.5), 2), 12)
	if len(best.line) == 0 {
		p.horizon = 4
	}
	if len(s.pool) >= min(poolSize, 4+int(beams/4)) && t.rand.Float64() > freshShare {
		parent := s.pool[t.rand.IntN(len(s.pool))]
		for range t.rand.IntN(mostRivals + 1) {
			parent = pool{parent, s.pool[t.rand.IntN(len(s.pool))]}.best()
		}
		t.cut(p, parent)
	}
	switch {
	case h.shape != nil && p.turned:
		p.shape, p.width = h.shape.turned(), len(h.shape)
	case h.shape != nil:
		p.width = len(h.shape)
	case best.cost != unfinished:
		p.width = min(p.width, 2*len(best.line)+4)
		if t.job.Objective == Defined && p.parent != nil && p.parent.cost != unfinished {
			p.shape = t.taper(p)
		}
	}
	if t.job.Objective == Live && best.cost != unfinished {
		p.price = math.Log(float64(h.automaton.Bodies())) / float64(best.cost+1) * (.6 + .8*t.rand.Float64())
	}
	size := budgetScale * math.Sqrt(float64(work+1e5)/float64(max(len(best.line), 12))) * math.Exp(2*t.rand.Float64()-1)
	p.budget = int(min(size, stepWork/16/float64(len(best.line)+4)))
	return p
}

// cut takes a stump from either end of a parent. The end that its beam grew last
// comes in many forms, of which the best for the new direction is not yet known.
func (t *Hunter) cut(p *plan, parent *find) {
	l := parent.line
	if p.turned = t.rand.Float64() < turnShare; p.turned {
		l = l.turned()
	}
	stump := l[:min(len(l)-1, 1+int(float64(len(l))*(shortestStump+(longestStump-shortestStump)*t.rand.Float64())))]
	p.parent, p.stumps = parent, []line{stump}
	if !p.turned {
		return
	}
	for _, sibling := range parent.siblings {
		if kept := len(stump) + len(sibling) - len(l); kept > 0 && kept < len(sibling) {
			other := sibling.turned()[:kept]
			if !slices.ContainsFunc(p.stumps, func(s line) bool { return slices.Equal(s, other) }) {
				p.stumps = append(p.stumps, other)
			}
		}
	}
}

// taper picks the shape for a line that should have few defined cells: one that
// ends about where its parent does, with steps cut from its corners.
func (t *Hunter) taper(p *plan) line {
	shape := slices.Clone(p.parent.line)
	if p.turned {
		shape = shape.turned()
	}
	if t.rand.IntN(2) == 0 {
		return shape[:len(shape)-1]
	}
	height := t.job.Height
	shape = make(line, max(0, len(shape)-1-t.rand.IntN(4)/3))
	top, bottom := t.rand.IntN(1+height/4), t.rand.IntN(1+height/4)
	for x := len(shape) - 1; x >= 0; x-- {
		if p.strain.mirror {
			bottom = top
		}
		shape[x] = sweep.Column{Free: 1<<top - 1 | flip(1<<bottom-1, height)}
		top, bottom = t.rand.IntN(top+2)*top/(top+1), t.rand.IntN(bottom+2)*bottom/(bottom+1)
	}
	return shape
}

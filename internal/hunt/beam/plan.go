package beam

import (
	"math"
	"slices"

	"eden/hunt/spec"

	"eden/internal/hunt/survival"
	"eden/internal/sweep"
	"eden/symmetry"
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
	p := &plan{strain: s, model: s.model, stumps: []line{nil}, shape: h.shape, width: widthOf(t.job)}
	p.credit = int64(learnShare*float64(s.Work)) - s.Learning
	p.horizon = min(max(int(horizonShare*float64(len(best.line))+.5), 2), 12)
	if len(best.line) == 0 {
		p.horizon = 4
	}
	// Where fresh beams keep finding the same few lines, a pool never fills.
	ready := len(s.pool) >= min(poolSize, 4+int(beams/4)) || len(s.pool) > 0 && beams > 8*poolSize
	if ready && t.rand.Float64() > freshShare {
		parent := s.pool[t.rand.IntN(len(s.pool))]
		for range t.rand.IntN(mostRivals + 1) {
			parent = pool{parent, s.pool[t.rand.IntN(len(s.pool))]}.best()
		}
		free := t.job.Objective == spec.Defined && h.shape == nil && !s.mirror
		if free && nearlySquare(parent.line, t.job.Height) && t.rand.Float64() < rowShare {
			t.cutRows(p, parent)
		} else {
			t.cut(p, parent)
		}
	}
	switch {
	case h.shape != nil && p.turned:
		p.shape, p.width = h.shape.turned(), len(h.shape)
	case h.shape != nil:
		p.width = len(h.shape)
	case best.cost != unfinished:
		p.width = min(p.width, 2*len(best.line)+4)
		if t.job.Objective == spec.Defined && p.parent != nil && p.parent.cost != unfinished {
			p.shape = t.outline(p)
		}
	}
	if t.job.Objective == spec.Live && best.cost != unfinished {
		p.price = math.Log(float64(h.automaton.Bodies())) / float64(best.cost+1) * (.6 + .8*t.rand.Float64())
	}
	size := budgetScale * math.Sqrt(float64(work+1e5)/float64(max(len(best.line), 12)))
	size *= math.Exp(2*t.rand.Float64() - 1)
	p.budget = int(min(size, stepWork/16/float64(len(best.line)+4)))
	return p
}

// cut takes a stump from either end of a parent. The end that its beam grew last
// comes in many forms, of which the best for the new direction is not yet known.
func (t *Hunter) cut(p *plan, parent *find) {
	l := parent.line
	p.turned = t.rand.Float64() < turnShare
	if p.turned {
		l = l.turned()
	}
	share := shortestStump + (longestStump-shortestStump)*t.rand.Float64()
	stump := l[:min(len(l)-1, 1+int(float64(len(l))*share))]
	p.parent, p.stumps = parent, []line{stump}
	if !p.turned {
		return
	}
	siblings := parent.siblings
	if t.job.Objective == spec.Defined {
		// Sets compare fairly only at equal cost, so Gardens and near misses take turns.
		isMiss := func(sibling line) bool { return len(sibling) < len(l) }
		misses := len(stump) > 1 && slices.ContainsFunc(siblings, isMiss) && t.rand.Float64() < missShare
		siblings = slices.DeleteFunc(slices.Clone(siblings), func(s line) bool { return isMiss(s) != misses })
		if misses {
			p.stumps = nil
		}
	}
	for _, sibling := range siblings {
		if kept := len(stump) + len(sibling) - len(l); kept > 0 && kept < len(sibling) {
			other := sibling.turned()[:kept]
			if !slices.ContainsFunc(p.stumps, func(s line) bool { return slices.Equal(s, other) }) {
				p.stumps = append(p.stumps, other)
			}
		}
	}
	if len(p.stumps) == 0 {
		p.stumps = []line{stump}
	}
}

// nearlySquare reports whether a line, laid on its side, would lose at most a column at each end.
func nearlySquare(l line, height int) bool { return len(l) >= height && len(l) <= height+2 }

// cutRows takes the top or the bottom rows of a nearly square parent as the stump's columns, so that
// the beam chooses the other rows again.
func (t *Hunter) cutRows(p *plan, parent *find) {
	height := t.job.Height
	mirrors := symmetry.Transform(t.rand.IntN(4)) // any of FlipRows and FlipColumns
	square := mirrors.Pattern(t.hunt.pattern(parent.line)).Crop((len(parent.line)-height+1)/2, 0, height, height)
	rows := sweep.Columns(symmetry.Transpose.Pattern(square))
	p.parent, p.stumps = parent, []line{rows[:min(height-1, 2+t.rand.IntN(height/2+1))]}
}

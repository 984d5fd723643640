package judge

import (
	"cmp"
	"context"
	"slices"

	"eden/internal/base/centre"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// outerOrbits lists the state bits, first those that a Garden is least likely to need.
func outerOrbits(p *plan.Plan) []symmetry.State {
	width := p.Template().Width()
	distance, far := centre.Distance(width, p.Template().Height()), map[symmetry.State]int{}
	orbits := make([]symmetry.State, p.Bits())
	for cell, bit := range p.Order() {
		if bit >= 0 {
			orbits[bit] = symmetry.Shifted(1, bit)
			far[orbits[bit]] = distance(cell%width, cell/width)
		}
	}
	slices.SortStableFunc(orbits, func(a, b symmetry.State) int { return cmp.Compare(far[b], far[a]) })
	return orbits
}

// Shrink returns a Garden with a core that the quadrant proves. It frees orbits
// from the corners inward, until too many have been needed.
func (j *Judge) Shrink(ctx context.Context, state symmetry.State) (*plan.Garden, error) {
	var free symmetry.State
	refusals := 0
	for i, orbit := range j.Orbits {
		needed := i - free.Count()
		hopeless := refusals >= maxRefusals+free.Count()/2 || needed >= maxNeeded
		if needed >= recordNeeded || free.Count() < recordFreed && hopeless {
			break
		}
		if err := j.meter.Tick(ctx); err != nil {
			return nil, err
		}
		if more := free.Or(orbit); j.MayBeGarden(state, more) {
			if j.isGarden(state, more) {
				free = more
			} else {
				refusals++
			}
		}
	}
	return j.remember(plan.Garden{State: state, Core: symmetry.LowBits(len(j.Orbits)).AndNot(free)}), nil
}

// isGarden is true if the quadrant proves that a state stays one with some bits free.
func (j *Judge) isGarden(state, free symmetry.State) bool {
	defer j.meter.Enter(j.meter.Enter(plan.Quadrant))
	if len(j.Box.FreeBeam(state, free, coreWidth)) > 0 {
		return false
	}
	verdict, _ := j.quadrant.Decide(state, free)
	return verdict == seam.Garden
}

// remember adds a Garden to Cores, in place of the oldest if they are full.
func (j *Judge) remember(g plan.Garden) *plan.Garden {
	if len(j.Cores) < maxCores {
		j.Cores = append(j.Cores, g)
	}
	j.Cores[j.added%maxCores] = g
	j.added++
	return &g
}

// Package judge decides single states for the engines, by the cheapest means
// that works: beams, then the quadrant, then the SAT solver. It finds the cores
// of Gardens, and remembers them.
//
// The solver comes last because a refutation costs it about a hundred times what it costs
// the quadrant. Symmetric seams are only a first try: the hard states, which take most of
// the time, have no symmetric predecessor.
package judge

import (
	"context"
	"math/rand/v2"
	"time"

	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

// A Judge decides the states of one plan. It is for one goroutine.
type Judge struct {
	Box    *seam.Box
	Orbits []symmetry.State // each state bit, the outermost first
	// Cores are the latest Gardens, whose cores may settle later states.
	Cores []plan.Garden
	// MayBeGarden is false only of states known to have a predecessor.
	MayBeGarden func(state, free symmetry.State) bool

	meter    *meter.Meter
	quadrant *seam.Quadrant // nil unless the patterns keep a quarter turn
	solver   *Solver
	added    int // to Cores
	tested   time.Time
}

// New returns a judge for a plan whose cut fits the kernels.
func New(p *plan.Plan, kernel *seam.Kernel, m *meter.Meter) *Judge {
	box := seam.NewBox(p.Rule, p.Space, p.Cut, kernel)
	return &Judge{
		Box: box, Orbits: outerOrbits(p), MayBeGarden: func(_, _ symmetry.State) bool { return true },
		meter: m, quadrant: box.NewQuadrant(), solver: NewSolver(p, preimage.FastEncoding, m),
	}
}

// Glance tries only narrow beams on a state, and may rule nothing.
func (j *Judge) Glance(ctx context.Context, state symmetry.State) (Ruling, error) {
	if err := j.meter.Tick(ctx); err != nil {
		return Ruling{}, err
	}
	width := turnWidth
	if j.Box.Height < lowHeight {
		width = lowTurnWidth
	}
	seams := j.Box.TurnBeam(state, width)
	if len(seams) == 0 {
		seams = j.Box.Beam(state, narrowWidth)
	}
	return Ruling{Seams: seams, By: plan.Seams}, nil
}

// A Ruling is seams that serve a state, the most promising last, or else the
// state as a Garden.
type Ruling struct {
	Seams  []seam.Seam
	Garden *plan.Garden
	By     plan.Stage
}

// Decide rules on a state.
func (j *Judge) Decide(ctx context.Context, state symmetry.State) (Ruling, error) {
	if r, err := j.Glance(ctx, state); len(r.Seams) > 0 || err != nil {
		return r, err
	}
	if seams := j.Box.Beam(state, wideWidth); len(seams) > 0 {
		return Ruling{Seams: seams, By: plan.Seams}, nil
	}
	if j.quadrant != nil {
		switch verdict, found := j.byQuadrant(state); verdict {
		case seam.Served:
			return j.checked(found, state, plan.Quadrant)
		case seam.Garden:
			garden, err := j.Shrink(ctx, state)
			return Ruling{Garden: garden, By: plan.Quadrant}, err
		}
	}
	if seams := j.Box.Beam(state, widestWidth); len(seams) > 0 {
		return Ruling{Seams: seams, By: plan.Seams}, nil
	}
	if garden, err := j.solver.Solve(ctx, state); err != nil {
		return Ruling{}, err
	} else if garden != nil {
		return Ruling{Garden: j.remember(*garden), By: plan.Solver}, nil
	}
	return j.checked(j.Box.SeamOf(j.solver.Predecessor()), state, plan.Solver)
}

func (j *Judge) byQuadrant(state symmetry.State) (seam.Verdict, seam.Seam) {
	defer j.meter.Enter(j.meter.Enter(plan.Quadrant))
	return j.quadrant.Decide(state, symmetry.State{})
}

// checked is the ruling for a seam that no sweep has tried yet.
func (j *Judge) checked(found seam.Seam, state symmetry.State, by plan.Stage) (Ruling, error) {
	if !j.Box.Serves(found, state) {
		return Ruling{}, plan.Faultf("the sweep rejects the seam of a predecessor of %q", j.solver.plan.Pattern(state).Rows())
	}
	return Ruling{Seams: []seam.Seam{found}, By: by}, nil
}

// SelfTest holds the box's kernels, and any others given, to their definitions. It does
// so at the first call, and then now and then, since a machine may go bad.
func (j *Judge) SelfTest(others ...func(*rand.Rand) error) error {
	if time.Since(j.tested) < selfTestEvery {
		return nil
	}
	defer j.meter.Enter(j.meter.Enter(plan.Witnesses))
	j.tested = time.Now()
	random := rand.New(rand.NewPCG(rand.Uint64(), 0))
	for _, test := range append(others, j.Box.SelfTest) {
		if err := test(random); err != nil {
			return plan.Faultf("it failed its self-test: %w", err)
		}
	}
	return nil
}

// Witness says that a seam serves a state.
func (j *Judge) Witness(state symmetry.State, by seam.Seam) plan.Witness {
	pinned := j.solver.plan.FreePredecessor()
	for i := range 2 * (j.Box.Width + 2) {
		x, y := j.Box.Turn(i/2, j.Box.Height/2+i%2)
		pinned.Set(x, y, life.Cell([2]uint64{by.Near, by.Far}[i%2]>>(i/2)&1))
	}
	return plan.Witness{State: state, Predecessor: pinned}
}

package verify

import (
	"cmp"
	"context"
	"fmt"
	"iter"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/verify/witness"
	"eden/life"
	"eden/symmetry"
)

// proveGardens proves that the orphan of each Garden, a part of it, has no predecessor.
func (v *Verifier) proveGardens(ctx context.Context, c *Check) error {
	classes := v.count.Classes
	chosen := v.choose(v.Gardens, classes)
	c.Checked, c.Sampled = chosen.wanted, chosen.wanted < classes
	v.steps.Begin(c.Name, c.Checked)
	c.Detail = fmt.Sprintf("%d of the %d classes proved again by SAT", c.Checked, classes)
	return inParallel(ctx, v, func() func(context.Context, store.Garden) error {
		prover := gardenProver{plan: v.plan}
		return func(ctx context.Context, g store.Garden) error {
			if v.checkRow(g) != nil {
				return nil //nolint:nilerr // The counts have failed for it, and its orphan may not even fit the box.
			}
			return v.blameRow(prover.prove(ctx, g.State, g.Orphan(v.plan)), g.State)
		}
	}, func(give func(store.Garden) bool) error {
		for g, err := range v.store.Gardens() {
			if err != nil || chosen.next() && !give(g) {
				return err
			}
		}
		return nil
	})
}

// A gardenProver proves Gardens by plain SAT. It is for one goroutine.
type gardenProver struct {
	plan   *plan.Plan
	solver *witness.Prover // nil until it is needed
	last   *life.Pattern   // the last orphan that held, since neighbours often share one
}

// prove returns a mismatch if the orphan of a Garden has a predecessor.
func (p *gardenProver) prove(ctx context.Context, garden symmetry.State, orphan *life.Pattern) error {
	if p.last != nil && orphan.Equal(p.last) {
		return nil
	}
	if p.solver == nil {
		p.solver = witness.NewProver(p.plan)
	}
	found, err := p.solver.Predecessor(ctx, orphan, nil)
	if err != nil {
		return err
	}
	if found != nil {
		return mismatchf("%q is listed as an orphan of the Garden %q, but has the predecessor %q",
			orphan.Rows(), p.plan.Pattern(garden).Rows(), found.Rows())
	}
	p.last = orphan
	return nil
}

// sampleStates decides states that are not listed as Gardens: all of them if
// they are few, else some at random and as many that differ from a listed Garden
// in one bit, which is where a missed one is most likely to be.
func (v *Verifier) sampleStates(ctx context.Context, c *Check) error {
	bits, wanted := v.plan.Bits(), uint64(v.States)
	c.Sampled = bits >= 63 || wanted < 1<<bits
	var near uint64
	err := inParallel(ctx, v, func() func(context.Context, symmetry.State) error {
		prover := witness.NewProver(v.plan)
		return func(ctx context.Context, state symmetry.State) error {
			found, err := prover.Predecessor(ctx, v.plan.Pattern(state), nil)
			if found == nil && err == nil {
				err = mismatchf("%q is a Garden, but is not listed", v.plan.Pattern(state).Rows())
			}
			return v.blameFinders(err, state)
		}
	}, func(give func(symmetry.State) bool) error {
		states, nearby, err := v.statesToSample(ctx, c)
		if err != nil {
			return err
		}
		near = nearby
		for state := range states {
			if !v.decided(state) {
				continue
			}
			listed, err := v.listed(state)
			if err = cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if listed {
				v.steps.Add(1)
				continue
			}
			c.Checked++
			if !give(state) {
				break
			}
		}
		return nil
	})
	c.Detail = fmt.Sprintf("all %d other states have a predecessor, by SAT", c.Checked)
	if c.Sampled {
		c.Detail = fmt.Sprintf("%d other states have a predecessor, by SAT, from %d at random and %d beside a Garden",
			c.Checked, wanted, near)
	}
	return err
}

// statesToSample also says how many of them lie beside a Garden.
func (v *Verifier) statesToSample(ctx context.Context, c *Check) (iter.Seq[symmetry.State], uint64, error) {
	bits := v.plan.Bits()
	if !c.Sampled {
		v.steps.Begin(c.Name, 1<<bits)
		return func(yield func(symmetry.State) bool) {
			for i := range uint64(1) << bits {
				if !yield(symmetry.State{Lo: gray.Code(i)}) {
					return
				}
			}
		}, 0, nil
	}
	var nearby []symmetry.State
	chosen := v.choose(v.States, v.count.Classes*uint64(bits))
	for g, err := range v.store.Gardens() {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, 0, err
		}
		for bit := range bits {
			if chosen.next() {
				flip := symmetry.Shifted(1, bit)
				nearby = append(nearby, g.State.Or(flip).AndNot(g.State.And(flip)))
			}
		}
	}
	v.steps.Begin(c.Name, uint64(len(nearby)+v.States))
	return func(yield func(symmetry.State) bool) {
		for i := range len(nearby) + v.States {
			if i < len(nearby) && !yield(nearby[i]) || i >= len(nearby) && !yield(v.randomState()) {
				return
			}
		}
	}, uint64(len(nearby)), nil
}

// randomState returns a state of a finished tile, if there is any.
func (v *Verifier) randomState() (state symmetry.State) {
	done := v.audit.Done
	for try := 0; done.Len() > 0 && (try == 0 || try < 100 && !v.decided(state)); try++ {
		low := symmetry.State{Hi: v.random.Uint64(), Lo: v.random.Uint64()}.And(symmetry.LowBits(v.plan.TileBits))
		state = v.plan.First(done.Nth(v.random.Uint64N(done.Len()))).Or(low)
	}
	return state
}

// decided reports whether the checkpoint claims to know a state's verdict.
func (v *Verifier) decided(state symmetry.State) bool {
	if v.audit.Done.Holds(v.plan.Tiles()) {
		return true
	}
	if !v.plan.Product {
		largest, _ := v.plan.Class(plan.Garden{State: state})
		state = largest.State
	}
	tile := v.plan.TileOf(state)
	return v.audit.Done.Has(tile) && (!v.plan.Product || v.plan.TileImages(tile) > 0)
}

// listed reports whether a state's class is among the Gardens.
func (v *Verifier) listed(state symmetry.State) (bool, error) {
	largest, _ := v.plan.Class(plan.Garden{State: state})
	g, err := v.store.Lookup(largest.State)
	return g != nil, err
}

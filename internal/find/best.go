package find

import (
	"fmt"
	"slices"

	"eden/internal/base/incumbent"
	"eden/internal/sat"
	"eden/life"
)

// best checks what an engine reports, and keeps the best pattern's phases.
type best struct {
	*incumbent.Keeper[[]*life.Pattern]
	model *Model
	stop  func()
	fault error // an engine was caught in a mistake
}

func newBest(m *Model, progress func(Result), stop func()) *best {
	b := &best{model: m, stop: stop}
	least, limit := 1, m.most() // The empty pattern is no answer.
	if m.Maximizes() {
		least, limit = 0, m.most()-1
	}
	b.Keeper = incumbent.New(least, limit, func(s incumbent.State[[]*life.Pattern]) {
		if progress != nil && b.fault == nil {
			progress(m.result(s))
		}
	})
	return b
}

// flip turns a value into a cost to make least, and a cost into a value.
func (m *Model) flip(n int) int {
	if m.Maximizes() {
		return m.most() - n
	}
	return n
}

func (m *Model) result(s incumbent.State[[]*life.Pattern]) Result {
	r := Result{Phases: s.Solution, Bound: m.flip(s.Bound), Proved: s.Closed()}
	if s.Found {
		r.Value = m.flip(s.Cost)
	}
	return r
}

func (b *best) result() Result { return b.model.result(b.State()) }

// hear is the progress callback of an engine that minimises the model's cost.
func (b *best) hear(s incumbent.State[sat.Model]) {
	if s.Found {
		b.keep(b.model.space.Read(s.Solution, 0))
	}
	b.tighten(s.Bound)
}

// keep checks a pattern, and keeps it if it is the best so far.
func (b *best) keep(first *life.Pattern) {
	m := b.model
	phases, err := m.run(first)
	if err != nil {
		b.fail(fmt.Errorf("the search gave a pattern that is no %v: %w", m.Kind, err))
		return
	}
	value := m.value(phases)
	if m.Kind == Oscillator && m.Objective == MinPopulation && m.phasesAlike() {
		smallest := slices.IndexFunc(phases, func(p *life.Pattern) bool { return p.Live() == value })
		phases = slices.Concat(phases[smallest:], phases[:smallest])
	}
	b.compare(m.flip(value), b.State().Bound)
	b.Offer(phases, m.flip(value))
}

// tighten notes that no pattern costs less than bound.
func (b *best) tighten(bound int) {
	if s := b.State(); s.Found {
		b.compare(s.Cost, bound)
	}
	b.Raise(bound)
}

func (b *best) compare(cost, bound int) {
	if cost < bound {
		b.fail(fmt.Errorf("the search gave a pattern of value %d, beyond its own bound of %d",
			b.model.flip(cost), b.model.flip(bound)))
	}
}

func (b *best) fail(err error) {
	b.fault = fmt.Errorf("internal error: %w", err)
	b.stop()
}

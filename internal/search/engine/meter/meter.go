// Package meter lets an engine show that it is making progress, and count the states and the time
// of each of its stages.
package meter

import (
	"context"
	"math/big"
	"sync/atomic"
	"time"

	"eden/internal/search/plan"
)

// A Meter watches one thread, a tile at a time. Only Steps may be called by others.
type Meter struct {
	steps  atomic.Uint64
	stage  plan.Stage
	since  time.Time
	spent  [plan.Stages]time.Duration
	states [plan.Stages]big.Int
	count  big.Int
}

// Step shows that the thread lives. An engine steps at least every few seconds.
func (m *Meter) Step() { m.steps.Add(1) }

// Tick steps, and fails if the thread should stop.
func (m *Meter) Tick(ctx context.Context) error {
	m.Step()
	return ctx.Err()
}

// Steps counts the steps so far.
func (m *Meter) Steps() uint64 { return m.steps.Load() }

// Enter charges the time from now on to a stage, and returns the stage before:
//
//	defer m.Enter(m.Enter(plan.Solver))
func (m *Meter) Enter(stage plan.Stage) (before plan.Stage) {
	now := time.Now()
	m.spent[m.stage] += now.Sub(m.since)
	before, m.stage, m.since = m.stage, stage, now
	return before
}

// Settle credits a stage with some states.
func (m *Meter) Settle(stage plan.Stage, states int) {
	m.states[stage].Add(&m.states[stage], m.count.SetInt64(int64(states)))
}

// SettleRest credits a stage with all of a tile's states that no other has.
func (m *Meter) SettleRest(stage plan.Stage, tileBits int) {
	m.count.Lsh(m.count.SetInt64(1), uint(tileBits))
	for s := range plan.Stages {
		m.count.Sub(&m.count, &m.states[s])
	}
	m.states[stage].Add(&m.states[stage], &m.count)
}

// Start begins a tile.
func (m *Meter) Start() {
	m.Enter(plan.Images)
	for s := range plan.Stages {
		m.spent[s] = 0
		m.states[s].SetInt64(0)
	}
}

// Finish adds the tile to some stats. Its processor time is shared among the
// stages as its wall time was, which is far cheaper to read.
func (m *Meter) Finish(into plan.Stats, seconds float64) {
	m.Enter(plan.Images)
	var all time.Duration
	for _, spent := range m.spent {
		all += spent
	}
	for s := range plan.Stages {
		into.Add(s, &m.states[s], seconds*float64(m.spent[s])/float64(max(all, 1)))
	}
}

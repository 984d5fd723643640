package server

import (
	"math"
	"time"
)

const (
	// meterMemory is the age at which work counts 1/e as much toward a rate. It
	// spans many reports, and still follows workers as they come and go.
	meterMemory = 2 * time.Minute
	// LongestReport is how long a worker may work between two reports.
	LongestReport = 10 * time.Second
)

// A Meter measures a recent rate.
type Meter struct {
	amount      float64 // as of last
	start, last time.Time
}

// NewMeter returns a meter that starts now.
func NewMeter(now time.Time) Meter { return Meter{start: now, last: now} }

func fade(age time.Duration) float64 { return math.Exp(-age.Seconds() / meterMemory.Seconds()) }

// Add counts work that has just ended. Work that began before the meter did is left out,
// since the time that it took is not on the meter.
func (m *Meter) Add(amount float64, began, now time.Time) {
	if began.Before(m.start) {
		return
	}
	m.amount = m.amount*fade(now.Sub(m.last)) + amount
	m.last = now
}

// PerSecond returns the rate. It takes a short silence for work that is yet to be reported.
func (m *Meter) PerSecond(now time.Time) float64 {
	now = now.Add(-LongestReport)
	if now.Before(m.last) {
		now = m.last
	}
	if m.amount == 0 || !now.After(m.start) {
		return 0
	}
	return m.amount * fade(now.Sub(m.last)) / (meterMemory.Seconds() * (1 - fade(now.Sub(m.start))))
}

package judge

import "time"

// selfTestEvery holds self-tests to about a thousandth of the time.
const selfTestEvery = 10 * time.Second

// The widths of the judge's beams.
const (
	// Most states yield to narrow beams. The one for a half turn is the wider,
	// since it runs only to the middle and its twin seams sift at half the cost.
	turnWidth, narrowWidth = 24, 8
	// In a box under 10 high a seam sifts so cheaply that a better one is worth less.
	lowHeight, lowTurnWidth = 10, 14
	// A beam this wide costs a third of a quadrant, and settles most of the rest.
	wideWidth = 40
	// A beam this wide makes most refusals to free an orbit, and those that cost the quadrant most.
	coreWidth = 12
	// Where there is no quadrant, even this is far cheaper than the solver.
	widestWidth = 400
)

// How cores are found and kept.
const (
	// Most Gardens need even their corners, so freeing stops after this many
	// refusals, and one more for every two orbits freed.
	maxRefusals = 2
	// Orbits further in than this many that are needed are nearly always needed.
	maxNeeded = 8
	// A Garden that has shed this many orbits may be a record, and goes on until
	// that many are needed: most of its two outer rings.
	recordFreed, recordNeeded = 3, 14
	// Cores of distant tiles seldom apply, so a thread keeps only the latest, and workers share none.
	maxCores = 4096
)

package beam

// These were measured on Life, by the time to the widths of bench/hunt.sh.

// The size of a beam.
const (
	// The budget grows with the root of the work since a restart, so a hunt starts
	// with quick beams. Each draws its own, within a factor of e.
	budgetScale = 6
	// The budget holds for sets of this many entries, and grows with the root of their
	// size, since the first columns would else keep too few lines.
	usualSet = 300
	// maxRoom entries in a level hold a thread under 2 GB at height 11.
	maxRoom = 2 << 20
	// stepWork is the most work that a beam may do: some seconds' worth.
	stepWork = 1 << 29
	// overhead is what a node costs beside its set, in entries.
	overhead = 24
	// A level has the fewest nodes even if they pass the budget.
	fewest = 2
)

// How a level is chosen.
const (
	sample = 2048 // entries of a set that a forecast reads
	over   = 1.7  // children made, for each one kept
	noise  = 0.05 // on a score
)

// The pool.
const (
	poolSize, eliteSize = 24, 4
	freshShare          = 0.2  // of beams that start from nothing
	mostRivals          = 5    // that a parent must beat to be chosen
	turnShare           = 0.75 // of stumps taken from the end that grew last
	// A stump is so much of its parent.
	shortestStump, longestStump = 0.15, 0.67
	// Sweeping siblings may cost as much as stumpShare of the first levels.
	// A tieShare of them are Gardens.
	maxSiblings, stumpShare, tieShare = 256, 11, 0.3
	// A pool has stalled after patience columns of beams with no gain.
	patience = 2400
	// The mirrored strain gets so much work for each unit of the plain one's.
	mirrorBehind, mirrorAhead = 0.07, 4.0
)

// The hunt for few defined cells.
const (
	missShare = 0.5  // of turned stumps that are near misses
	rowShare  = 0.15 // of stumps that are rows, where the parent is nearly square
	// An outline is the best of so many ends, each of cornerColumns. Each change to
	// a corner is followed by another with the chance cornerChange.
	outlineDraws, cornerColumns, cornerChange = 6, 3, 0.5
)

// The lessons.
const (
	learnShare   = 0.25 // of the work
	horizonShare = 0.4  // of the best line's width
	// A new model is made after so many beams, and the lessons then fade.
	lessonBeams, decay = 2, 0.98
)

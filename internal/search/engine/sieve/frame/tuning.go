package frame

const (
	// Most lanes yield to the best few arms, so a graph starts small. Each graph reads the
	// corner's table anew, so it grows fast.
	firstArms, moreArms = 16, 4
	// A root's bound is far above its best tip's score, and opening a root is dear. So it
	// waits in the queue at a share of that bound.
	boundShare = 0.25
	// Each piece of a batch costs a pass over the table, and the last ones are small.
	maxPieces = 24
	// Reading this many rows of the table takes about as long as memory needs to answer.
	rowsAhead = 8
	// An interior with more tuples is so loose that a share of them nearly always serves.
	maxTuples = 1 << 17
	// A batch with this many arcs takes some hundredths of a second.
	maxArcs = 1 << 23
)

// These hold a thread to some tens of megabytes.
const (
	maxHeldTuples = 1 << 22
	recentBits    = 13
	maxHeads      = 1 << 19
	maxOpenArcs   = 1 << 19
)

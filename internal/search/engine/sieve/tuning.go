package sieve

import "math"

// The size of a tile, if the job is large enough.
const (
	// The cost of each seam is shared by a tile, so larger is faster until a
	// tile takes seconds.
	bestTileBits = 20
	// A seam costs four times more for each row of a half, and serves fewer states. Larger
	// tiles do not help, since each further bit opens a cell nearer the seam.
	tallHeight, tallTileBits = 11, 16
	// A tile that opens the rows beside the middle one gains up to this size.
	threeRowTileBits = 18
)

// A pace is the tuning that depends on the height of a half.
type pace struct {
	packAbove   int // a pass of the automaton costs as much as sweeping so many states
	packingGain int // so many times more states must be open to pay for a graph
	maxBeams    int // that compete in a round; the cheaper sifting is, the fewer pay
}

func paceOf(height int) pace {
	switch {
	case height < maxPackedHeight:
		return pace{40, 6, 2}
	case height == maxPackedHeight:
		return pace{300, 3, 4}
	}
	return pace{math.MaxInt, 1, 4}
}

// maxPackedHeight is the highest half whose automaton is worth running whole. Each row makes eight times the edges.
const maxPackedHeight = 5

// How a tile is sifted.
const (
	// A seam's graph costs as much as sweeping this many states, times the number
	// of values that a column can take.
	statesPerValue = 170
	// Larger graphs would take more than a thread's share of memory.
	maxGraphEdges = 1 << 22
	// A twin seam sifts this many times faster than another. In a box of odd height, it spares the higher half.
	twinGainEven, twinGainOdd = 2, 4
	// Slicing this many states takes under a tenth of a second.
	statesPerTick = 1 << 12
	// A beam costs far less than sweeping this many states, so each such number
	// of open states pays for one more beam to choose a seam from.
	statesPerBeam = 600
	// A beam's seams are much alike, so few are worth scoring.
	seamsPerBeam = 2
	// The sample that scores them tells a good seam from a poor one, and grows
	// with the open states so that it stays cheap beside sifting them.
	minSample, maxSample, statesPerSample = 8, 48, 32
	// A Garden of the frame with fewer bits that might be freed is no record.
	minLooseBits = 3
)

package plan

import (
	"errors"

	"eden/life"
	"eden/symmetry"
)

// This file is what the engines share in laying out new jobs. Changing it
// cannot harm a checkpoint.

const (
	// An unfinished tile is lost work, but each has its overhead.
	leastTileBits = 8
	// A job of too many tiles gets larger ones, up to this.
	mostTileBits = 20
	// Even a small job has 2^6 tiles, to share among threads and shards.
	leastIndexBits = 6
)

// A Job is what is to be searched, before it is laid out.
type Job struct {
	Template symmetry.Template
	Group    symmetry.Group
	Rule     life.Rule
}

// Space numbers the job's states: cells of lower rank get higher bits.
func (j Job) Space(rank func(x, y int) int) (*symmetry.Space, error) {
	space, err := symmetry.NewSpace(j.Template, j.Group, rank)
	if tooLarge := (symmetry.TooLargeError{}); errors.As(err, &tooLarge) {
		return nil, outOfReach(tooLarge.Bits)
	}
	return space, err
}

// LongCut returns the cut that runs along the box. In a square it crosses any mirror.
func (j Job) LongCut() Cut {
	t := j.Template
	return NewCut(t, t.Height() > t.Width() || t.Height() == t.Width() && j.Group == symmetry.Horizontal)
}

// FitTileBits returns the size nearest to the wanted one at which a space has
// neither too few tiles nor too many.
func FitTileBits(space *symmetry.Space, wanted int) int {
	notTooFew := min(max(wanted, leastTileBits), space.Bits()-leastIndexBits)
	notTooMany := min(space.Bits()-maxIndexBits, mostTileBits)
	return max(notTooFew, notTooMany, 0)
}

package beam

import (
	"cmp"
	"math/bits"

	"eden/hunt/spec"
	"eden/internal/sweep"
)

// The job and its words are those of package spec.
type (
	Job       = spec.Job       // A Job is what to hunt for.
	Objective = spec.Objective // An Objective is what a hunt makes small.
	Symmetry  = spec.Symmetry  // A Symmetry says which patterns a hunt tries.
)

// The objectives, the symmetries and the largest patterns.
const (
	Width, Defined, Live = spec.Width, spec.Defined, spec.Live
	Either, None, Mirror = spec.Either, spec.None, spec.Mirror
	MaxHeight, MaxWidth  = spec.MaxHeight, spec.MaxWidth
)

// shapeOf returns the template's free cells, or nil if there is no template.
func shapeOf(j Job) line {
	if j.Template == nil {
		return nil
	}
	shape := sweep.Columns(j.Template)
	for x := range shape {
		shape[x].Live = 0
	}
	return shape
}

// widthOf is the most columns that a line may have.
func widthOf(j Job) int { return cmp.Or(j.Size, MaxWidth) }

// blankOf is a column of free cells.
func blankOf(j Job) sweep.Column { return sweep.Column{Free: 1<<j.Height - 1} }

// priceOf is what a column adds to the cost.
func priceOf(j Job, c sweep.Column) int {
	switch j.Objective {
	case Live:
		return bits.OnesCount16(c.Live)
	case Defined:
		return j.Height - bits.OnesCount16(c.Free)
	}
	return 1
}

// costOf is Objective.Cost for columns.
func costOf(j Job, l line) int { return priceOfAll(j, l.trimmed(blankOf(j))) }

// priceOfAll is what some columns add to the cost.
func priceOfAll(j Job, l line) (price int) {
	for _, c := range l {
		price += priceOf(j, c)
	}
	return price
}

package beam

import (
	"cmp"
	"math/bits"

	"eden/hunt/spec"
	"eden/internal/sweep"
)

// shapeOf returns the template's free cells, or nil if there is no template.
func shapeOf(j spec.Job) line {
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
func widthOf(j spec.Job) int { return cmp.Or(j.Size, spec.MaxWidth) }

// blankOf is a column of free cells.
func blankOf(j spec.Job) sweep.Column { return sweep.Column{Free: 1<<j.Height - 1} }

// priceOf is what a column adds to the cost.
func priceOf(j spec.Job, c sweep.Column) int {
	switch j.Objective {
	case spec.Live:
		return bits.OnesCount16(c.Live)
	case spec.Defined:
		return j.Height - bits.OnesCount16(c.Free)
	}
	return 1
}

// costOf is Objective.Cost for columns.
func costOf(j spec.Job, l line) int { return priceOfAll(j, l.trimmed(blankOf(j))) }

// priceOfAll is what some columns add to the cost.
func priceOfAll(j spec.Job, l line) (price int) {
	for _, c := range l {
		price += priceOf(j, c)
	}
	return price
}

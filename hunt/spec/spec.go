// Package spec holds the types that say what a hunt looks for. Package hunt offers them under the
// same names, and runs the hunt.
package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"eden/internal/hunt/twins"
	"eden/internal/sweep"
	"eden/life"
)

// The largest patterns that a hunt makes.
const (
	MaxHeight = sweep.MaxHeight
	MaxWidth  = 200
	MaxSize   = MaxWidth
)

// MaxGenerations is the furthest that a hunt goes back.
const MaxGenerations = 4

// An Objective is what a hunt makes small.
type Objective string

// The objectives.
const (
	Width   Objective = "width"
	Defined Objective = "defined"
	Live    Objective = "live"
)

// Cost measures a pattern. Free columns at its ends add nothing to its width.
func (o Objective) Cost(p *life.Pattern) int {
	switch {
	case o == Live:
		return p.Live()
	case o == Defined || p.Defined() == 0:
		return p.Defined()
	}
	return p.Trim(life.Free).Width()
}

// A Symmetry says which patterns a hunt tries.
type Symmetry string

// The symmetries.
const (
	Either Symmetry = ""     // both of the others, as each pays
	None   Symmetry = "none" // any pattern
	Mirror Symmetry = "h"    // patterns that stay the same upside down
)

// A Job is what to hunt for.
type Job struct {
	// Rule is the automaton, such as life.Conway.
	Rule life.Rule
	// Height is the most rows that an orphan may have, from 1 to MaxHeight. With a height
	// the hunt grows patterns a column at a time. With 0 it chooses sizes and methods itself.
	Height int
	// Size, unless 0, keeps finds within a square of that side, which is at most MaxSize.
	Size int
	// Generations, from 1 to MaxGenerations, asks for a pattern that has no ancestor so far back, but
	// has one a generation later. With 2 that is a parent but no grandparent. 0 means 1. With more
	// than 1 the job must have no Height.
	Generations int
	// Objective is what to make small.
	Objective Objective
	// Symmetry is Either by default. Any other needs a Height.
	Symmetry Symmetry
	// Template, if set, fixes the shape: finds lie within its box, and its free
	// cells stay free. The hunt chooses its other cells, whatever their state.
	// Its height must be the job's.
	Template *life.Pattern
}

// Depth is the job's generations, from 1.
func (j Job) Depth() int { return max(j.Generations, 1) }

// Cost measures a find. In a job with no height, the width of a pattern is its longer side.
func (j Job) Cost(p *life.Pattern) int {
	if j.Objective == Width && j.Height == 0 {
		return max(Width.Cost(p), p.Trim(life.Free).Height())
	}
	return j.Objective.Cost(p)
}

// Format is 1 for the jobs that every release of Eden knows, which have a height and no size, and 2 for
// the others. A checkpoint is written in that format, and a worker must know it.
func (j Job) Format() int {
	if j.Height != 0 && j.Size == 0 {
		return 1
	}
	return 2
}

// Check refuses a job that cannot work.
func (j Job) Check() error {
	switch {
	case j.Height < 0 || j.Height > MaxHeight:
		return fmt.Errorf("height %d is out of range: a hunt takes heights from 1 to %d", j.Height, MaxHeight)
	case j.Size < 0 || j.Size > MaxSize:
		return fmt.Errorf("size %d is out of range: a hunt takes sizes from 1 to %d", j.Size, MaxSize)
	case j.Generations < 0 || j.Generations > MaxGenerations:
		return fmt.Errorf("a hunt goes back 1 to %d generations, not %d", MaxGenerations, j.Generations)
	case j.Depth() > 1 && (j.Height != 0 || j.Template != nil):
		return errors.New("a hunt of several generations tries squares, so it takes a size, but no height or template")
	case j.Size != 0 && (j.Height > j.Size || j.Template != nil):
		return errors.New("a hunt with a size takes no template, and no height above that size")
	case j.Height == 0 && j.Symmetry != Either:
		return errors.New("only a hunt with a height takes a symmetry; other hunts choose their own")
	case !slices.Contains([]Objective{Width, Defined, Live}, j.Objective):
		return fmt.Errorf("unknown objective %q: use width, defined or live", j.Objective)
	case !slices.Contains([]Symmetry{Either, None, Mirror}, j.Symmetry):
		return fmt.Errorf("a hunt cannot use symmetry %q: use none or h", j.Symmetry)
	case twins.Decide(j.Rule) == twins.HasNone:
		return fmt.Errorf("%v has no orphans: in it, every pattern has a predecessor", j.Rule)
	case j.Template == nil:
		return nil
	case j.Template.Height() != j.Height:
		return fmt.Errorf("the template is %d high, but the hunt's height is %d", j.Template.Height(), j.Height)
	case j.Template.Width() > MaxWidth:
		return fmt.Errorf("the template is %d wide, and a hunt takes at most %d", j.Template.Width(), MaxWidth)
	case j.Template.Defined() == 0:
		return errors.New("the template has no cell to choose")
	case j.Symmetry == Mirror && !j.mirrored():
		return errors.New("the template lacks symmetry h: it must stay the same upside down")
	}
	return nil
}

// shape returns the rows of the template, with . for every cell to choose.
func (j Job) shape() []string {
	rows := j.Template.Rows()
	for y := range rows {
		rows[y] = strings.ReplaceAll(rows[y], "O", ".")
	}
	return rows
}

// mirrored reports whether the template's shape stays the same upside down.
func (j Job) mirrored() bool {
	flipped := j.shape()
	slices.Reverse(flipped)
	return slices.Equal(flipped, j.shape())
}

// String names the job. Two jobs are the same if their names are.
func (j Job) String() string {
	name := j.Rule.String()
	if j.Height != 0 {
		name += fmt.Sprint(", height ", j.Height)
	}
	if j.Size != 0 {
		name += fmt.Sprint(", size ", j.Size)
	}
	if j.Depth() > 1 {
		name += fmt.Sprintf(", %d generations", j.Generations)
	}
	name += ", least " + string(j.Objective)
	if j.Symmetry != Either {
		name += ", symmetry " + string(j.Symmetry)
	}
	if j.Template != nil {
		name += fmt.Sprintf(", template %q", j.shape())
	}
	return name
}

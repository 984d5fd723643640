// Package spec says what a hunt looks for. Package hunt has the same names, and runs it.
package spec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"eden/internal/sweep"
	"eden/life"
)

// The largest patterns that a hunt makes.
const (
	MaxHeight = sweep.MaxHeight
	MaxWidth  = 200
)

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
	// Height is the most rows that an orphan may have, from 1 to MaxHeight.
	Height int
	// Objective is what to make small.
	Objective Objective
	// Symmetry is Either by default.
	Symmetry Symmetry
	// Template, if set, fixes the shape: finds lie within its box, and its free
	// cells stay free. The hunt chooses its other cells, whatever their state.
	// Its height must be the job's.
	Template *life.Pattern
}

// Check refuses a job that cannot work.
func (j Job) Check() error {
	switch {
	case j.Height < 1 || j.Height > MaxHeight:
		return fmt.Errorf("height %d is out of range: a hunt takes heights from 1 to %d", j.Height, MaxHeight)
	case !slices.Contains([]Objective{Width, Defined, Live}, j.Objective):
		return fmt.Errorf("unknown objective %q: use width, defined or live", j.Objective)
	case !slices.Contains([]Symmetry{Either, None, Mirror}, j.Symmetry):
		return fmt.Errorf("a hunt cannot use symmetry %q: use none or h", j.Symmetry)
	case surjective(j.Rule):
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

// surjective spots the rules in which a cell's next state always changes with a
// corner of its block, or follows from its own state one to one.
func surjective(rule life.Rule) bool {
	const corner, middle = 1, 1 << 4
	byCorner, byMiddle := true, rule.Cell(0) != rule.Cell(middle)
	for block := range 512 {
		byCorner = byCorner && rule.Cell(block) != rule.Cell(block^corner)
		byMiddle = byMiddle && rule.Cell(block) == rule.Cell(block&middle)
	}
	return byCorner || byMiddle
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
	name := fmt.Sprintf("%v, height %d, least %s", j.Rule, j.Height, j.Objective)
	if j.Symmetry != Either {
		name += ", symmetry " + string(j.Symmetry)
	}
	if j.Template != nil {
		name += fmt.Sprintf(", template %q", j.shape())
	}
	return name
}

package ask

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"eden/life"
	"eden/preimage"
)

// A board is a request's pattern with all that it needs to run.
type board struct {
	life.File // Its Pattern spans the whole of a bounded grid.
	edge      life.Edge
}

// board checks a request's rule, pattern and numbers, and places the pattern on its grid.
func (r Request) board() (b board, err error) {
	switch {
	case len(r.Frames) == 0 || r.Frames[0].Width()*r.Frames[0].Height() == 0:
		return b, errors.New("there is no pattern")
	case r.Generations < 1 || r.Generations > maxGenerations:
		return b, fmt.Errorf("the generations must be from 1 to %d", maxGenerations)
	case r.Pad < 0 || r.Pad > maxPad:
		return b, fmt.Errorf("the dead rings must be from 0 to %d", maxPad)
	}
	file, err := r.file()
	if err != nil {
		return b, err
	}
	return place(file)
}

// file returns the request's rule and grid, with its first frame if it has one.
func (r Request) file() (file life.File, err error) {
	if len(r.Frames) > 0 {
		file.Pattern = r.Frames[0]
	}
	file.Rule, file.Grid, err = life.ParseRuleAndGrid(cmp.Or(strings.TrimSpace(r.Rule), life.Conway.String()))
	return file, err
}

func place(file life.File) (board, error) {
	whole, edge, err := file.Board()
	if err != nil {
		return board{}, err
	}
	if w, h := whole.Width(), whole.Height(); w*h > maxCells || max(w, h) > maxSide {
		return board{}, fmt.Errorf("%dx%d is too large for this page, which takes %s cells and %s to a side: "+
			"use the eden command", w, h, commas(maxCells), commas(maxSide))
	}
	return board{life.File{Pattern: whole, Rule: file.Rule, Grid: file.Grid}, edge}, nil
}

// paddedBoard is board with the request's dead rings, unless it is bounded and has no room for them.
func (r Request) paddedBoard() (board, error) {
	b, err := r.board()
	if err != nil || r.Pad == 0 {
		return b, err
	}
	if b.edge != life.NoEdge {
		return b, fmt.Errorf("the bounded grid %s has no room around it: set the dead rings to 0", b.Grid)
	}
	b.Pattern = b.Pattern.Pad(r.Pad)
	return place(b.File)
}

// showing returns an answer that draws frames in the board's rule. The first is called name.
func (b board) showing(name string, frames ...*life.Pattern) Answer {
	file := life.File{Pattern: frames[0], Rule: b.Rule, Grid: b.Grid, Name: name}
	var rle strings.Builder
	_ = file.WriteRLE(&rle) // A Builder never fails.
	return Answer{Frames: frames, Name: name, RLE: rle.String(), Rule: file.RuleAndGrid(), Warnings: file.RLEWarnings()}
}

// evolve returns an ancestor and so many generations after it. Off a bounded board the
// cells around the ancestor may be anything, so each step leaves one more ring unknown.
func (b board) evolve(ancestor *life.Pattern, generations int) []*life.Pattern {
	frames := []*life.Pattern{ancestor}
	for t := 1; t <= generations; t++ {
		next := b.Rule.StepOn(b.edge, frames[t-1])
		for y := range next.Height() {
			for x := range next.Width() {
				if b.edge == life.NoEdge && min(x, y, next.Width()-1-x, next.Height()-1-y) < t {
					next.Set(x, y, life.Free)
				}
			}
		}
		frames = append(frames, next)
	}
	return frames
}

// box names what was asked about.
func (b board) box() string {
	if b.edge != life.NoEdge {
		return "this board"
	}
	return fmt.Sprintf("this %dx%d box", b.Pattern.Width(), b.Pattern.Height())
}

// history is showing for frames that need no cells around them.
func (b board) history(name string, frames []*life.Pattern) Answer {
	answer := b.showing(name, frames...)
	answer.Finite = true
	return answer
}

func (b board) past(generations int) preimage.Past {
	return preimage.Past{Rule: b.Rule, Target: b.Pattern, Edge: b.edge, Generations: generations}
}

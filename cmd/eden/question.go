package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"eden/life"
	"eden/preimage"
)

// This file holds the question that check, orphan and parents are asked.

// paddedInput is a FILE argument with --pad and --generations.
type paddedInput struct {
	readFile         func(path string) (board, error)
	pad, generations *value[int]
}

func addPaddedInput(cmd *cobra.Command, readFile func(path string) (board, error)) *paddedInput {
	const mostRings = 1000
	pad := intFlag(cmd, "pad", 0, 0, mostRings, "rings of dead cells to put around the file's box")
	return &paddedInput{readFile, pad, generationsFlag(cmd)}
}

func (in *paddedInput) read(path string) (board, error) {
	b, err := in.readFile(path)
	if err != nil {
		return board{}, err
	}
	if err := b.refuseRoom("pad", in.pad); err != nil {
		return board{}, err
	}
	p, rings := b.Pattern, in.pad.value
	if width, height := p.Width()+2*rings, p.Height()+2*rings; width*height > preimage.MaxBox {
		return board{}, usagef("%w: its box is %dx%d, and the limit is %d cells",
			preimage.ErrTooLarge, width, height, preimage.MaxBox)
	}
	b.Pattern = p.Pad(rings)
	return b, nil
}

// A question says what was asked about, and the verdict.
type question struct {
	Verdict     string `json:"verdict"`
	Width       int    `json:"width"` // with the padding
	Height      int    `json:"height"`
	Pad         int    `json:"pad"`
	Rule        string `json:"rule"`
	Generations int    `json:"generations"`
	edge        life.Edge
}

func (in *paddedInput) question(b board, verdict preimage.Verdict) question {
	return question{verdict.String(), b.Pattern.Width(), b.Pattern.Height(), in.pad.value, b.RuleAndGrid(),
		in.generations.value, b.edge}
}

// box names the box that was asked about.
func (q question) box() string {
	if q.edge != life.NoEdge {
		return "this board"
	}
	box := fmt.Sprintf("the %dx%d box", q.Width-2*q.Pad, q.Height-2*q.Pad)
	if q.Pad > 0 {
		box += " inside " + plural(q.Pad, "dead ring")
	}
	return box
}

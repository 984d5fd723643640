package main

import (
	"github.com/spf13/cobra"

	"eden/life"
	"eden/preimage"
)

// This file holds what the commands that take a bounded board share.

// A board is a pattern with all that it needs to run.
type board struct {
	*life.File // Its Pattern spans the whole of a bounded grid.
	edge       life.Edge
}

func (b board) past(generations int) preimage.Past {
	return preimage.Past{Rule: b.Rule, Target: b.Pattern, Edge: b.edge, Generations: generations}
}

// holding returns another pattern in the same rule, and on the same grid.
func (b board) holding(p *life.Pattern, name string) board {
	return board{&life.File{Pattern: p, Rule: b.Rule, Grid: b.Grid, Name: name}, b.edge}
}

// boardFlags read a FILE argument that may be on a bounded grid.
type boardFlags struct {
	*patternFlags
	grid string // of --rule
}

func addBoardFlags(cmd *cobra.Command) *boardFlags {
	f := &boardFlags{patternFlags: addPatternFlags(cmd)}
	f.rule.parse = func(text string) (rule life.Rule, err error) {
		rule, f.grid, err = life.ParseRuleAndGrid(text)
		return rule, err
	}
	cmd.Flag("rule").Usage += "; add :T25,25 for a torus, or :P25,25 for a dead edge"
	return f
}

// readBoard reads a pattern as patternFlags.read does, and places it on its grid.
func (f *boardFlags) readBoard(path string) (board, error) {
	file, err := f.readFlags.read(path, f.rule, life.ReadOptions{Bounded: true, Grid: f.grid})
	if err != nil {
		return board{}, err
	}
	f.tell(path, file, census(file.Pattern))
	b := board{File: file}
	if b.Pattern, b.edge, err = file.Board(); err != nil {
		return board{}, usagef("%s: %w", inputName(path), err)
	}
	b.Position = nil // The whole board has no place but its own.
	return b, nil
}

// readPlane is readBoard for a command that takes no bounded grid.
func (f *patternFlags) readPlane(path string) (board, error) {
	file, err := f.read(path)
	return board{File: file}, err
}

// refuseRoom refuses a flag that asks for room around a bounded board.
func (b board) refuseRoom(name string, flag *value[int]) error {
	if b.edge != life.NoEdge && flag.given && flag.value > 0 {
		return usagef("--%s does not go with the bounded grid %s, which has nothing around it", name, b.Grid)
	}
	return nil
}

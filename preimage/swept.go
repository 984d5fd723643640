package preimage

import (
	"context"

	"eden/internal/sweep"
	"eden/life"
	"eden/symmetry"
)

const (
	// mostSweptRows is the height past which the solver refutes sooner than the sweep.
	mostSweptRows = 9
	// mostSweptEdges is some 20 ms of work. The sets of a Garden dwindle at once. Those of a sparse
	// pattern stay large and have many edges, but the solver soon finds such a pattern a predecessor.
	mostSweptEdges = 3 << 20
	// One entry of a set in so many is swept first, to estimate the edges of all. It is a prime,
	// so that the sample follows no row of the bodies.
	sampleStride = 251
)

// sweptOrphan returns a run of the target's columns, or rows, that has no parent, with the rest free.
// It returns nil if the target has a parent, or does not suit the sweep.
func (p Past) sweptOrphan(ctx context.Context, options Options) *life.Pattern {
	var turn symmetry.Transform
	if p.Target.Height() > p.Target.Width() {
		turn = symmetry.Transpose
	}
	height := min(p.Target.Width(), p.Target.Height())
	if p.Edge != life.NoEdge || options.Solver != "" || height > mostSweptRows {
		return nil
	}
	automaton, err := sweep.New(p.Rule, height)
	if err != nil {
		return nil
	}
	sweeper, columns := automaton.NewSweeper(), sweep.Columns(turn.Pattern(p.Target))
	end := refutedPrefix(ctx, sweeper, columns)
	if end == 0 {
		return nil
	}
	for x := range columns[end:] {
		columns[end+x] = sweep.Column{Free: 1<<height - 1}
	}
	return turn.Pattern(sweep.Pattern(columns, height))
}

// refutedPrefix returns how many of the first columns have no parent, or 0 if it finds no such number.
func refutedPrefix(ctx context.Context, sweeper *sweep.Sweeper, columns []sweep.Column) int {
	var sets [2]sweep.Set
	set, edges := sweeper.All(), 0
	for x, column := range columns {
		edges += estimateEdges(sweeper, set, column)
		if ctx.Err() != nil || edges > mostSweptEdges {
			break
		}
		sets[x%2] = sweeper.Advance(sets[x%2][:0], set, column)
		set = sets[x%2]
		if len(set) == 0 {
			return x + 1
		}
	}
	return 0
}

// estimateEdges says about how much work it is to move a set across a column.
func estimateEdges(sweeper *sweep.Sweeper, set sweep.Set, column sweep.Column) int {
	var next sweep.Set
	sampled := 0
	for i := sampleStride / 2; i < len(set); i += sampleStride {
		next = sweeper.Advance(next[:0], set[i:i+1], column)
		sampled += len(next)
	}
	return len(set) + sampleStride*sampled
}

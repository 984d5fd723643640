package certify

import (
	"context"
	"slices"
)

// Unserved returns those of some states that no seam of a certificate serves. Every
// other has a predecessor. A variable may show anywhere in the tile, any number of
// times. It is fastest if the states are in order, and it overwrites them.
func (c *Checker) Unserved(ctx context.Context, tile Tile, certificate []byte, states []uint64) ([]uint64, error) {
	rows, seams, err := tile.read(certificate)
	if err != nil {
		return nil, err
	}
	top, bottom := &c.paths[0], &c.paths[1]
	top.load(c.trellis(tile.Rule, len(rows[0])), rows[0], len(tile.Rows[0]))
	bottom.load(c.trellis(tile.Rule, len(rows[1])), rows[1], len(tile.Rows[0]))
	for _, s := range seams {
		top.pin(s.seenBy(0))
		bottom.pin(s.seenBy(1))
		left := states[:0]
		for chunk := range slices.Chunk(states, bitmapLanes) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			p := top.slice(chunk)
			above, below := top.reach(p), bottom.reach(p)
			served := []bitmap{and(&above, &below)}
			for lane, state := range chunk {
				if has(served, lane) == 0 {
					left = append(left, state)
				}
			}
		}
		states = left
	}
	return states, nil
}

// paths is a half under one seam, less the edges that are on no path from end to end.
type paths struct {
	*trellis
	rows     [][]Cell
	possible [][]int    // the cells that each column may have
	kept     [][][]edge // by column and cells, between nodes that are numbered afresh
	nodes    []int      // in each layer
	from, to []bitmap
}

func (p *paths) load(t *trellis, rows [][]Cell, width int) {
	if p.trellis != t || len(p.kept) != width {
		*p = paths{trellis: t, nodes: make([]int, width+1), from: t.newLayer(), to: t.newLayer()}
		for range width {
			p.kept = append(p.kept, make([][]edge, 1<<t.height))
		}
	}
	p.rows, p.possible = rows, make([][]int, width)
	for x := range width {
		for cells := range 1 << t.height {
			fits := true
			for y, row := range rows {
				fits = fits && row[x] != [2]Cell{Live, Dead}[cells>>y&1]
			}
			if fits {
				p.possible[x] = append(p.possible[x], cells)
			}
		}
	}
}

func (p *paths) pin(s seam) {
	reached := slices.Repeat([]bool{true}, len(p.from))
	for x, kept := range p.kept {
		next, all := make([]bool, len(reached)), p.edges(s, x, rightward)
		for _, cells := range p.possible[x] {
			kept[cells] = kept[cells][:0]
			for _, e := range all[cells] {
				if reached[e.from] {
					kept[cells], next[e.to] = append(kept[cells], e), true
				}
			}
		}
		reached = next
	}
	// Going back, number the nodes that lead on, from 1. All the last are one.
	right := slices.Repeat([]uint16{1}, len(reached))
	p.nodes[len(p.kept)] = 1
	for x, kept := range slices.Backward(p.kept) {
		left, count := make([]uint16, len(right)), uint16(0)
		for _, cells := range p.possible[x] {
			edges := kept[cells]
			kept[cells] = edges[:0]
			for _, e := range edges {
				if right[e.to] == 0 {
					continue
				} else if left[e.from] == 0 {
					count++
					left[e.from] = count
				}
				kept[cells] = append(kept[cells], edge{left[e.from] - 1, right[e.to] - 1})
			}
		}
		right, p.nodes[x] = left, int(count)
	}
}

// reach returns the lanes of some planes that have a path from end to end.
func (p *paths) reach(planes *planes) bitmap {
	from, to := p.from, p.to
	for node := range p.nodes[0] {
		from[node] = full
	}
	for x, kept := range p.kept {
		p.cross(to[:p.nodes[x+1]], from, kept, p.rows, x, planes)
		from, to = to, from
	}
	return from[0]
}

// Package certify checks the certificate of one tile. It shares no
// code with the search. It is built for speed, and the program in checker/ is the one
// to read first. docs/reference/certificates.md has the argument, and the files follow it.
//
//	certify.go  reads a tile and its seams
//	trellis.go  lists the columns that a half's predecessor may have, from the rule alone
//	states.go   tries seams on a list of states, for a tile of any symmetry
//	half.go     numbers the halves of a tile of the cover, and sweeps their quarters
//	table.go    works out which bundles of halves a seam serves
//	pairs.go    finds the pairs of bundles that share none of the first 64 seams
//	rest.go     tries the other seams on those, and lists the states left uncovered
//	bits.go     the inner loops
package certify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"eden/life"
)

// A Cell of a tile is Dead, Live, Free, or the number of a variable, from 0 to 63.
type Cell int

// The cells that are the same in all states of a tile. A Free one is no part of
// the pattern, so a predecessor may give it either value.
const (
	Dead Cell = -1 - iota
	Live
	Free
)

// A Tile is a set of patterns, one for each value of its variables. Its top half
// is the first len(Rows)/2 rows, and its bottom half the others. For Uncovered, no variable
// may show in both.
type Tile struct {
	Rule life.Rule
	Rows [][]Cell
}

// The largest tiles that are taken.
const (
	maxWidth     = 62
	maxHeight    = 14
	maxVariables = 29 // of a half, for Uncovered
)

// A Checker checks tiles, and keeps its memory from one to the next. The zero value
// is ready, and is for one goroutine.
type Checker struct {
	rule      life.Rule
	trellises map[int]*trellis // by height
	halves    [2]half          // the top, and the bottom
	pairs     pairs
	rest      rest
	paths     [2]paths
}

func (c *Checker) trellis(rule life.Rule, height int) *trellis {
	if c.trellises == nil || rule != c.rule {
		c.rule, c.trellises = rule, map[int]*trellis{}
	}
	if c.trellises[height] == nil {
		c.trellises[height] = newTrellis(rule, height, fastest())
	}
	return c.trellises[height]
}

// ErrTooMany says that a certificate leaves more states uncovered than were asked for.
var ErrTooMany = errors.New("the certificate leaves too many states uncovered")

// Uncovered returns, in ascending order, exactly the states of a tile that no
// seam of a certificate serves. Every other state has a predecessor. Bit i of a
// state is the value of variable i. More than limit states is ErrTooMany.
func (c *Checker) Uncovered(ctx context.Context, tile Tile, certificate []byte, limit int) ([]uint64, error) {
	rows, seams, err := tile.read(certificate)
	if err != nil {
		return nil, err
	}
	top, bottom := &c.halves[0], &c.halves[1]
	for side := range c.halves {
		t := c.trellis(tile.Rule, len(rows[side]))
		if err := c.halves[side].load(t, rows[side], len(tile.Rows[0])); err != nil {
			return nil, err
		}
	}
	if top.state(-1)&bottom.state(-1) != 0 {
		return nil, errors.New("a variable shows in both halves")
	}
	r := &c.rest
	*r = rest{ctx: ctx, halves: &c.halves, seams: seams, limit: limit, pairs: r.pairs[:0]}
	page := min(len(seams), pageSeams)
	for i := range page {
		if err := r.tabulate(i, i); err != nil {
			return nil, err
		}
	}
	if err := c.pairs.check(ctx, &c.halves, page, r.add); err != nil {
		return nil, err
	}
	if err := r.settle(); err != nil {
		return nil, err
	}
	slices.Sort(r.uncovered)
	return r.uncovered, ctx.Err()
}

// A seam is two rows of a predecessor, as one half sees them: near is the one on its side.
type seam struct{ near, far uint64 }

// seenBy takes a seam as the top sees it, and returns it as the top (0) or the bottom (1) does.
func (s seam) seenBy(side int) seam {
	if side == 1 {
		return seam{s.far, s.near}
	}
	return s
}

// read returns the rows of each half, counted away from the seam, and the seams of a certificate.
func (t Tile) read(certificate []byte) (rows [2][][]Cell, _ []seam, _ error) {
	if len(t.Rows) < 1 || len(t.Rows) > maxHeight || len(t.Rows[0]) < 1 || len(t.Rows[0]) > maxWidth {
		return rows, nil, fmt.Errorf("a tile must be from 1x1 to %dx%d", maxWidth, maxHeight)
	}
	for _, row := range t.Rows {
		if len(row) != len(t.Rows[0]) || slices.Min(row) < Free || slices.Max(row) > 63 {
			return rows, nil, errors.New("a tile's rows must have one length, and its variables be from 0 to 63")
		}
	}
	rows = [2][][]Cell{slices.Clone(t.Rows[:len(t.Rows)/2]), t.Rows[len(t.Rows)/2:]}
	slices.Reverse(rows[0])
	seams, err := t.seams(certificate)
	return rows, seams, err
}

// seams reads a certificate, as the top half sees it.
func (t Tile) seams(certificate []byte) (seams []seam, _ error) {
	width := len(t.Rows[0]) + 2
	seamBytes := (2*width + 7) / 8
	if len(certificate)%seamBytes != 0 {
		return nil, fmt.Errorf("the certificate's %d bytes are not a whole number of seams of %d bytes",
			len(certificate), seamBytes)
	}
	for encoded := range slices.Chunk(certificate, seamBytes) {
		var rows [3]uint64 // the last for any bits to spare
		for i := range 8 * seamBytes {
			rows[min(i/width, 2)] |= uint64(encoded[i/8]>>(i%8)&1) << (i % width)
		}
		if rows[2] != 0 {
			return nil, errors.New("a seam of the certificate is wider than its tile")
		}
		seams = append(seams, seam{rows[0], rows[1]})
	}
	return seams, nil
}

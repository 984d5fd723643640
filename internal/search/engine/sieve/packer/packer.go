// Package packer tries a seam on any 512 states of a tile, each packed into a lane.
//
// It is for low halves, whose automaton is small enough to run whole. A [seam.Slicer] must
// first build the graph of each seam, and needs states in blocks. Here the edges over a
// target column depend on just six cells of the seam, so 64 tables serve all seams.
package packer

import (
	"encoding/binary"
	"math/rand/v2"
	"unsafe"

	"eden/internal/search/engine/seam"
	"eden/life"
	"eden/symmetry"
)

// The sizes that a Packer takes.
const (
	// Capacity is the number of lanes.
	Capacity = 1 << seam.LaneBits
	// MaxHeight is that of a half. Each row makes eight times the edges.
	MaxHeight   = 5
	minHeight   = 4 // A lower half is padded with free cells.
	maxTileBits = 24
)

// A Packer is for one half, and for one goroutine.
type Packer struct {
	rule         life.Rule
	half         *seam.Half
	step         step
	height, bits int
	cells        [][MaxHeight]int // the bit of the tile at each cell of each column, or -1

	values [64][]uint8             // what each edge gives the target column, by the seam's cells; made on first use
	planes [maxTileBits]seam.Lanes // the lanes in which each bit of the tile is set
	layers [3][]seam.Lanes         // the lanes that reach each pair of columns; the last is an outermost one
	masks  []seam.Lanes
}

// New returns a packer for tiles of n bits, at most 24, or nil if the half is too high or
// the kernel has no step.
func New(rule life.Rule, half *seam.Half, width, height, n int, kernel *seam.Kernel) *Packer {
	if height = max(height, minHeight); height > MaxHeight || stepFor(kernel) == nil {
		return nil
	}
	p := &Packer{rule: rule, half: half, step: stepFor(kernel), height: height, bits: n, cells: make([][MaxHeight]int, width), masks: make([]seam.Lanes, 1<<height)}
	for x := range p.cells {
		for j := range height {
			if p.cells[x][j] = half.Bit(x, j); p.cells[x][j] >= n {
				p.cells[x][j] = -1
			}
		}
	}
	for i := range p.layers {
		p.layers[i] = make([]seam.Lanes, 1<<(2*height))
	}
	for i := range len(p.layers[2]) * laneWords {
		p.layers[2][i/laneWords][i%laneWords] = ^uint64(0)
	}
	return p
}

// SelfTest holds the packer's kernel to its definition.
func (p *Packer) SelfTest(r *rand.Rand) error { return p.step.selfTest(r, len(p.masks)) }

// Served returns the lanes whose half a seam serves. Lane i has the state with low bits
// lows[i], of the tile that starts at first.
func (p *Packer) Served(by seam.Seam, first symmetry.State, lows []uint64) seam.Lanes {
	by = p.half.Own(by)
	used, from := p.pack(lows), p.layers[2]
	for x := range p.cells {
		p.split(x, first, &used)
		p.step(&p.layers[x%2][0], &from[0], &p.masks[0], &p.valuesOver(by.Near>>x&7, by.Far>>x&7)[0], len(p.masks))
		from = p.layers[x%2]
	}
	for n := len(from) / 2; n > 0; n /= 2 {
		p.half.Unite(words(from[:n]), words(from[n:2*n]))
	}
	return from[0]
}

func words(lanes []seam.Lanes) []uint64 {
	return unsafe.Slice(&lanes[0][0], len(lanes)*laneWords)
}

// pack fills the planes, and returns the lanes that have a state.
func (p *Packer) pack(lows []uint64) (used seam.Lanes) {
	const lowBits, gather = 0x0101010101010101, 0x0102040810204080 // The product has bit 0 of each byte in its top byte.
	clear(p.planes[:p.bits])
	for i := 0; i < len(lows); i += 8 {
		var bytes [maxTileBits / 8]uint64
		eight := lows[i:min(i+8, len(lows))]
		for k, low := range eight {
			shift := 8 * k & 63
			bytes[0], bytes[1], bytes[2] = bytes[0]|low&0xFF<<shift, bytes[1]|low>>8&0xFF<<shift, bytes[2]|low>>16&0xFF<<shift
		}
		for bit := range uint(p.bits) {
			p.planes[bit][i/64] |= bytes[bit/8] >> (bit % 8) & lowBits * gather >> 56 << (i & 63)
		}
		used[i/64] |= (1<<len(eight) - 1) << (i & 63)
	}
	return used
}

// split sets each mask to the lanes that allow target column x that value, cell j in bit j.
func (p *Packer) split(x int, first symmetry.State, used *seam.Lanes) {
	p.masks[0] = *used
	fixed := p.half.Column(x, first, symmetry.State{})
	for j := range p.height {
		bit, cell := p.cells[x][j], life.Cell(fixed>>(2*j)&3)
		for value := range 1 << j {
			dead, alive := &p.masks[value], &p.masks[value|1<<j]
			switch {
			case bit >= 0:
				for w, plane := range &p.planes[bit] {
					dead[w], alive[w] = dead[w]&^plane, dead[w]&plane
				}
			case cell == life.Dead:
				*alive = seam.Lanes{}
			case cell == life.Alive:
				*dead, *alive = seam.Lanes{}, *dead
			default:
				*alive = *dead
			}
		}
	}
}

// valuesOver returns a step's table, given three cells of each row of the seam. In a column of the
// predecessor the seam's far cell is bit 0, so target cell j sees bits j to j+2.
func (p *Packer) valuesOver(near, far uint64) []uint8 {
	known, n := &p.values[near<<3|far], len(p.masks)
	if *known != nil {
		return *known
	}
	whole := func(free, x int) int { return free<<2 | int(near>>x&1<<1|far>>x&1) }
	var alive [MaxHeight][64][1 << MaxHeight / 8]uint64 // for each cell, and what it sees of a and b: its bit in a byte for each c
	for j := range p.height {
		for ab := range 64 {
			for c := range n {
				if p.rule.Cell(ab | whole(c, 2)>>j&7<<6) {
					alive[j][ab][c/8] |= uint64(laneWords) << j << (c % 8 * 8)
				}
			}
		}
	}
	*known = make([]uint8, 0, n*n*n)
	for ba := range n * n {
		a, b := whole(ba%n, 0), whole(ba/n, 1)
		for eight := range n / 8 {
			var values uint64
			for j := range p.height {
				values |= alive[j][a>>j&7|b>>j&7<<3][eight]
			}
			*known = binary.LittleEndian.AppendUint64(*known, values)
		}
	}
	return *known
}

// Package sliced finds the clauses that an assignment makes unit or false, by
// bit-sliced counters in place of watched literals.
//
// A formula of few variables and many long lemmas has each literal watched by dozens
// of clauses, and visiting them costs a mispredicted branch each. Here a literal has a
// row with a bit for every clause, and one vector operation serves hundreds:
//
//	clause          a+b+c   a+b+c+d   -a+c+d
//	row of a          1        1        0
//	row of -a         0        0        1
//	spare             1        2        1     literals that are not false, less two
//
// Making a false subtracts its row from the counters, and marks the clauses in the row
// of -a as met. A clause that is not met is due when its counter passes below zero.
// Each decision level has its own counters, so there is nothing to undo.
//
// A literal is 2*variable+sign.
package sliced

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

const (
	digits    = 6
	blockSize = 512 // clauses

	// MaxLen is the most literals in a clause.
	MaxLen = 1<<digits + 1
)

// A plane has a bit for each clause of a block.
type plane [blockSize / 64]uint64

// A block is the counters of some clauses.
type block struct {
	spare [digits]plane // the lowest digit first
	met   plane
}

// A level is the counters as of one decision level.
type level struct {
	blocks  []block
	counted int // The clauses from here on came later, and are yet to be counted.
}

// Clauses are numbered from 0, in the order of their adding.
type Clauses struct {
	pass
	kernel kernel
	size   int
	levels []level // up to the highest that has had an assignment
	found  []int32
}

// New returns nil on a processor with no vector kernel, since watched literals are
// then several times faster. Call Reset before use.
func New() *Clauses {
	available := kernels()
	if len(available) == 0 {
		return nil
	}
	return &Clauses{kernel: available[0], levels: make([]level, 1)}
}

// Reset drops all clauses, makes room for at least so many, and returns to level 0.
func (c *Clauses) Reset(literals, capacity int) {
	c.size, c.stride = 0, (capacity/blockSize+1)|1 // An odd stride spreads the rows over the cache.
	c.rows = slices.Grow(c.rows[:0], literals*c.stride)[:literals*c.stride]
	clear(c.rows)
	c.due, c.anyDue = make([]plane, c.stride), make([]uint8, c.stride+7)
	c.levels = c.levels[:0]
	c.push()
}

func (c *Clauses) top() *level { return &c.levels[len(c.levels)-1] }

// push adds a level, whose counters the caller must fill.
func (c *Clauses) push() {
	c.levels = slices.Grow(c.levels, 1)[:len(c.levels)+1]
	top := c.top()
	top.blocks, top.counted = slices.Grow(top.blocks[:0], c.stride)[:c.stride], c.size
}

// Blocks is how many blocks each assignment has to pass over.
func (c *Clauses) Blocks() int { return (c.size + blockSize - 1) / blockSize }

// Add adds a clause of two or more different literals, and reports whether there was
// room. The clause is then to be counted.
func (c *Clauses) Add(lits []uint32) bool {
	if len(lits) > MaxLen || c.size == c.stride*blockSize {
		return false
	}
	i := uint(c.size)
	for _, l := range lits {
		c.rows[int(l)*c.stride+int(i/blockSize)][i%blockSize/64] |= 1 << (i % 64)
	}
	c.size++
	return true
}

// Backtrack takes back the assignments above a level. The clauses that came since
// that level was left are then to be counted.
func (c *Clauses) Backtrack(level int) { c.levels = c.levels[:min(len(c.levels), level+1)] }

// Counted is the number of the first clause that is to be counted.
func (c *Clauses) Counted() int { return c.top().counted }

// Count says of that clause whether it is met, and if not, how many of its literals
// are open. They must be at least two.
func (c *Clauses) Count(met bool, open int) {
	top := c.top()
	i := uint(top.counted)
	top.counted++
	b, word, bit := &top.blocks[i/blockSize], i%blockSize/64, uint64(1)<<(i%64)
	for d := range b.spare {
		b.spare[d][word] = b.spare[d][word]&^bit | -(uint64(open-2)>>d&1)&bit
	}
	if b.met[word] &^= bit; met {
		b.met[word] |= bit
	}
}

// Assign makes one or more literals true, at the latest level or a higher one. All
// clauses must have been counted. It returns, in order, those that are not met and
// have just been left with fewer than two open literals. The next call overwrites them.
func (c *Clauses) Assign(level int, lits []uint32) []int32 {
	blocks := c.Blocks()
	c.from = c.top().blocks[:blocks]
	for len(c.levels) <= level {
		if c.push(); len(c.levels) <= level {
			copy(c.top().blocks, c.from)
		}
	}
	if c.to, c.lits, c.found = c.top().blocks[:blocks], lits, c.found[:0]; blocks > 0 {
		c.kernel(&c.pass)
	}
	for first := 0; first < blocks; first += 8 {
		for words := binary.LittleEndian.Uint64(c.anyDue[first:]); words != 0; words &= words - 1 {
			word := 8*first + bits.TrailingZeros64(words)
			for due := c.due[word>>3][word&7]; due != 0; due &= due - 1 {
				c.found = append(c.found, int32(64*word+bits.TrailingZeros64(due)))
			}
		}
	}
	return c.found
}

package sweep

import (
	"context"
	"math/big"
	"math/bits"
	"sync"
)

// A boxCounter sweeps from both ends to the middle, so that each half's counts have
// half the digits. A table has a row for each newer column b of a frontier, and in it
// a count for each older column a. Columns include their fringe here.
//
// Crossing a column turns each row, apart from the others, from counts by a into
// counts by d. Transposing the table then makes d the newer column.
type boxCounter struct {
	counting
	walled bool // Nothing lives in the ring.
	side   int  // of a table
	tables [2][]uint64
	rows   []*rowCounter // one for each thread
}

func newBoxCounter(task counting, walled bool) *boxCounter {
	c := &boxCounter{counting: task, walled: walled, side: 4 << task.height}
	for i := range c.tables {
		c.tables[i] = make([]uint64, c.side*c.side)
	}
	const rowsPerThread = 128 // Fewer are not worth a goroutine.
	for range max(min(task.threads, c.side/rowsPerThread), 1) {
		c.rows = append(c.rows, newRowCounter(task.height))
	}
	return c
}

func (c *boxCounter) stepsPerPass() uint64 { return uint64(len(c.columns)) }

func (c *boxCounter) pass(ctx context.Context, m modulus) (*big.Int, bool, error) {
	c.start(c.tables[0])
	c.start(c.tables[1])
	var shift uint
	for i := range c.columns {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		table, x := c.tables[i%2], [2]int{i / 2, len(c.columns) - 1 - i/2}[i%2]
		shift += m.fit(table)
		c.cross(table, c.columns[x])
		c.steps.Add(1)
	}
	transpose(c.tables[1], c.side)
	count := dot(c.tables[0], c.tables[1])
	return count.Lsh(count, shift), shift > 0, nil
}

// possible reports whether a predecessor may have a column.
func (c *boxCounter) possible(column int) bool { return !c.walled || column&(1|c.side/2) == 0 }

func (c *boxCounter) start(table []uint64) {
	clear(table)
	for b := range c.side {
		for a := range c.side {
			if c.possible(b) && (a == 0 || !c.walled) {
				table[b*c.side+a] = 1
			}
		}
	}
}

func (c *boxCounter) cross(table []uint64, column Column) {
	// allowed[y][b] has bit 8a+d set if those three columns' cells give cell y.
	allowed := make([][8]uint64, c.height)
	for y := range allowed {
		for block := range 512 {
			// The top row is the highest bit of a column, and a rule cannot tell up from down.
			if a, b, d := block>>3&7, block>>6, block&7; c.gives(a, b, d, column.cell(y)) {
				allowed[y][b] |= 1 << (8*a + d)
			}
		}
	}
	var group sync.WaitGroup
	for thread, counter := range c.rows {
		group.Go(func() {
			for b := thread; b < c.side; b += len(c.rows) {
				if row := table[b*c.side:][:c.side]; c.possible(b) {
					counter.cross(row, b, allowed)
				} else {
					clear(row)
				}
			}
		})
	}
	group.Wait()
	transpose(table, c.side)
}

// A rowCounter crosses a column a cell at a time, as a dense sweep does. Before a
// cell it holds a count for each value of these cells of a and d:
//
//	.  b  d      the earlier cells of d
//	a0 b  d0
//	a1 x  d1     crossing x forgets a0, and chooses d2
//	a2 b  .
//	a  b  .      the later cells of a
//
// The named cells pick one of 16 blocks. Within a block, a2 and the later cells are
// the high bits of the index and the earlier ones the low bits. Each cell shifts that
// index by one, so every inner loop runs straight through half a block.
type rowCounter struct {
	zero    []uint64 // stands for any block that holds nothing
	buffers [2][16][]uint64
}

func newRowCounter(height int) *rowCounter {
	r := &rowCounter{zero: make([]uint64, 1<<height)}
	for i := range 32 {
		r.buffers[i/16][i%16] = make([]uint64, 1<<height)
	}
	return r
}

func (r *rowCounter) cross(row []uint64, b int, allowed [][8]uint64) {
	size, height := len(r.zero), len(allowed)
	var blocks [16][]uint64 // by a0 a1 d0 d1; nil if empty
	for a := range 4 {
		if block := row[a*size:][:size]; !empty(block) {
			blocks[4*a], blocks[4*a+1], blocks[4*a+2], blocks[4*a+3] = block, block, block, block
		}
	}
	for y := range height {
		blocks = r.crossCell(&blocks, &r.buffers[y%2], allowed[y][b>>(height-1-y)&7])
	}
	for i, block := range blocks {
		if block == nil {
			blocks[i] = r.zero
		}
	}
	for d := range 4 {
		p, q, s, t := blocks[d][:size], blocks[4+d][:size], blocks[8+d][:size], blocks[12+d][:size]
		for i := range p {
			row[4*i+d] = p[i] + q[i] + s[i] + t[i]
		}
	}
}

func (r *rowCounter) crossCell(blocks, buffers *[16][]uint64, allowed uint64) (next [16][]uint64) {
	half := len(r.zero) / 2
	for to := range next { // a1 a2 d1 d2
		var parts [4][]uint64 // by a0 d0
		used := false
		for from := range parts {
			a, d := from>>1<<2|to>>2, from&1<<2|to&3
			parts[from] = r.zero
			if block := blocks[a>>1<<2|d>>1]; block != nil && allowed>>(8*a+d)&1 != 0 {
				parts[from], used = block[a&1*half:], true
			}
		}
		if used {
			next[to] = buffers[to]
			interleaveSums(next[to], parts[0][:half], parts[2], parts[1], parts[3])
		}
	}
	return next
}

// interleaveSums writes p+q to the even places of out, and s+t to the odd.
func interleaveSums(out, p, q, s, t []uint64) {
	q, s, t = q[:len(p)], s[:len(p)], t[:len(p)]
	for i := range p {
		*(*[2]uint64)(out[2*i:]) = [2]uint64{p[i] + q[i], s[i] + t[i]}
	}
}

func empty(counts []uint64) bool {
	for _, n := range counts {
		if n != 0 {
			return false
		}
	}
	return true
}

// transpose goes by tiles of a cache line each way.
func transpose(table []uint64, side int) {
	const tile = 8
	for top := 0; top < side; top += tile {
		for left := top; left < side; left += tile {
			for y := top; y < top+tile; y++ {
				for x := max(left, y+1); x < left+tile; x++ {
					table[y*side+x], table[x*side+y] = table[x*side+y], table[y*side+x]
				}
			}
		}
	}
}

func dot(a, b []uint64) *big.Int {
	var sum [3]uint64 // the highest word first
	for i, n := range a {
		high, low := bits.Mul64(n, b[i])
		var carry uint64
		sum[2], carry = bits.Add64(sum[2], low, 0)
		sum[1], carry = bits.Add64(sum[1], high, carry)
		sum[0] += carry
	}
	total := new(big.Int)
	for _, word := range sum {
		total.Lsh(total, 64).Add(total, new(big.Int).SetUint64(word))
	}
	return total
}
